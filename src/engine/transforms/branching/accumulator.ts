import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { assignmentsTo, isNeverMinusZero } from "../../semantics/constants";
import { referencesTo } from "../../semantics/references";
import { declarationAt } from "../../semantics/symbols";
import { isAssignment, isWithin, wrapped } from "../../syntax/nodes";
import type { Variable } from "../extract-function/extraction";
import type { Region } from "./region";

/** What a case that adds nothing to a sum or a text can return. Absent if the variable is no such thing. */
export function zeroOf(
  project: Project,
  { code, extraction }: Region,
  { declarations: [declaration], types: [type] }: Variable,
): string | undefined {
  const { checker } = project;
  const pauses = extraction.isAsync || extraction.isGenerator || extraction.finalAwaits;
  if (!declaration || !type || pauses || !ts.isVariableDeclaration(declaration)) return undefined;
  const steps = assignmentsTo(project, declaration).map(({ parent }) => parent);
  const addsItsType = (step: ts.Node): boolean =>
    !isAssignment(step) || checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(step.right)) === type;
  if (!steps.filter((step) => isWithin(code, step)).every(addsItsType)) return undefined;
  if (type.flags & ts.TypeFlags.String) return '""';
  // Adding 0 changes -0, which a sum that starts at a literal never is.
  return type.flags & ts.TypeFlags.Number && isSum(project, declaration) ? "0" : undefined;
}

/** Whether the code behind a region does the same with an output of -0 as with 0. */
export function ignoresSignOfZero(
  project: Project,
  { code }: Region,
  { declarations: [node] }: Variable,
): boolean {
  const isText = (operand: ts.Node): boolean =>
    !!(project.checker.getTypeAtLocation(operand).flags & ts.TypeFlags.StringLike);
  const ignores = (use: ts.Node): boolean => {
    const { parent } = wrapped(use);
    if (ts.isTemplateSpan(parent)) return !ts.isTaggedTemplateExpression(parent.parent.parent);
    if (ts.isPropertyAccessExpression(parent)) return /^to(Fixed|String)$/.test(parent.name.text);
    if (!ts.isBinaryExpression(parent)) return false;
    const operator = parent.operatorToken.getText();
    if (/^([=!]==?|[<>]=?)$/.test(operator) || (operator.startsWith("+") && isText(parent))) return true;
    if (/^[-+]=$/.test(operator)) return isSum(project, declarationAt(project, parent.left));
    return (
      (/^[-+*]$/.test(operator) || (operator === "/" && parent.left === wrapped(use))) && ignores(parent)
    );
  };
  return !!node && referencesTo(project, node).every((use) => isWithin(code, use) || ignores(use));
}

function isSum(project: Project, variable: ts.Node | undefined): boolean {
  return (
    !!variable &&
    ts.isVariableDeclaration(variable) &&
    !!variable.initializer &&
    isNeverMinusZero(variable.initializer) &&
    assignmentsTo(project, variable).every(
      ({ parent }) => !isAssignment(parent) || /^[-+]=$/.test(parent.operatorToken.getText()),
    )
  );
}

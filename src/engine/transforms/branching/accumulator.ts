import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { assignmentsTo } from "../../semantics/constants";
import { isAssignment, isWithin } from "../../syntax/nodes";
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
  const isSum =
    !!declaration.initializer &&
    ts.isNumericLiteral(declaration.initializer) &&
    steps.every((step) => !isAssignment(step) || /^[-+]=$/.test(step.operatorToken.getText()));
  return type.flags & ts.TypeFlags.Number && isSum ? "0" : undefined;
}

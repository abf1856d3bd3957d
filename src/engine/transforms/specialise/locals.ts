// Locals that only existed to carry a value out of the branches.
import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import type { Draft } from "../../codegen/edits/draft";
import { siblingsOf } from "../../patterns/branching/ladders";
import type { Project } from "../../project/project";
import { referencesTo } from "../../semantics/references";
import { symbolOf } from "../../semantics/symbols";
import { codeOf, spanOf } from "../../syntax/code";
import { contains, isInJavaScript, isWritten, nameText } from "../../syntax/nodes";
import { takesTypeFromContext } from "../../syntax/operands";
import { plainAssignmentIn } from "../extract-function/fragment";
import { typeCode, variableTypeOf } from "../extract-function/types";
import type { Printing } from "./print";
import { dropped, kept, remaining, type Rewrites } from "./rewrites";

/** A variable that gets one value in specialised code, at one of its outermost statements. */
export interface Settled {
  readonly variable: ts.VariableDeclaration;
  readonly step: ts.Node;
  readonly value: ts.Expression;
}

export function settledLocals(
  project: Project,
  steps: readonly ts.Node[],
  alive: ReadonlySet<ts.Node>,
): Settled[] {
  return steps.filter(ts.isVariableStatement).flatMap((statement) => {
    const { declarations } = statement.declarationList;
    return declarations.flatMap((variable): Settled[] => {
      if (!ts.isIdentifier(variable.name) || !alive.has(variable)) return [];
      const uses = referencesTo(project, variable).filter((use) => alive.has(use));
      const [write, another] = uses.filter(isWritten);
      if (variable.initializer)
        return write || declarations.length > 1
          ? []
          : [{ variable, step: statement, value: variable.initializer }];
      const assignment = write?.parent;
      if (
        !assignment ||
        another ||
        !ts.isBinaryExpression(assignment) ||
        assignment.operatorToken.kind !== ts.SyntaxKind.EqualsToken
      )
        return [];
      const step = assignment.parent;
      const isFirst = steps.includes(step) && uses.every((use) => use === write || use.pos >= step.end);
      return isFirst ? [{ variable, step, value: assignment.right }] : [];
    });
  });
}

/** Drops the early declarations of those variables, and gives the edits that declare them where they are assigned. */
export function declareWhereAssigned(
  settled: readonly Settled[],
  absorbed: readonly Settled[],
  alive: ReadonlySet<ts.Node>,
  rewrites: Rewrites,
): TextEdit[] {
  const assigned = settled.filter(({ variable }) => !variable.initializer);
  for (const list of new Set(assigned.map(({ variable }) => variable.parent as ts.VariableDeclarationList))) {
    const others = list.declarations.filter(
      (declaration) => alive.has(declaration) && !assigned.some(({ variable }) => variable === declaration),
    );
    rewrites.set(others.length > 0 ? list : list.parent, others.length > 0 ? kept(...others) : dropped);
  }
  for (const { step } of absorbed) rewrites.set(step, dropped);
  return assigned
    .filter((other) => !absorbed.includes(other))
    .map(({ variable: { name, type }, step, value }) => ({
      start: step.getStart(),
      end: step.getStart() + name.getWidth(),
      text: `const ${name.getText()}${type && takesTypeFromContext(value) ? `: ${codeOf(type)}` : ""}`,
    }));
}

/**
 * Declares the variables that specialised code uses and that only other code declares, such as the `var` of another
 * case: where they are first assigned, or else at the top. `isReadAtEnd` tells of a use that the caller adds.
 */
export function declareMissing(
  draft: Draft,
  { code, at, rewrites, alive }: Pick<Printing, "at" | "rewrites" | "alive"> & { code: readonly ts.Node[] },
  variables: readonly ts.Declaration[],
  isReadAtEnd: (variable: ts.Node) => boolean,
): { prologue: string[]; edits: TextEdit[] } {
  const { project } = draft;
  const prologue: string[] = [];
  const edits: TextEdit[] = [];
  for (const variable of variables) {
    const declarations = symbolOf(project, variable).declarations ?? [];
    if (declarations[0] !== variable || declarations.some((node) => alive.has(node))) continue;
    const uses = referencesTo(project, variable).filter((use) => alive.has(use));
    const [first] = uses;
    if (!first && !isReadAtEnd(variable)) continue;
    const name = nameText(variable);
    const type = isInJavaScript(variable)
      ? ""
      : `: ${typeCode(draft, variableTypeOf(project, variable), at, variable)}`;
    const step = remaining(code, rewrites).find((statement) => plainAssignmentIn(statement)?.left === first);
    // A block that declares something may have to stay one, which would hide the variable from the end.
    const isHidden =
      isReadAtEnd(variable) && step && siblingsOf(step as ts.Statement).some(ts.isVariableStatement);
    const value = step && !isHidden && plainAssignmentIn(step)?.right;
    if (
      first &&
      value &&
      !rewrites.has(step) &&
      uses.every((use) => use === first || (use.pos >= step.end && contains(step.parent, use)))
    ) {
      const isConstant = uses.filter(isWritten).length === 1;
      const annotation = isConstant && !takesTypeFromContext(value) ? "" : type;
      edits.push({ ...spanOf(first), text: `${isConstant ? "const" : "let"} ${name}${annotation}` });
    } else prologue.push(`let ${name}${type && !uses.some(isWritten) ? "!" : ""}${type};`);
  }
  return { prologue, edits };
}

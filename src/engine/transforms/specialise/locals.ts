// Locals that only existed to carry a value out of the branches.
import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import type { Project } from "../../project/project";
import { referencesTo } from "../../semantics/references";
import { codeOf } from "../../syntax/code";
import { isWritten } from "../../syntax/nodes";
import { takesTypeFromContext } from "../constructors/slot-types";
import { dropped, kept, type Rewrites } from "./rewrites";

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

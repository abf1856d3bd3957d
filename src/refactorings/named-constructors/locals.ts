// Locals that only existed to carry a value out of the branches.
import { ts } from "ts-morph";
import type { TextEdit } from "../../engine/api";
import type { Project } from "../../engine/project/project";
import { codeOf } from "../../engine/syntax/code";
import { isWritten } from "../../engine/syntax/nodes";
import { dropped, type Fates, kept } from "../../engine/transforms/branching/fates";
import { takesTypeFromContext } from "../../engine/transforms/constructors/slot-types";
import { usesOfLocal } from "../../engine/transforms/constructors/slots";
import type { Variant } from "../../engine/transforms/constructors/variant";

/** A variable that gets one value in a variant, at one of its steps. */
export interface Settled {
  readonly variable: ts.VariableDeclaration;
  readonly step: ts.Node;
  readonly value: ts.Expression;
}

export function settledLocals(project: Project, variant: Variant): Settled[] {
  return variant.steps.filter(ts.isVariableStatement).flatMap((statement) => {
    const { declarations } = statement.declarationList;
    return declarations.flatMap((variable): Settled[] => {
      if (!ts.isIdentifier(variable.name) || !variant.alive.has(variable)) return [];
      const uses = usesOfLocal(project, variable).filter((use) => variant.alive.has(use));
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
      const isFirst =
        variant.steps.includes(step) && uses.every((use) => use === write || use.pos >= step.end);
      return isFirst ? [{ variable, step, value: assignment.right }] : [];
    });
  });
}

/** Drops the early declarations of those variables, and gives the edits that declare them where they are assigned. */
export function declareWhereAssigned(
  settled: readonly Settled[],
  absorbed: readonly Settled[],
  variant: Variant,
  fates: Fates,
): TextEdit[] {
  const assigned = settled.filter(({ variable }) => !variable.initializer);
  for (const list of new Set(assigned.map(({ variable }) => variable.parent as ts.VariableDeclarationList))) {
    const others = list.declarations.filter(
      (declaration) =>
        variant.alive.has(declaration) && !assigned.some(({ variable }) => variable === declaration),
    );
    fates.set(others.length > 0 ? list : list.parent, others.length > 0 ? kept(...others) : dropped);
  }
  for (const { step } of absorbed) fates.set(step, dropped);
  return assigned
    .filter((other) => !absorbed.includes(other))
    .map(({ variable: { name, type }, step, value }) => ({
      start: step.getStart(),
      end: step.getStart() + name.getWidth(),
      text: `const ${name.getText()}${type && takesTypeFromContext(value) ? `: ${codeOf(type)}` : ""}`,
    }));
}

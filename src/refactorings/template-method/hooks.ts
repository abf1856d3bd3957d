import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import { type Captures, capturesOf, type Local } from "../../engine/semantics/captures";
import { referencesTo } from "../../engine/semantics/references";
import { contains, enclosingFunction, isWithin, isWritten } from "../../engine/syntax/nodes";
import type { Gap } from "./steps";
import type { Variable, Variables } from "./variables";

/** A gap as a method: what goes in, and what comes out. */
export interface Hook {
  readonly gap: Gap;
  /** One for each class. */
  readonly captures: readonly Captures[];
  readonly inputs: readonly Variable[];
  readonly outputs: readonly Variable[];
  /** Whether the steps return from the function: never, as its last word, or on some ways only. */
  readonly returns: "never" | "finally" | "early";
  readonly isAsync: boolean;
}

export function hookOf(project: Project, gap: Gap, variables: Variables): Hook {
  const captures = gap.runs.map((run) => capturesOf(project, run));
  const variablesOf = (locals: readonly Local[]): Variable[] =>
    [...new Set(locals.flatMap(({ declaration }) => variables.of(declaration) ?? []))].sort(
      (a, b) => positionOf(a) - positionOf(b),
    );
  const read = captures.flatMap(({ inputs }) => inputs);
  const returns = captures.every((capture) => capture.returns.length === 0)
    ? gap.runs.every((run) => !completes(run)) ||
      (endsFunction(gap) && gap.runs.some((run) => !completes(run)))
      ? "finally"
      : "never"
    : endsFunction(gap) || gap.runs.every((run) => !completes(run))
      ? "finally"
      : "early";
  const isReadLater = ({ declarations }: Variable): boolean =>
    declarations.some((declaration, index) => {
      const loop = ts.findAncestor(gap.blocks[index], (above) => ts.isIterationStatement(above, false));
      if (!declaration) return false;
      if (loop && !contains(loop.statement, declaration)) return true;
      const run = gap.runs[index] ?? [];
      return referencesTo(project, declaration).some(
        (use) => use.pos >= (gap.offsets[index] ?? 0) && !isWithin(run, use),
      );
    });
  const changed = variablesOf(read.filter((input) => input.isWritten)).filter(isReadLater);
  const hasValue = ({ declarations }: Variable): boolean =>
    declarations.some(
      (declaration, index) =>
        declaration &&
        (!ts.isVariableDeclaration(declaration) ||
          !!declaration.initializer ||
          !ts.isVariableStatement(declaration.parent.parent) ||
          referencesTo(project, declaration).some(
            (use) => isWritten(use) && use.end <= (gap.offsets[index] ?? 0),
          )),
    );
  return {
    gap,
    captures,
    inputs: variablesOf(read).filter(hasValue),
    outputs:
      returns === "finally" ? [] : [...variablesOf(captures.flatMap(({ outputs }) => outputs)), ...changed],
    returns,
    isAsync: captures.some(({ awaits }) => awaits.length > 0),
  };
}

/** Whether the end of the statements can be reached, as far as their form tells. */
export function completes(statements: readonly ts.Node[]): boolean {
  return statements.every((node) => {
    if (ts.isReturnStatement(node) || ts.isThrowStatement(node)) return false;
    if (ts.isBlock(node)) return completes(node.statements);
    if (ts.isIfStatement(node))
      return !node.elseStatement || completes([node.thenStatement]) || completes([node.elseStatement]);
    if (ts.isSwitchStatement(node)) {
      const { clauses } = node.caseBlock;
      const breaks = /\bbreak\b/.test(node.getText());
      return breaks || !clauses.some(ts.isDefaultClause) || completes(clauses.at(-1)?.statements ?? []);
    }
    if (!ts.isTryStatement(node)) return true;
    return completes([node.tryBlock]) || (!!node.catchClause && completes([node.catchClause.block]));
  });
}

export function endsFunction({ blocks, next }: Gap): boolean {
  const isLast = (node: ts.Node): boolean => {
    const { parent } = node;
    if (parent === enclosingFunction(node)) return true;
    if (ts.isBlock(parent)) return parent.statements.at(-1) === node && isLast(parent);
    const isPassedOn =
      ts.isIfStatement(parent) ||
      ts.isCatchClause(parent) ||
      (ts.isTryStatement(parent) && parent.finallyBlock !== node);
    return isPassedOn && isLast(parent);
  };
  return !next && blocks.every(isLast);
}

function positionOf({ declarations }: Variable): number {
  return declarations[0]?.pos ?? Number.MAX_SAFE_INTEGER;
}

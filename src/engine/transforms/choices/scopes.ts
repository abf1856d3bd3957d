// What it takes to lift the statements of an arm out of it.
import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import type { Draft } from "../../codegen/edits/draft";
import { blockOf } from "../../codegen/edits/statements";
import { localNamed } from "../../patterns/branching/tests";
import { jumpTargetOf } from "../../semantics/captures";
import { localSymbolAt } from "../../semantics/symbols";
import { spanOf } from "../../syntax/code";
import { boundNames, isScopeLookup, occurrences } from "../../syntax/identifiers";
import { freeName, isDeclarationName } from "../../syntax/names";
import {
  contains,
  descendants,
  enclosingFunction,
  isConst,
  nameText,
  someDescendant,
} from "../../syntax/nodes";
import { isUsing } from "../extract-function/fragment";

/** The names that the statements add to the block that they stand in. */
export function blockNamesOf(statements: readonly ts.Statement[]): string[] {
  return statements.flatMap((statement) =>
    ts.isVariableStatement(statement)
      ? statement.declarationList.declarations.flatMap(({ name }) => boundNames(name).map(({ text }) => text))
      : (nameText(statement) ?? []),
  );
}

export function mentions(code: readonly ts.Node[], name: string): boolean {
  return code.some((part) =>
    someDescendant(part, (node) => ts.isIdentifier(node) && node.text === name && isScopeLookup(node)),
  );
}

/** Whether the code has a `break` that belongs to a switch among `around`. */
export function breaksOutOf(code: readonly ts.Node[], around: readonly ts.Node[]): boolean {
  const isBetween = (target: ts.Node | undefined): boolean =>
    !!target && around.some((node) => contains(node, target)) && !code.some((node) => contains(node, target));
  return code.some((part) =>
    someDescendant(part, (node) => ts.isBreakStatement(node) && isBetween(jumpTargetOf(node))),
  );
}

/** Whether the code returns from the function that it stands in, or jumps to a place outside itself. */
export function jumpsAway(code: readonly ts.Node[]): boolean {
  return code.some((part) =>
    someDescendant(part, (node) => {
      const target = ts.isReturnStatement(node)
        ? enclosingFunction(node)
        : ts.isBreakOrContinueStatement(node)
          ? jumpTargetOf(node)
          : part;
      return !target || !contains(part, target);
    }),
  );
}

/** Whether the scope around the statements spells the name anywhere but in them, at a place that `counts`. */
function isUsedAround(
  statements: readonly ts.Statement[],
  name: string,
  counts?: (use: ts.Identifier) => boolean,
): boolean {
  const [first] = statements;
  if (!first) return false;
  const { parent } = first;
  const scope =
    ts.isCaseClause(parent) ||
    ts.isDefaultClause(parent) ||
    (ts.isBlock(parent) && ts.isFunctionLike(parent.parent))
      ? parent.parent
      : parent;
  return occurrences(first.getSourceFile(), name).some(
    (use) =>
      ts.isIdentifier(use) &&
      !(ts.isPropertyAccessExpression(use.parent) && use.parent.name === use) &&
      !(ts.isPropertyAssignment(use.parent) && use.parent.name === use) &&
      contains(scope, use) &&
      (counts?.(use) ?? true) &&
      !statements.some((statement) => contains(statement, use)),
  );
}

/** Whether the statements of an arm must keep a block of their own where the ladder stood. */
export function needsOwnBlock(lifted: readonly ts.Statement[], ladder: readonly ts.Statement[]): boolean {
  const tests = (name: string): boolean =>
    ladder.some(
      (statement) => "expression" in statement && mentions([statement.expression as ts.Node], name),
    );
  // A constant of another block has nothing to do with these.
  const isInScope = (use: ts.Identifier): boolean => {
    const local = localNamed(use);
    const block = local && isConst(local) ? ts.findAncestor(local, ts.isBlock) : undefined;
    return !block || ladder.some((statement) => contains(block, statement));
  };
  return (
    lifted.some(isUsing) ||
    blockNamesOf(lifted).some((name) => isUsedAround(ladder, name, isInScope) || tests(name))
  );
}

/** Puts code where the statements stood, in a block if that place takes only one. */
export function replaceStatements(draft: Draft, statements: readonly ts.Statement[], code: string): void {
  const [first] = statements;
  if (!first) return;
  const isListed = "statements" in first.parent;
  draft.replace(spanOf(first, statements.at(-1)), isListed ? code : blockOf(draft, code, first));
}

/** A name for a new variable among the statements, which neither their scope nor an earlier edit in it uses. */
export function freeVariable(
  draft: Draft,
  statements: readonly ts.Statement[],
  preferredNames: readonly string[],
  isLeaving: (name: string) => boolean = () => false,
): string {
  const scope = statements[0]?.parent;
  const isIntroduced = (name: string): boolean =>
    draft.edits.some(
      ({ file, start, text }) =>
        file === scope?.getSourceFile() &&
        scope.pos <= start &&
        start < scope.end &&
        text.split("\n").some((line) => /^\s*(?:const|let) ([^\s:;]+)/.exec(line)?.[1] === name),
    );
  return freeName(
    preferredNames,
    (name) =>
      !isDeclarationName(name) ||
      isUsedAround(statements, name) ||
      (mentions(statements, name) && !isLeaving(name)) ||
      isIntroduced(name),
  );
}

/**
 * Where each arm names a variable after its own class, the one copy that stays needs a neutral name.
 * `values` are what the arms initialise it with, that of the copy first.
 */
export function neutralRenames(
  draft: Draft,
  ladder: readonly ts.Statement[],
  copy: readonly ts.Node[],
  values: readonly ts.Node[],
  preferred: string,
): TextEdit[] {
  const names = values.map(({ parent }) => (ts.isVariableDeclaration(parent) ? nameText(parent) : undefined));
  const [name] = names;
  if (name === undefined || names.every((other) => other === name)) return [];
  const neutral = freeVariable(draft, ladder, [preferred, name]);
  const declaration = values[0]?.parent;
  const isSame = (use: ts.Identifier): boolean =>
    use.text === name && localSymbolAt(draft.project, use)?.valueDeclaration === declaration;
  return (neutral === preferred ? copy : [])
    .flatMap((part) => descendants(part, ts.isIdentifier).filter(isSame))
    .map((use) => ({
      start: use.getStart(),
      end: use.end,
      text: ts.isShorthandPropertyAssignment(use.parent) ? `${name}: ${neutral}` : neutral,
    }));
}

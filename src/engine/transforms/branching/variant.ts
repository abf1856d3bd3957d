import { ts } from "ts-morph";
import type { Subject } from "../../patterns/branching/subject";
import { localNamed } from "../../patterns/branching/tests";
import type { Project } from "../../project/project";
import { hasNoEffects } from "../../semantics/effects";
import { referencesTo } from "../../semantics/references";
import { isScopeLookup } from "../../syntax/identifiers";
import { isAssignment, isInJavaScript, isWithin, isWritten } from "../../syntax/nodes";
import { dropped, type Fate, type Fates, remaining, survivorsOf } from "./fates";
import { pruneLocals } from "./prune";
import type { Region } from "./region";
import { type Run, specialise } from "./specialise";
import type { Knowledge } from "./values";

/** A region as the body of one value's method. */
export interface Variant {
  readonly known: Knowledge;
  readonly fates: Fates;
  readonly alive: ReadonlySet<ts.Node>;
  /** Whether it settles any test at all. */
  readonly isSpecial: boolean;
  /** What it has to return at its end: the region's result, or the `undefined` of a missing `return`. */
  readonly ending?: "result" | "undefined";
}

/** Whether the function returns `this` on every way, which its class can then do for all values. */
export function isFluent({ captures: { returns }, completes }: Region): boolean {
  const isThis = ({ expression }: ts.ReturnStatement): boolean =>
    expression?.kind === ts.SyntaxKind.ThisKeyword;
  return !completes && returns.length > 0 && returns.every(isThis);
}

export function returnsValue(region: Region): boolean {
  const onlyThrows = !region.completes && region.captures.returns.length === 0;
  return onlyThrows || (!isFluent(region) && region.captures.returns.some(({ expression }) => expression));
}

export function variantOf(project: Project, subject: Subject, region: Region, known: Knowledge): Variant {
  const { code, result, captures } = region;
  const exit = result ? `return ${result.name};` : returnsValue(region) ? undefined : "return;";
  const run = specialise(project, subject, code, known, exit);
  const { fates } = run;
  for (const jump of [...captures.jumps, ...(isFluent(region) ? captures.returns : [])]) {
    if (!fates.has(jump)) fates.set(jump, { kind: "text", text: exit ?? "return;" });
  }
  for (const node of survivorsOf(code, fates)) {
    const fate = fates.has(node) ? undefined : fateOfRead(project, subject, run, node);
    if (fate) fates.set(node, fate);
  }
  const last = remaining(code, fates).at(-1);
  const fate = last && fates.get(last);
  const isLeaving =
    fate?.kind === "text" ? fate.text.startsWith("return") : last?.getText().match(/^return;?$/);
  const endsIdly = last && isLeaving && !returnsValue(region);
  if (endsIdly) fates.set(last, dropped);

  const completes = run.completes || Boolean(endsIdly);
  pruneLocals(project, code, fates, result?.declaration);
  const isReturned = result && completes && returnResult(project, region, fates);
  const isUnset = result && completes && !isReturned && dropUnsetResult(project, region, fates);
  if (result && !completes) pruneLocals(project, code, fates);
  const alive = survivorsOf(code, fates);
  markUnassigned(project, alive, fates);
  const ending = isUnset || returnsValue(region) ? "undefined" : result ? "result" : undefined;
  return {
    known,
    fates,
    alive,
    isSpecial: run.settled.size > 0,
    ending: completes && !isReturned ? ending : undefined,
  };
}

/** Whether two values do the very same there. */
export function isSameVariant(a: Variant, b: Variant): boolean {
  const partsOf = ({ alive, fates }: Variant): unknown[] => [
    ...[...alive].filter((node) => !ts.isBlock(node)),
    ...[...fates].flatMap(([node, fate]): unknown[] => {
      if (!isShown(node, fates)) return [];
      return fate.kind === "value" ? [node, fate.known.value] : fate.kind === "text" ? [node, fate.text] : [];
    }),
  ];
  const [parts, others] = [partsOf(a), partsOf(b)];
  return (
    a.ending === b.ending && parts.length === others.length && parts.every((part, at) => part === others[at])
  );
}

/** Whether nothing around a node has taken it away. */
function isShown(node: ts.Node, fates: Fates): boolean {
  return !ts.findAncestor(node.parent, (above) => {
    const fate = fates.get(above);
    return (
      !!fate &&
      fate.kind !== "cast" &&
      fate.kind !== "guard" &&
      !("nodes" in fate && isWithin(fate.nodes, node))
    );
  });
}

/** A known value is written out where that reads well, or where the code needs its narrow type. */
function fateOfRead(project: Project, subject: Subject, run: Run, node: ts.Node): Fate | undefined {
  const { checker } = project;
  if (ts.isIdentifier(node) ? !isScopeLookup(node) : !ts.isPropertyAccessExpression(node)) return undefined;
  const read = node as ts.Expression;
  const copy = ts.isIdentifier(read) ? localNamed(read) : undefined;
  const isSubject = subject.isReadBy(read) || (copy !== undefined && subject.isCopiedBy(copy));
  if (!isSubject || isWritten(read)) return undefined;
  const { parent } = read;
  const type = checker.getTypeAtLocation(read);
  const expected = checker.getContextualType(read);
  const isNarrowed = !isInJavaScript(read) && !checker.isTypeAssignableTo(subject.type, type);
  const isCompared =
    ts.isSwitchStatement(parent) ||
    ts.isCaseClause(parent) ||
    (ts.isBinaryExpression(parent) && /^([=!]=|\?\?$|\|\|$|&&$)/.test(parent.operatorToken.getText()));
  const known = run.reads.get(read);
  if (known && "value" in known && !isCompared && !ts.isAssertionExpression(parent)) {
    const isAbsent = known.value === undefined || known.value === null;
    const isUsedAsText =
      ts.isTemplateSpan(parent) || ts.isBinaryExpression(parent) || ts.isPropertyAccessExpression(parent);
    const isTyped =
      isUsedAsText || !!expected || ts.isElementAccessExpression(parent) || isInJavaScript(read);
    if (isAbsent ? ts.isTemplateSpan(parent) || (expected && isNarrowed) : isTyped || isNarrowed)
      return { kind: "value", known, isPinned: !isTyped };
  }
  const fits = expected ? checker.isTypeAssignableTo(subject.type, expected) : !needsOwnType(read);
  return isNarrowed && !fits && !isCompared ? { kind: "cast", type } : undefined;
}

function needsOwnType({ parent }: ts.Node): boolean {
  return (
    ts.isElementAccessExpression(parent) ||
    ts.isPropertyAccessExpression(parent) ||
    ts.isVariableDeclaration(parent)
  );
}

/** Turns `let fee; fee = 5;` into `return 5;`, where that is all that happens to the result. */
function returnResult(project: Project, { code, result }: Region, fates: Fates): boolean {
  if (!result || [...fates.values()].some(({ kind }) => kind === "guard")) return false;
  const { declaration } = result;
  const alive = survivorsOf(code, fates);
  const uses = referencesTo(project, declaration).filter((use) => alive.has(use));
  const statements = remaining(code, fates);
  const last = statements.at(-1);
  const statement = declaration.parent.parent;

  const isDeclaredHere =
    statements.includes(statement) &&
    (declaration.parent as ts.VariableDeclarationList).declarations.length === 1;
  const { initializer } = declaration as ts.VariableDeclaration;
  if (isDeclaredHere && initializer && last === statement)
    return Boolean(fates.set(statement, { kind: "returned", nodes: [initializer] }));
  const write = last && !fates.has(last) && ts.isExpressionStatement(last) ? last.expression : undefined;
  if (!last || !write || !isAssignment(write) || !uses.some((use) => use === write.left)) return false;
  if (write.operatorToken.kind !== ts.SyntaxKind.EqualsToken) return false;
  const isOnlyUse = uses.length === 1 && !exitsEarly(fates);
  if (isOnlyUse && isDeclaredHere && initializer && !hasNoEffects(project, initializer)) return false;
  fates.set(last, { kind: "returned", nodes: [write.right] });
  if (isOnlyUse && isDeclaredHere) fates.set(statement, dropped);
  return true;
}

/** Removes a result that is declared and nothing more. */
function dropUnsetResult(project: Project, { code, result }: Region, fates: Fates): boolean {
  const declaration = result?.declaration;
  if (!declaration || !ts.isVariableDeclaration(declaration) || declaration.initializer) return false;
  const alive = survivorsOf(code, fates);
  const isUnset =
    ts.isVariableDeclarationList(declaration.parent) &&
    declaration.parent.declarations.length === 1 &&
    !exitsEarly(fates) &&
    !referencesTo(project, declaration).some((use) => alive.has(use));
  if (isUnset) fates.set(declaration.parent.parent, dropped);
  return isUnset;
}

function exitsEarly(fates: Fates): boolean {
  return [...fates].some(
    ([node, fate]) => fate.kind === "text" && ts.isStatement(node) && isShown(node, fates),
  );
}

/** A variable that no branch of this value assigns stays `undefined`, as it did, whatever its type says. */
function markUnassigned(project: Project, alive: ReadonlySet<ts.Node>, fates: Fates): void {
  for (const node of alive) {
    if (!ts.isVariableDeclaration(node) || node.initializer || !node.type || node.exclamationToken) continue;
    const { checker } = project;
    const uses = referencesTo(project, node);
    const isOptional = checker.isTypeAssignableTo(
      checker.getUndefinedType(),
      checker.getTypeAtLocation(node),
    );
    if (!isOptional && uses.some(isWritten) && !uses.some((use) => isWritten(use) && alive.has(use)))
      fates.set(node.name, { kind: "text", text: `${node.name.getText()}!` });
  }
}

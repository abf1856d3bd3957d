import { ts } from "ts-morph";
import type { Subject } from "../../patterns/branching/subject";
import type { Project } from "../../project/project";
import { hasNoEffects } from "../../semantics/effects";
import { referencesTo } from "../../semantics/references";
import { isAssignment } from "../../syntax/nodes";
import type { Knowledge } from "../specialise/knowledge";
import { pruneLocals, tidyLocals } from "../specialise/prune";
import { dropped, isShown, remaining, type Rewrites, survivorsOf } from "../specialise/rewrites";
import { specialise } from "../specialise/specialise";
import type { Region } from "./region";

/** A region as the body of one value's method. */
export interface Variant {
  readonly known: Knowledge;
  readonly rewrites: Rewrites;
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
  const run = specialise(project, code, { key: subject, known }, exit);
  const { rewrites } = run;
  for (const jump of [...captures.jumps, ...(isFluent(region) ? captures.returns : [])]) {
    if (!rewrites.has(jump)) rewrites.set(jump, { kind: "text", text: exit ?? "return;" });
  }
  const last = remaining(code, rewrites).at(-1);
  const rewrite = last && rewrites.get(last);
  const isLeaving =
    rewrite?.kind === "text" ? rewrite.text.startsWith("return") : last?.getText().match(/^return;?$/);
  const endsIdly = last && isLeaving && !returnsValue(region);
  if (endsIdly) rewrites.set(last, dropped);

  const completes = run.completes || Boolean(endsIdly);
  tidyLocals(project, code, rewrites, result?.declaration);
  const isReturned = result && completes && returnResult(project, region, rewrites);
  const isUnset = result && completes && !isReturned && dropUnsetResult(project, region, rewrites);
  if (result && !completes) pruneLocals(project, code, rewrites);
  const alive = survivorsOf(code, rewrites);
  const ending = isUnset || returnsValue(region) ? "undefined" : result ? "result" : undefined;
  return {
    known,
    rewrites,
    alive,
    isSpecial: run.settled.size > 0,
    ending: completes && !isReturned ? ending : undefined,
  };
}

/** Turns `let fee; fee = 5;` into `return 5;`, where that is all that happens to the result. */
function returnResult(project: Project, { code, result }: Region, rewrites: Rewrites): boolean {
  if (!result || [...rewrites.values()].some(({ kind }) => kind === "guard")) return false;
  const { declaration } = result;
  const alive = survivorsOf(code, rewrites);
  const uses = referencesTo(project, declaration).filter((use) => alive.has(use));
  const statements = remaining(code, rewrites);
  const last = statements.at(-1);
  const statement = declaration.parent.parent;

  const isDeclaredHere =
    statements.includes(statement) &&
    (declaration.parent as ts.VariableDeclarationList).declarations.length === 1;
  const { initializer } = declaration as ts.VariableDeclaration;
  if (isDeclaredHere && initializer && last === statement)
    return Boolean(rewrites.set(statement, { kind: "returned", nodes: [initializer] }));
  const write = last && !rewrites.has(last) && ts.isExpressionStatement(last) ? last.expression : undefined;
  if (!last || !write || !isAssignment(write) || !uses.some((use) => use === write.left)) return false;
  if (write.operatorToken.kind !== ts.SyntaxKind.EqualsToken) return false;
  const isOnlyUse = uses.length === 1 && !exitsEarly(rewrites);
  if (isOnlyUse && isDeclaredHere && initializer && !hasNoEffects(project, initializer)) return false;
  rewrites.set(last, { kind: "returned", nodes: [write.right] });
  if (isOnlyUse && isDeclaredHere) rewrites.set(statement, dropped);
  return true;
}

/** Removes a result that is declared and nothing more. */
function dropUnsetResult(project: Project, { code, result }: Region, rewrites: Rewrites): boolean {
  const declaration = result?.declaration;
  if (!declaration || !ts.isVariableDeclaration(declaration) || declaration.initializer) return false;
  const alive = survivorsOf(code, rewrites);
  const isUnset =
    ts.isVariableDeclarationList(declaration.parent) &&
    declaration.parent.declarations.length === 1 &&
    !exitsEarly(rewrites) &&
    !referencesTo(project, declaration).some((use) => alive.has(use));
  if (isUnset) rewrites.set(declaration.parent.parent, dropped);
  return isUnset;
}

function exitsEarly(rewrites: Rewrites): boolean {
  return [...rewrites].some(
    ([node, rewrite]) => rewrite.kind === "text" && ts.isStatement(node) && isShown(node, rewrites),
  );
}

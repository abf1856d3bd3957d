import { ts } from "ts-morph";
import { hiddenMemberUses, isImportable } from "../../semantics/access";
import { isBuiltIn } from "../../semantics/built-ins";
import { capturesOf } from "../../semantics/captures";
import { commute, effectsOf, isDroppable, isMovableInTime } from "../../semantics/effects";
import { constructionCodeOf } from "../../semantics/hierarchy";
import { declarationAt, localSymbolAt } from "../../semantics/symbols";
import { boundNames, isScopeLookup } from "../../syntax/identifiers";
import { isInJavaScript, pathOf, someDescendant } from "../../syntax/nodes";
import { withoutUndefined } from "../../syntax/type-text";
import { type InsertionPoint, pathAt, scopeAt } from "../edits/destination";
import type { Draft } from "../edits/draft";
import { copyCode } from "../printing/copy-code";
import { printType } from "../printing/print-type";
import { type Forwarded, signatureParameters } from "./parameters";

/** The parameters of a signature, for a function at another insertion point that forwards to it. */
export function forwardedParameters(
  draft: Draft,
  signature: ts.Signature,
  at: InsertionPoint,
  takenNames: readonly string[] = [],
): Forwarded[] {
  return signatureParameters(
    signature,
    (symbol, declaration) => typeOfParameter(draft, symbol, declaration, at),
    takenNames,
    (declaration, settled) => copiedDefault(draft, declaration, at, settled),
  );
}

/** Empty where the original has no type either. */
function typeOfParameter(
  draft: Draft,
  symbol: ts.Symbol,
  declaration: ts.ParameterDeclaration | undefined,
  at: InsertionPoint,
): string {
  const { project } = draft;
  const { checker } = project;
  if (declaration && isInJavaScript(declaration)) return "";
  if (declaration && !declaration.type && !declaration.initializer) {
    // Where the missing type is an error, a copy would be one more.
    const { strict = true, noImplicitAny = strict } = project.optionsOf(pathAt(at));
    return !noImplicitAny ? "" : declaration.dotDotDotToken ? "any[]" : "any";
  }
  const type = checker.getTypeOfSymbol(symbol);
  const written = declaration?.type;
  if (
    written &&
    !project.isLibrary(written.getSourceFile()) &&
    !/\btypeof this\b/.test(written.getText()) &&
    !mentionsForeignTypeParameter(draft, written, symbol)
  ) {
    return copyCode(draft, written, at);
  }
  const text = printType(draft, type, at);
  return declaration?.questionToken || declaration?.initializer ? withoutUndefined(text) : text;
}

/** An inherited signature has type arguments filled in, so its written types no longer hold. */
function mentionsForeignTypeParameter({ project }: Draft, written: ts.TypeNode, symbol: ts.Symbol): boolean {
  const isInstantiated = (symbol.flags & ts.SymbolFlags.Transient) !== 0;
  const isTypeParameter = (node: ts.Node): boolean =>
    isScopeLookup(node) && ((localSymbolAt(project, node)?.flags ?? 0) & ts.SymbolFlags.TypeParameter) !== 0;
  return isInstantiated && someDescendant(written, isTypeParameter);
}

/**
 * A default is repeated only if it gives the same there and then. Otherwise the parameter is merely optional,
 * and the original default takes effect, once.
 */
function copiedDefault(
  draft: Draft,
  parameter: ts.ParameterDeclaration,
  at: InsertionPoint,
  settled: ReadonlySet<ts.Node>,
): string | undefined {
  const { project } = draft;
  const { initializer } = parameter;
  if (!initializer) return undefined;
  const { inputs, thisUses, functionBound } = capturesOf(project, [initializer]);
  const effects = effectsOf(project, [initializer]);
  const owner = parameter.parent;
  const fields = ts.isConstructorDeclaration(owner)
    ? constructionCodeOf(owner.parent).filter(ts.isPropertyDeclaration)
    : [];
  const earlier = owner.parameters.filter((other) => other.pos < parameter.pos && !settled.has(other));
  const readsModule = (node: ts.Node): boolean =>
    isScopeLookup(node) && !isBuiltIn(project, node) && !inputs.some(({ uses }) => uses.includes(node));
  const isSafe =
    isMovableInTime(effects) ||
    (isDroppable(effects) &&
      !someDescendant(initializer, readsModule) &&
      commute(effects, effectsOf(project, [...fields, ...earlier])));
  const holdsCode = someDescendant(
    initializer,
    (node) => ts.isNewExpression(node) && !isBuiltIn(project, node.expression),
  );
  if (!isSafe || holdsCode || thisUses.length > 0 || functionBound.length > 0) return undefined;
  if (inputs.some(({ declaration }) => !settled.has(declaration))) return undefined;

  const staysInClass = scopeAt(at) === parameter.parent.parent;
  const isSameFile = pathAt(at) === pathOf(parameter);
  const isOutOfReach = (node: ts.Node): boolean => {
    const declaration = ts.isMemberName(node) ? localSymbolAt(project, node)?.declarations?.[0] : undefined;
    if (
      !declaration ||
      settled.has(declaration) ||
      (declaration.pos >= initializer.pos && declaration.end <= initializer.end)
    )
      return false;

    if (!isScopeLookup(node) || isSameFile || isBuiltIn(project, node)) return false;
    // A default is not worth a new export, or loading a further module.
    const origin = declarationAt(project, node);
    return (
      !origin ||
      !isImportable(project, origin) ||
      (pathOf(origin) !== pathOf(parameter) && !ts.isEnumDeclaration(origin))
    );
  };
  if (
    !staysInClass &&
    (hiddenMemberUses(project, [initializer]).length > 0 || someDescendant(initializer, isOutOfReach))
  )
    return undefined;
  return boundNames(parameter.name).length === 0 ? undefined : copyCode(draft, initializer, at);
}

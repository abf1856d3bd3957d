// The new parameter's type: as little as its users need, so that a test can pass a fake.
import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { mayTryBetterForm } from "../../engine/codegen/edits/preference";
import { styled } from "../../engine/codegen/edits/statements";
import { printType } from "../../engine/codegen/printing/print-type";
import type { Creation } from "../../engine/patterns/creations";
import type { Project } from "../../engine/project/project";
import { accessibilityOf, isImportable } from "../../engine/semantics/access";
import { isTypeDeclaration, type TypeDeclaration } from "../../engine/semantics/hierarchy";
import { declarationAt, symbolAt } from "../../engine/semantics/symbols";
import { stringLiteral } from "../../engine/syntax/names";
import { isAmbient, isInJavaScript, nameText, pathOf } from "../../engine/syntax/nodes";
import { abstractionOf, productType } from "../../engine/transforms/creator";
import { isReceiver, type Singleton, singletonCode } from "./singletons";
import { isCreation, type Target } from "./target";

/** The creation itself, or the one that gives a singleton its value. */
export function creationBehind(project: Project, site: Creation | Singleton): Creation | undefined {
  if (isCreation(site)) return site;
  const declaration = declarationAt(project, site);
  const { initializer, type } = (declaration ?? {}) as Partial<ts.VariableDeclaration>;
  const value = declaration && ts.isExportAssignment(declaration) ? declaration.expression : initializer;
  const isAsCreated =
    !type || !!project.checker.getTypeFromTypeNode(type).symbol?.declarations?.some(ts.isClassLike);
  return value && ts.isNewExpression(value) && isAsCreated ? value : undefined;
}

/** The interface that is enough for all that is done with the object at `reads`. */
export function interfaceFor(
  project: Project,
  site: Creation | Singleton,
  reads: readonly ts.Node[],
): TypeDeclaration | undefined {
  const creation = creationBehind(project, site);
  return creation && abstractionOf(project, creation, reads);
}

/** `: Mailer`, or nothing in JavaScript. */
export function annotationFor(
  draft: Draft,
  { site, owner }: Target,
  name: string,
  reads: readonly ts.Node[],
): string {
  const { project } = draft;
  if (isInJavaScript(owner)) return "";
  const symbol = isCreation(site) ? undefined : symbolAt(project, site);
  const type = symbol ? project.checker.getTypeOfSymbol(symbol) : project.checker.getTypeAtLocation(site);
  const abstraction = interfaceFor(project, site, reads);
  if (abstraction && mayTryBetterForm(draft, owner))
    return `: ${productType(draft, type, abstraction, owner)}`;
  if (isCreation(site)) return `: ${printType(draft, type, owner)}`;

  const isGroup = !!symbol && (symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.ValueModule)) !== 0;
  const declaration = (type.aliasSymbol ?? type.symbol)?.declarations?.find(isTypeDeclaration);
  const hasName =
    !isGroup &&
    !!declaration &&
    (pathOf(declaration) === pathOf(owner) || isImportable(project, declaration) || isAmbient(declaration));
  const whole = hasName ? printType(draft, type, owner) : `typeof ${singletonCode(draft, site, name)}`;
  const hasSecrets = type
    .getProperties()
    .some(({ valueDeclaration: member }) => member && accessibilityOf(member) !== "public");
  if (!(isGroup || hasSecrets) || !reads.every(isReceiver) || !mayTryBetterForm(draft, owner))
    return `: ${whole}`;
  const members = new Set(reads.map(({ parent }) => stringLiteral(nameText(parent) ?? "")));
  return `: ${styled(draft, `type _ = Pick<${whole}, ${[...members].join(" | ")}>`, owner).replace(/^type _ =\s*|;$/g, "")}`;
}

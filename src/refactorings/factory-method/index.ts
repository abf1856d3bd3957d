import { ts } from "ts-morph";
import { isNameTaken } from "../../engine/codegen/edits/declarations";
import { destinationAt } from "../../engine/codegen/edits/destination";
import { defaultPathFor } from "../../engine/codegen/edits/file-names";
import { mayTryBetterForm } from "../../engine/codegen/edits/preference";
import { UsageError } from "../../engine/errors";
import { creationAtCursor, isOnCreation, requireFixedProduct } from "../../engine/patterns/creations";
import {
  findImplementations,
  implementationNamed,
  omittedProducts,
  optionTextOf,
  productTypeAtCursor,
  proposedProducts,
  requireImplementations,
} from "../../engine/patterns/implementations";
import type { Project } from "../../engine/project/project";
import { isImportable } from "../../engine/semantics/access";
import { type Cursor, headAtCursor, nodeAtCursor } from "../../engine/semantics/cursor";
import { type ClassNode, implementationsOf, type TypeDeclaration } from "../../engine/semantics/hierarchy";
import { declaredName } from "../../engine/semantics/symbols";
import { refuseAt, typeAtCursor } from "../../engine/semantics/targets";
import { defineRefactoring } from "../../engine/session/refactoring";
import {
  freeName,
  listed,
  requireDeclarationName,
  requireMemberName,
  upperFirst,
} from "../../engine/syntax/names";
import { hasModifier, pathOf } from "../../engine/syntax/nodes";
import {
  extractCreationMethod,
  requireExtractable,
  requireMethodName,
  type SiteTarget,
  suggestedMethodName,
} from "./creation-method";
import { addCreators } from "./creators";

type Target = SiteTarget | { readonly type: TypeDeclaration };

interface Options {
  readonly name: string;
  readonly products: readonly string[];
  readonly method: string;
  readonly file: string;
}

export const factoryMethod = defineRefactoring<Target, Options>({
  id: "factory-method",
  title: "Introduce Factory Method",
  kind: "extract",
  summary: "Lets a subclass, or a creator that is handed in, pick the class to construct.",
  offeredAt(cursor) {
    const base = headAtCursor(cursor, ts.isClassDeclaration);
    return (
      isOnCreation(cursor, ts.isNewExpression) ||
      headAtCursor(cursor, ts.isInterfaceDeclaration) !== undefined ||
      (base !== undefined && hasModifier(base, ts.SyntaxKind.AbstractKeyword))
    );
  },
  findTarget,
  options: {
    name: {
      kind: "text",
      title: "Name",
      description: "The name of the creation method or, on an interface, of the creator interface.",
      default: "createA, or ACreator on an interface",
      suggest({ project, target }) {
        if ("site" in target) return suggestedMethodName(project, target);
        const subject = upperFirst(declaredName(target.type));
        return freeName([`${subject}Creator`, `${subject}Factory`], (name) =>
          isNameTaken(project, name, target.type),
        );
      },
      check: (name, { project, target }) =>
        "site" in target ? requireMethodName(project, target, name) : requireDeclarationName(name),
    },
    products: {
      kind: "list",
      title: "Products",
      description: "On an interface: the classes that get a creator.",
      default: "every concrete implementation outside tests that is not private to its file",
      asked: ({ target }) => "type" in target,
      candidates: ({ project, target }) => productTexts(project, target).map((value) => ({ value })),
      suggest: ({ project, target }) =>
        "type" in target ? productTexts(project, target, proposedProducts(project, target.type)) : [],
      check: (products, { project, target }) =>
        void ("type" in target && productsNamed(project, target.type, products)),
    },
    method: {
      kind: "text",
      title: "Method name",
      description: "On an interface: the name of the creators' method.",
      default: "create",
      asked: ({ target }) => "type" in target,
      suggest: () => "create",
      check: requireMemberName,
    },
    file: {
      kind: "file",
      title: "File",
      description: "On an interface: where the creators go, a new file or the interface's own.",
      default: "a new file beside the interface; its own file if it or a product there is not exported",
      asked: ({ target }) => "type" in target,
      suggest: ({ project, target, options }) =>
        "type" in target ? defaultFile(project, target.type, options.name) : "",
      check: (file, { project, target }) =>
        void ("type" in target && destinationAt(project, file, target.type)),
    },
  },
  plan(target, { name, products, method, file }, draft) {
    if ("site" in target) return extractCreationMethod(draft, target, name);
    const { project } = draft;
    const { type } = target;
    const named = productsNamed(project, type, products);
    // Exporting a product can clash with a name in a barrel.
    const hidden = named.filter((node) => pathOf(node) !== file && !isImportable(project, node));
    const mayExport = hidden.length === 0 || hidden.length === named.length || mayTryBetterForm(draft, type);
    const chosen = named.filter((node) => mayExport || !hidden.includes(node));
    if (!mayExport)
      draft.note(`Left out, as exporting them would not compile: ${listed(hidden.map(declaredName))}.`);
    for (const { node, reason } of omittedProducts(project, type, named))
      draft.note(`\`${declaredName(node)}\` gets no creator: ${reason}.`);
    const destination = destinationAt(project, file, type);
    const neighbours = [type, ...chosen, ...implementationsOf(project, type)].filter(
      (node) => node.parent === type.parent,
    );
    const last = neighbours.reduce((a, b) => (a.pos < b.pos ? b : a));
    addCreators(draft, type, chosen, {
      name,
      method,
      destination: destination.isNew ? destination : { ...destination, near: last },
    });
  },
});

/** A `new` in a class, or else a type that has implementations. */
function findTarget(cursor: Cursor, project: Project): Target {
  const named =
    ts.isIdentifier(cursor.node) && !cursor.line && !nodeAtCursor(cursor, ts.isNewExpression)
      ? typeAtCursor(cursor, project)
      : undefined;
  const site =
    named && !ts.isClassLike(named) ? undefined : creationAtCursor(cursor, project, ts.isNewExpression);
  const around = named ?? nodeAtCursor(cursor, ts.isClassLike);
  const isOnMember = nodeAtCursor(cursor, ts.isClassElement) !== undefined;
  const isBase = !!around && ts.isClassLike(around) && implementationsOf(project, around).length > 0;
  const isIncidental = site && isBase && !isOnMember && !isOfProject(project, site);
  if (site && !isIncidental) {
    const target = { site, owner: requireFixedProduct(project, site) };
    requireExtractable(project, target);
    return target;
  }
  if (around && ts.isClassLike(around) && !isBase && !around.heritageClauses)
    refuseAt(cursor, `\`${declaredName(around)}\` constructs nothing here, and no class extends it.`);
  const type = productTypeAtCursor(cursor, project);
  requireImplementations(project, type);
  return { type };
}

function isOfProject(project: Project, site: ts.Node): boolean {
  const declaration = project.checker.getTypeAtLocation(site).symbol?.declarations?.[0];
  return declaration !== undefined && project.isEditable(declaration);
}

/** Products that their file keeps to itself need not be exported if the creators join them. */
function defaultFile(project: Project, type: TypeDeclaration, name: string): string {
  const { products } = findImplementations(project, type);
  const shareItsFile = products.every((node) => pathOf(node) === pathOf(type));
  return defaultPathFor(project, type, name, { named: [type, ...(shareItsFile ? products : [])] });
}

function productTexts(project: Project, target: Target, chosen?: readonly ClassNode[]): string[] {
  const products = "type" in target ? findImplementations(project, target.type).products : [];
  return (chosen ?? products).map((product) => optionTextOf(project, product, products));
}

function productsNamed(project: Project, type: TypeDeclaration, texts: readonly string[]): ClassNode[] {
  if (texts.length === 0) throw new UsageError("`products` needs at least one class.");
  return [...new Set(texts.map((text) => implementationNamed(project, type, text)))];
}

import { ts } from "ts-morph";
import { isNameTaken, withoutExports } from "../../engine/codegen/edits/declarations";
import type { Draft } from "../../engine/codegen/edits/draft";
import { insertBefore } from "../../engine/codegen/edits/statements";
import { Fingerprinter } from "../../engine/patterns/choices/fingerprint";
import { valueOfKey } from "../../engine/patterns/factories/entries";
import type { KeyedFactory } from "../../engine/patterns/factories/keyed-factories";
import { nounOf } from "../../engine/patterns/products/names";
import type { Project } from "../../engine/project/project";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { qualified, referencesToMember } from "../../engine/semantics/references";
import { freeName } from "../../engine/syntax/names";
import { contains, hasModifier, nameText } from "../../engine/syntax/nodes";
import { type FactoryModel, templateData } from "../../engine/transforms/products/keyed-factory";
import type { Key } from "./keys";
import { listingsOf } from "./listings";

/**
 * Generates the factory anew with one more product, so that each key can have parameters of its own.
 * False unless it still is as keyed-factory wrote it, and all its callers name their keys.
 */
export function reshape(draft: Draft, factory: KeyedFactory, key: Key, node: ClassNode): boolean {
  const owner = reshapableClassOf(draft.project, factory);
  if (!owner) return false;
  const render = (factoryModel: FactoryModel): string =>
    draft.render(
      `keyed-factory/${factoryModel.lookup}`,
      templateData(draft, factoryModel, owner.parent),
      owner.parent,
    );
  const printOf = ({ members }: ts.ClassLikeDeclaration): string =>
    new Fingerprinter([], () => undefined).of(members);
  const factoryModel = factoryModelsOf(draft.project, factory, owner).find((candidate) => {
    const { statements } = ts.createSourceFile("factory.ts", render(candidate), ts.ScriptTarget.Latest, true);
    const [only, another] = statements;
    return only && !another && ts.isClassDeclaration(only) && printOf(only) === printOf(owner);
  });
  if (!factoryModel) return false;
  const product = { node, key: String(key.value), member: key.member ?? "" };
  const rendered = render({ ...factoryModel, products: [...factoryModel.products, product] });
  const code = hasModifier(owner, ts.SyntaxKind.ExportKeyword) ? rendered : withoutExports(rendered).rest;
  const start = code.search(/^(export )?class /m);
  if (start > 0) insertBefore(draft, owner, code.slice(0, start).trimEnd(), { blankLine: true });
  draft.replace(owner, code.slice(start));
  return true;
}

/** The factory's class, if nothing would be lost by writing it anew. Whether it is a generated one is not checked. */
function reshapableClassOf(project: Project, factory: KeyedFactory): ts.ClassDeclaration | undefined {
  const owner = factory.holder.parent as ts.Node | undefined;
  if (!owner || !ts.isClassDeclaration(owner) || /\/[/*]/.test(owner.getText())) return undefined;
  return factory.entries[0].subject && computedKeyOf(project, factory) ? undefined : owner;
}

/** A call that does not name its key, and so relies on all keys taking the same arguments. */
export function computedKeyOf(project: Project, { holder }: KeyedFactory): ts.Node | undefined {
  return (ts.isMethodDeclaration(holder) ? referencesToMember(project, holder) : [])
    .map(qualified)
    .find((use) => {
      const key = ts.isCallExpression(use.parent) ? use.parent.arguments[0] : undefined;
      return !contains(holder.parent, use) && (!key || valueOfKey(project, key) === undefined);
    });
}

/** Each set of options from which keyed-factory might have made the class. */
function factoryModelsOf(
  project: Project,
  factory: KeyedFactory,
  owner: ts.ClassDeclaration,
): FactoryModel[] {
  const { entries, types } = factory;
  const { named, arrays } = listingsOf(project, factory);
  const create = owner.members.filter(ts.isMethodDeclaration).find((method) => nameText(method) === "create");
  const products = entries.map(({ product, key, keyValue }) => ({
    node: product,
    key: String(keyValue),
    member: nameText(key) ?? "",
  }));
  const list = arrays[0] && ts.findAncestor(arrays[0], ts.isVariableDeclaration);
  return types.flatMap((type) =>
    [undefined, ...products.slice(-1)].flatMap((fallback) =>
      [false, true].map((reuse): FactoryModel => ({
        type,
        products,
        name: owner.name?.text ?? "",
        kindType: create?.parameters[0]?.type?.getText().split(" ")[0] ?? "",
        kindList: (list && nameText(list)) ?? "",
        argumentsType: freeName(`${nounOf(type)}Arguments`, (name) => isNameTaken(project, name, owner)),
        keys: !named ? "union" : ts.isEnumDeclaration(named) ? "enum" : "object",
        lookup: entries[0].subject ? "switch" : "registry",
        fallback: fallback?.node,
        reuse,
      })),
    ),
  );
}

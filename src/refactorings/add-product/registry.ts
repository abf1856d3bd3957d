import { ts } from "ts-morph";
import { withoutExports } from "../../engine/codegen/edits/declarations";
import type { Draft } from "../../engine/codegen/edits/draft";
import { insertBefore } from "../../engine/codegen/edits/statements";
import { Fingerprinter } from "../../engine/patterns/choices/fingerprint";
import type { KeyedFactory } from "../../engine/patterns/factories/keyed-factories";
import type { Project } from "../../engine/project/project";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { hasModifier, nameText } from "../../engine/syntax/nodes";
import type { FactoryModel } from "../../engine/transforms/products/keyed/model";
import { templateData } from "../../engine/transforms/products/keyed/render";
import type { Key } from "./keys";
import { listingsOf } from "./listings";

/**
 * Generates a registry anew with one more product, so that each key can have parameters of its own.
 * False unless it still is as keyed-factory wrote it.
 */
export function regenerateRegistry(draft: Draft, factory: KeyedFactory, key: Key, node: ClassNode): boolean {
  const owner = factory.holder.parent as ts.Node | undefined;
  if (factory.entries[0].subject || !owner || !ts.isClassDeclaration(owner) || /\/[/*]/.test(owner.getText()))
    return false;
  const render = (factoryModel: FactoryModel): string =>
    draft.render("keyed-factory/registry", templateData(draft, factoryModel, owner.parent), owner.parent);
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

/** Each set of options from which keyed-factory might have made the class. */
function factoryModelsOf(
  project: Project,
  factory: KeyedFactory,
  owner: ts.ClassDeclaration,
): FactoryModel[] {
  const { entries, types } = factory;
  const { named } = listingsOf(project, factory);
  const create = owner.members.filter(ts.isMethodDeclaration).find((method) => nameText(method) === "create");
  const products = entries.map(({ product, key, keyValue }) => ({
    node: product,
    key: String(keyValue),
    member: nameText(key) ?? "",
  }));

  return types.flatMap((type) =>
    [undefined, ...products.slice(-1)].flatMap((fallback) =>
      [false, true].map((reuse): FactoryModel => ({
        type,
        products,
        name: owner.name?.text ?? "",
        kindType: create?.parameters[0]?.type?.getText().split(" ")[0] ?? "",
        kindList: "",
        style: "static",
        dependencies: [],
        keys: !named ? "union" : ts.isEnumDeclaration(named) ? "enum" : "object",
        lookup: "registry",
        fallback: fallback?.node,
        reuse,
      })),
    ),
  );
}

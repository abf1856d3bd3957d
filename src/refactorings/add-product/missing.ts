import { ts } from "ts-morph";
import { Draft } from "../../engine/codegen/edits/draft";
import { RetryConstraints } from "../../engine/codegen/edits/retry-constraints";
import { TemplateLibrary } from "../../engine/codegen/templates/library";
import { keyedFactoriesIn, type KeyedFactory } from "../../engine/patterns/factories/keyed-factories";
import { findImplementations } from "../../engine/patterns/implementations";
import { wrapsItsOwnKind } from "../../engine/patterns/products/families";
import type { Project } from "../../engine/project/project";
import { usesOf } from "../../engine/semantics/class-uses";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { referencesTo } from "../../engine/semantics/references";
import { addToKeyedFactory } from "./keyed";
import { defaultKeyText } from "./keys";

export interface MissingProduct {
  readonly node: ClassNode;
  readonly factory: KeyedFactory;
  /** The value of add-product's `factory` option that picks this factory. */
  readonly option: string;
}

/** The implementations that the file's keyed factories do not know, and that add-product can add. Wrappers and fallbacks do not count. */
export function missingProductsIn(project: Project, file: ts.SourceFile): MissingProduct[] {
  return keyedFactoriesIn(project, file).flatMap((factory) => {
    const {
      types: [type],
      known,
      holder,
      entries,
    } = factory;
    const isAddable = (node: ClassNode): boolean => {
      const draft = new Draft(project, new TemplateLibrary(file.fileName, []), new RetryConstraints());
      return !draft.tentatively(() =>
        addToKeyedFactory(draft, factory, node, defaultKeyText(project, factory, node)),
      );
    };
    const products = type && entries.length > 1 ? findImplementations(project, type).products : [];
    // A factory that knows a small part of them was never meant to know all.
    if (products.length - known.size > Math.max(3, known.size / 2)) return [];
    return products
      .filter(
        (node) =>
          type &&
          node !== type &&
          !known.has(node) &&
          !wrapsItsOwnKind(project, node, type) &&
          !isFallback(project, node, holder) &&
          isAddable(node),
      )
      .map((node) => ({ node, factory, option: project.where(holder === file ? entries[0].node : holder) }));
  });
}

/** Whether the class is constructed where the factory's table is read, or kept ready in a constant beside it. */
function isFallback(project: Project, node: ClassNode, table: ts.Node): boolean {
  const reads = ts.isVariableDeclaration(table) ? referencesTo(project, table).map(statementAtTop) : [];
  return usesOf(project, node).sites.some((site) => {
    const uses = ts.isVariableDeclaration(site.parent) ? referencesTo(project, site.parent) : [];
    return [site, ...uses].some((use) => reads.includes(statementAtTop(use)));
  });
}

function statementAtTop(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node, ({ parent }) => parent !== undefined && ts.isSourceFile(parent));
}

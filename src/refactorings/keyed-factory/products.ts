import { pascalCase } from "change-case";
import { UsageError } from "../../engine/errors";
import { implementationNamed, proposedProducts } from "../../engine/patterns/implementations";
import { takeSameArguments, wrapsItsOwnKind } from "../../engine/patterns/products/families";
import { distinctNames, keyFor, nounOf } from "../../engine/patterns/products/names";
import type { Project } from "../../engine/project/project";
import type { ClassNode, TypeDeclaration } from "../../engine/semantics/hierarchy";
import { subjectName } from "../../engine/semantics/symbols";
import { freeName, isMemberName } from "../../engine/syntax/names";
import type { Product } from "../../engine/transforms/products/keyed/model";

/** Without those that wrap another product, where the rest take the same arguments and so share one signature. */
export function suggestedProducts(project: Project, type: TypeDeclaration): readonly ClassNode[] {
  const all = proposedProducts(project, type);
  const plain = all.filter((node) => !wrapsItsOwnKind(project, node, type));
  return plain.length > 1 && takeSameArguments(project, plain) ? plain : all;
}

/** The products that the options name, each as `Class` or `key=Class`. The fallback is one of them. */
export function productsNamed(
  project: Project,
  type: TypeDeclaration,
  texts: readonly string[],
  fallback = "",
): Product[] {
  const keys = new Map<ClassNode, string | undefined>();
  for (const text of [...texts, ...(fallback ? [fallback] : [])]) {
    const [, key, name = text] = /^(.+)=([^=]+)$/s.exec(text) ?? [];
    const node = implementationNamed(project, type, name.trim());
    keys.set(node, key?.trim() ?? keys.get(node));
  }
  if (keys.size === 0) throw new UsageError("Name at least one product.");
  const classes = [...keys.keys()];
  const names = distinctNames(classes, nounOf(type));
  const products: Product[] = [];
  for (const [index, node] of classes.entries()) {
    const key = keys.get(node) ?? keyFor(names[index] ?? subjectName(node));
    const twin = products.find((other) => other.key.toLowerCase() === key.toLowerCase());
    if (twin)
      throw new UsageError(
        `\`${subjectName(twin.node)}\` and \`${subjectName(node)}\` have the key \`${key}\`.`,
      );
    const preferred = keys.get(node) === undefined ? (names[index] ?? "") : pascalCase(key);
    const member = freeName(isMemberName(preferred) ? preferred : subjectName(node), (name) =>
      products.some((other) => other.member === name),
    );
    products.push({ node, key, member, isKeyGiven: keys.get(node) !== undefined });
  }
  return products;
}

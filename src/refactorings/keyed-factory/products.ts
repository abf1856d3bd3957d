import { pascalCase } from "change-case";
import { UsageError } from "../../engine/errors";
import {
  findImplementations,
  implementationNamed,
  requireImplementations,
} from "../../engine/patterns/implementations";
import { distinctNames, keyFor, nounOf } from "../../engine/patterns/products/names";
import type { Project } from "../../engine/project/project";
import { isImportable } from "../../engine/semantics/access";
import { usesOf } from "../../engine/semantics/class-uses";
import type { ClassNode, TypeDeclaration } from "../../engine/semantics/hierarchy";
import { subjectName } from "../../engine/semantics/symbols";
import { freeName, isMemberName } from "../../engine/syntax/names";
import { pathOf } from "../../engine/syntax/nodes";
import type { Product } from "../../engine/transforms/products/keyed/model";

/** Those that their own file constructs and does not export, and that a factory elsewhere could not take over. */
export function hiddenProducts(project: Project, type: TypeDeclaration): ClassNode[] {
  const { products } = findImplementations(project, type);
  const isHidden = (node: ClassNode): boolean =>
    pathOf(node) !== pathOf(type) && !isImportable(project, node) && usesOf(project, node).sites.length > 0;
  return new Set(products.map(pathOf)).size > 1 ? products.filter(isHidden) : [];
}

/** Without the hidden ones, where the others make a factory. */
export function proposedProducts(project: Project, type: TypeDeclaration): readonly ClassNode[] {
  const all = requireImplementations(project, type);
  const hidden = hiddenProducts(project, type);
  const open = all.filter((node) => !hidden.includes(node));
  return open.length > 1 ? open : all;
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

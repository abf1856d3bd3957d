import { ts } from "ts-morph";
import type { Destination } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import type { Family } from "../../patterns/products/families";
import type { Project } from "../../project/project";
import { constructorAccessOf } from "../../semantics/access";
import { usesOf } from "../../semantics/class-uses";
import {
  type ClassNode,
  instanceTypeOf,
  supertypesOf,
  type TypeDeclaration,
} from "../../semantics/hierarchy";
import { runsAtLoadUpTo } from "../../semantics/load-time";
import { needForOwnType } from "../../semantics/type-flow";
import { contains, pathOf, refuse, statementOf } from "../../syntax/nodes";
import { listOddSites, removeUnusedAliases, requireEagerImport } from "../rewrite-sites";

/** A factory that the change adds. */
export interface NewFactory {
  readonly destination: Destination;
  /** All that it constructs. */
  readonly classes: readonly ClassNode[];
}

/** Offers each `new` of a class to `rewrite`, if `type` is enough for it, and lists the rest. */
export function rewriteProductSites(
  draft: Draft,
  factory: NewFactory,
  product: { readonly node: ClassNode; readonly type: TypeDeclaration },
  rewrite: (site: ts.NewExpression) => void,
  handled: readonly ts.Node[] = [],
): void {
  for (const site of usesOf(draft.project, product.node).sites) {
    // Behind a closed constructor, the factory itself goes through the class's own sites.
    const isClosed = constructorAccessOf(draft.project, product.node) !== "public";
    if (isClosed || handled.some((code) => contains(code, site))) continue;
    const change = (): void => {
      requireLoaded(draft, factory, site);
      if (product.type !== product.node) requireEnough(draft, site, product.type);
      rewrite(site);
    };
    draft.rewrite(site, change, { changesType: true });
  }
  listOddSites(draft, product.node);
  removeUnusedAliases(draft, product.node);
}

/** As `rewriteProductSites`, for every class of the families. One that is in several goes with the first. */
export function rewriteFamilySites(
  draft: Draft,
  factory: NewFactory,
  families: readonly Family[],
  rewrite: (site: ts.NewExpression, family: Family, type: TypeDeclaration, node: ClassNode) => void,
  handled?: readonly ts.Node[],
): void {
  const products = families.flatMap((family) =>
    [...family.members].map(([type, node]) => ({ family, type, node })),
  );
  for (const { family, type, node } of products.filter(
    (product) => products.find((other) => other.node === product.node) === product,
  ))
    rewriteProductSites(draft, factory, { node, type }, (site) => rewrite(site, family, type, node), handled);
}

/** Refuses a site that cannot have the factory loaded when it runs. */
export function requireLoaded(
  draft: Draft,
  { destination, classes }: NewFactory,
  site: ts.NewExpression,
): void {
  const { project } = draft;
  if (pathOf(site) === destination.path) {
    if (runsAtLoadUpTo(project, site, statementOf(destination.near)))
      refuse(site, "It runs before the factory is defined.");
  } else if (filesLoadedFor(project, classes).has(pathOf(site))) {
    refuse(site, "The factory imports this file, which would have to import the factory in a cycle.");
  }
  requireEagerImport(draft, site);
}

/** Refuses a site that needs more than the type. */
export function requireEnough({ project }: Draft, site: ts.NewExpression, type: TypeDeclaration): void {
  const need = needForOwnType(project, site, instanceTypeOf(project, type));
  if (need) refuse(site, need);
}

/** The files of the classes and of their base classes. */
export function filesLoadedFor(project: Project, classes: readonly ClassNode[]): Set<string> {
  return new Set(
    classes.flatMap((node) => [node, ...supertypesOf(project, node).filter(ts.isClassLike)]).map(pathOf),
  );
}

import { ts } from "ts-morph";
import type { Draft } from "../engine/codegen/edits/draft";
import { refer } from "../engine/codegen/imports/refer";
import { constantCode } from "../engine/codegen/printing/constants";
import { UsageError } from "../engine/errors";
import {
  factoriesOf,
  type FactoryCall,
  isInFactory,
  signatureOfCall,
} from "../engine/patterns/factories/factories";
import type { Project } from "../engine/project/project";
import { usesOf } from "../engine/semantics/class-uses";
import { nodeAtCursor } from "../engine/semantics/cursor";
import type { ClassNode } from "../engine/semantics/hierarchy";
import { runsAtLoadUpTo } from "../engine/semantics/load-time";
import { declaredName } from "../engine/semantics/symbols";
import { concreteClassAtCursor } from "../engine/semantics/targets";
import { needForOwnType } from "../engine/semantics/type-flow";
import { defineRefactoring } from "../engine/session/refactoring";
import { listed } from "../engine/syntax/names";
import { contains, pathOf, refuse, statementOf } from "../engine/syntax/nodes";
import { obstacleToSharing, requireSharable } from "../engine/transforms/products/sharing";
import {
  calleeOf,
  callInPlaceOf,
  listOddSites,
  removeUnusedAliases,
  requireEagerImport,
} from "../engine/transforms/rewrite-sites";

interface Target {
  readonly node: ClassNode;
  /** Absent when it is aimed at the class. */
  readonly site?: ts.NewExpression;
  readonly factories: readonly FactoryCall[];
}

interface Options {
  readonly factory: string;
  readonly all: boolean;
}

export const useFactory = defineRefactoring<Target, Options>({
  id: "use-factory",
  title: "Use Existing Factory",
  kind: "rewrite",
  summary: "Sends a direct `new` through the factory that its class already has.",
  // Whether a class has a factory does not show in one file; a scan's hints lead here.
  offeredAt: () => false,
  findTarget(cursor, project) {
    const node = concreteClassAtCursor(cursor, project);
    const factories = factoriesOf(project, node);
    if (factories.length === 0)
      refuse(node, `\`${declaredName(node)}\` has no factory that only passes its arguments on.`);
    const isSite = (candidate: ts.Node): candidate is ts.NewExpression =>
      usesOf(project, node).sites.some((site) => site === candidate);
    return { node, site: nodeAtCursor(cursor, isSite), factories };
  },
  options: {
    factory: {
      kind: "choice",
      title: "Factory",
      description: "The factory to call, such as `Money.create`.",
      default: "the first that fits",
      asked: ({ target }) => target.factories.length > 1,
      candidates: ({ target }) => target.factories.map(({ label }) => ({ value: label })),
      suggest: ({ target }) => target.factories[0]?.label ?? "",
      check: (label, { target }) => void factoryLabelled(target, label),
    },
    all: {
      kind: "flag",
      title: "Rewrite every site",
      description: "Rewrite every direct `new` of the class, not only this one.",
      default: "on when aimed at the class",
      asked: ({ target }) => target.site !== undefined,
      suggest: ({ target }) => target.site === undefined,
    },
  },
  plan(target, options, draft) {
    const factory = factoryLabelled(target, options.factory);
    const { node, site: aimed } = target;
    if (aimed && !options.all) {
      rewriteSite(draft, aimed, node, factory);
      draft.rewrittenSites.push(aimed);
    } else {
      for (const site of usesOf(draft.project, node).sites.filter(
        (other) => other !== factory.instance.site,
      )) {
        const excuse = site !== aimed && excuseFor(draft.project, site, node);
        if (excuse) draft.skip(site, excuse);
        else draft.rewrite(site, () => rewriteSite(draft, site, node, factory), { changesType: true });
      }
      listOddSites(draft, node);
    }
    removeUnusedAliases(draft, node);
  },
});

/** The sites that ought to call the factory, and could. */
export function bypassingSites(project: Project, node: ClassNode, factory: FactoryCall): ts.NewExpression[] {
  return usesOf(project, node).sites.filter(
    (site) =>
      !excuseFor(project, site, node) &&
      !(factory.instance.isShared && obstacleToSharing(project, site, node, factory.code)),
  );
}

/** Why a site is right to construct the class itself. */
function excuseFor(project: Project, site: ts.NewExpression, node: ClassNode): string | undefined {
  if (contains(node, site)) return "It is in the class itself.";
  const isFactory =
    isInFactory(site) ||
    factoriesOf(project, node).some(({ instance, isEvident }) => isEvident && instance.site === site);
  return isFactory ? "It is part of a factory." : undefined;
}

function factoryLabelled({ factories }: Target, label: string): FactoryCall {
  const found = factories.find((factory) => factory.label === label);
  if (found) return found;
  throw new UsageError(
    `\`${label}\` is not a factory of the class, which has ${listed(factories.map((factory) => factory.label))}.`,
  );
}

function rewriteSite(draft: Draft, site: ts.NewExpression, node: ClassNode, factory: FactoryCall): void {
  const { project } = draft;
  const { root, member, key, code, instance, definitions } = factory;
  if (site === instance.site || contains(code, site)) refuse(site, "It is the factory's own `new`.");
  if (pathOf(site) === pathOf(node) && pathOf(root) !== pathOf(node))
    refuse(site, "It is in the class's own file, which would have to import its factory in a cycle.");
  const isDefinedLater = (definition: ts.Node): boolean =>
    definition !== node &&
    pathOf(definition) === pathOf(site) &&
    runsAtLoadUpTo(project, site, statementOf(definition));
  if (definitions.some(isDefinedLater)) refuse(site, "It runs before the factory is defined.");
  if (instance.isShared) requireSharable(project, site, node, code);
  if (root !== node) requireEagerImport(draft, site);

  // A type that depends on the key is left to verification.
  const result = signatureOfCall(project, factory)?.getReturnType();
  const isWider =
    result &&
    !(result.flags & (ts.TypeFlags.Instantiable | ts.TypeFlags.Any)) &&
    result.symbol?.valueDeclaration !== node;
  const need = isWider && needForOwnType(project, site, result.getNonNullableType());
  if (need) refuse(site, need);

  const receiver = root === node ? calleeOf(site) : refer(draft, root, site);
  const leading = key ? [constantCode(draft, key, site)] : [];
  draft.apply(
    site.getSourceFile(),
    callInPlaceOf(site, member ? `${receiver}.${member}` : receiver, leading),
  );
}

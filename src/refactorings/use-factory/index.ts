import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { refer } from "../../engine/codegen/imports/refer";
import { UsageError } from "../../engine/errors";
import { functionOf } from "../../engine/patterns/factories/forwarder";
import type { Project } from "../../engine/project/project";
import { usesOf } from "../../engine/semantics/class-uses";
import { nodeAtCursor } from "../../engine/semantics/cursor";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { declaredName, symbolAt } from "../../engine/semantics/symbols";
import { concreteClassAtCursor } from "../../engine/semantics/targets";
import { needForOwnType } from "../../engine/semantics/type-flow";
import { defineRefactoring } from "../../engine/session/refactoring";
import { listed } from "../../engine/syntax/names";
import { contains, pathOf, refuse, statementOf } from "../../engine/syntax/nodes";
import {
  calleeOf,
  callInPlaceOf,
  removeUnusedAliases,
  requireEagerImport,
} from "../../engine/transforms/sites/sites";
import { type ExistingFactory, factoriesOf, isInFactory } from "./factories";

interface Target {
  readonly node: ClassNode;
  /** Absent when it is aimed at the class. */
  readonly site?: ts.NewExpression;
  readonly factories: readonly ExistingFactory[];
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
    if (target.site && !options.all) {
      rewriteSite(draft, target.site, target.node, factory);
      draft.rewrittenSites.push(target.site);
    } else {
      for (const site of bypassingSites(draft.project, target.node, factory)) {
        draft.rewrite(site, () => rewriteSite(draft, site, target.node, factory), { changesType: true });
      }
    }
    removeUnusedAliases(draft, target.node);
  },
});

/** The sites outside the class and outside any factory. */
export function bypassingSites(
  project: Project,
  node: ClassNode,
  { holder }: ExistingFactory,
): ts.NewExpression[] {
  return usesOf(project, node).sites.filter(
    (site) => !contains(node, site) && !contains(statementOf(holder), site) && !isInFactory(site),
  );
}

function factoryLabelled({ factories }: Target, label: string): ExistingFactory {
  const found = factories.find((factory) => factory.label === label);
  if (found) return found;
  throw new UsageError(
    `\`${label}\` is not a factory of the class, which has ${listed(factories.map((factory) => factory.label))}.`,
  );
}

function rewriteSite(
  draft: Draft,
  site: ts.NewExpression,
  node: ClassNode,
  { holder, root, key }: ExistingFactory,
): void {
  const { project } = draft;
  if (contains(holder, site)) refuse(site, "It is the factory's own `new`.");
  if (pathOf(site) === pathOf(node) && pathOf(root) !== pathOf(node)) {
    refuse(site, "It is in the class's own file, which would have to import its factory in a cycle.");
  }
  const code = functionOf(holder);
  const result = code && project.checker.getSignatureFromDeclaration(code)?.getReturnType();
  const need = result && result.symbol?.valueDeclaration !== node && needForOwnType(project, site, result);
  if (need) refuse(site, need);
  if (root !== node) requireEagerImport(draft, site);
  const receiver = root === node ? calleeOf(site) : refer(draft, root, site);
  const callee = root === holder ? receiver : `${receiver}.${declaredName(holder)}`;
  draft.apply(site.getSourceFile(), callInPlaceOf(site, callee, key ? [keyCode(draft, key, site)] : []));
}

function keyCode(draft: Draft, key: ts.Expression, at: ts.Node): string {
  if (!ts.isPropertyAccessExpression(key)) return key.getText();
  const owner =
    symbolAt(draft.project, key.expression) ?? refuse(key, `\`${key.getText()}\` cannot be named elsewhere.`);
  return `${refer(draft, owner, at)}.${key.name.text}`;
}

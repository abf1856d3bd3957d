// Sites that have the dependencies at hand share one factory object in their block.
import { ts } from "ts-morph";
import type { TextEdit } from "../../engine/api";
import type { Declared } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { insertBefore, styled } from "../../engine/codegen/edits/statements";
import { refer } from "../../engine/codegen/imports/refer";
import { isInvariant } from "../../engine/semantics/effects";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { declarationAt } from "../../engine/semantics/symbols";
import { codeOf } from "../../engine/syntax/code";
import { lowerFirst } from "../../engine/syntax/names";
import { enclosingFunction, refuse } from "../../engine/syntax/nodes";
import { freeVariable } from "../../engine/transforms/choices/scopes";
import type { Dependency } from "../../engine/transforms/products/keyed/dependencies";
import { callInPlaceOf } from "../../engine/transforms/rewrite-sites";

export interface KeyedSite {
  readonly site: ts.NewExpression;
  readonly node: ClassNode;
}

/** Sites of one block that pass the same values for all dependencies. */
interface SiteGroup {
  readonly first: ts.Statement;
  readonly values: readonly ts.Expression[];
  readonly sites: ts.NewExpression[];
  variable?: string;
}

export class LocalFactories {
  private readonly groups: SiteGroup[] = [];

  constructor(
    private readonly draft: Draft,
    private readonly factory: Declared,
    private readonly dependencies: readonly Dependency[],
    sites: readonly KeyedSite[],
  ) {
    for (const keyed of sites.toSorted((a, b) => a.site.pos - b.site.pos)) this.join(keyed);
  }

  /** Refuses a site that stands alone: a factory for it would only be a detour. */
  rewrite({ site, node }: KeyedSite, method: string, key?: string): void {
    const { draft, factory } = this;
    const group = this.groups.find(({ sites }) => sites.length > 1 && sites.includes(site));
    if (!group)
      refuse(
        site,
        `\`${factory.name}\` has to be constructed with its dependencies, and handed to this code.`,
      );
    const variable =
      group.variable ?? freeVariable(draft, [group.first], [lowerFirst(factory.name), "factory"]);
    const positions = this.dependencies.flatMap((dependency) => dependency.positions.get(node) ?? []);
    const edits = [
      ...callInPlaceOf(site, `${variable}.${method}`, !key || positions.includes(0) ? [] : [key]),
      ...positions.map((position) => replacedArgument(site, position, key, positions)),
    ];
    if (!group.variable) {
      const construction = `new ${refer(draft, factory, group.first)}(${group.values.map((value) => codeOf(value)).join(", ")})`;
      insertBefore(draft, group.first, styled(draft, `const ${variable} = ${construction};`, group.first));
      group.variable = variable;
    }
    draft.apply(site.getSourceFile(), edits);
  }

  private join({ site, node }: KeyedSite): void {
    const { project } = this.draft;
    const statement = ts.findAncestor(
      site,
      (above): above is ts.Statement =>
        ts.isBlock(above.parent ?? above) || ts.isSourceFile(above.parent ?? above),
    );
    if (!statement || enclosingFunction(statement) !== enclosingFunction(site)) return;
    if (ts.isClassDeclaration(statement) || site.arguments?.some(ts.isSpreadElement)) return;
    const values = this.dependencies.map(({ positions }) => site.arguments?.[positions.get(node) ?? -1]);
    const isAtHand = (value: ts.Expression | undefined): value is ts.Expression => {
      const declaration = value && ts.isIdentifier(value) ? declarationAt(project, value) : undefined;
      const isAbove =
        declaration?.getSourceFile() !== site.getSourceFile() || declaration.end <= statement.pos;
      return !!value && !!declaration && isAbove && isInvariant(project, value);
    };
    const fits = (group: SiteGroup): boolean =>
      group.first.parent === statement.parent &&
      this.dependencies.every(({ positions }, index) => {
        const value = values[index];
        return (
          !positions.has(node) || (isAtHand(value) && value.getText() === group.values[index]?.getText())
        );
      });
    const group = this.groups.find(fits);
    if (group) group.sites.push(site);
    else if (values.every(isAtHand)) this.groups.push({ first: statement, values, sites: [site] });
  }
}

/** Removes a dependency from the arguments. The key, if there is one, takes the place of the first. */
function replacedArgument(
  site: ts.NewExpression,
  position: number,
  key: string | undefined,
  removed: readonly number[],
): TextEdit {
  const values: readonly ts.Expression[] = site.arguments ?? [];
  const [previous, argument, next] = [
    values[position - 1],
    values[position] as ts.Expression,
    values[position + 1],
  ];
  if (key && !previous) return { start: argument.getStart(), end: argument.end, text: key };
  const isLeading = !key && values.slice(0, position).every((_, index) => removed.includes(index));
  return previous && !isLeading
    ? { start: previous.end, end: argument.end, text: "" }
    : { start: argument.getStart(), end: next?.getStart() ?? site.arguments?.end ?? argument.end, text: "" };
}

import { ts } from "ts-morph";
import { type Arm, isLadderStart, type Ladder, laddersFrom } from "../../engine/patterns/branching/ladders";
import { Fingerprinter } from "../../engine/patterns/choices/fingerprint";
import type { Family } from "../../engine/patterns/products/families";
import type { Project } from "../../engine/project/project";
import { usesOf } from "../../engine/semantics/class-uses";
import type { TypeDeclaration } from "../../engine/semantics/hierarchy";
import { declarationAt } from "../../engine/semantics/symbols";
import type { ProductMatrix } from "../../engine/session/family-options";
import { isScopeLookup } from "../../engine/syntax/identifiers";
import { contains, descendants, isConst, unwrap, walk } from "../../engine/syntax/nodes";
import { breaksOutOf, jumpsAway } from "../../engine/transforms/choices/scopes";

export interface ProductSite {
  readonly site: ts.NewExpression;
  readonly type: TypeDeclaration;
}

/** Code that constructs the products of one family. */
export interface Version {
  readonly family: Family;
  readonly code: readonly ts.Node[];
  readonly sites: readonly ProductSite[];
}

/** Branches that differ only in their family. Arms without a version construct nothing, and keep their code. */
export type FamilyChoice =
  | { readonly ladder: Ladder; readonly versions: ReadonlyMap<Arm, Version> }
  | { readonly ternary: ts.ConditionalExpression; readonly versions: ReadonlyMap<ts.Expression, Version> };

export function familyChoicesOf(project: Project, matrix: ProductMatrix): FamilyChoice[] {
  const sites = matrix.classes.flatMap((node) => usesOf(project, node).sites);
  const choices: FamilyChoice[] = [];
  for (const file of new Set(sites.map((site) => site.getSourceFile()))) {
    let end = 0;
    walk(file, (node) => {
      if (node.end <= end || !sites.some((site) => contains(node, site))) return false;
      const found = isLadderStart(node)
        ? ladderChoice(project, matrix, laddersFrom(node))
        : ternaryChoice(project, matrix, node);
      if (!found) return true;
      choices.push(found);
      end = nodesOf(found).at(-1)?.end ?? end;
      return false;
    });
  }
  return choices;
}

/** The `: A` of `const a: A = new A()`, which says nothing that the `new` does not. */
export function redundantAnnotationOf({ parent, expression }: ts.NewExpression): ts.TypeNode | undefined {
  const isPlain = ts.isVariableDeclaration(parent) && isConst(parent);
  return isPlain && parent.type?.getText() === expression.getText() ? parent.type : undefined;
}

export function nodesOf(choice: FamilyChoice): readonly ts.Node[] {
  return "ladder" in choice ? choice.ladder.statements : [choice.ternary];
}

function ladderChoice(
  project: Project,
  matrix: ProductMatrix,
  ladders: readonly Ladder[],
): FamilyChoice | undefined {
  for (const ladder of ladders) {
    const versions = versionsOf(project, matrix, ladder.arms, ({ statements }) => statements);
    const isSound = (arm: Arm): boolean =>
      !breaksOutOf(arm.statements, ladder.statements) &&
      (versions?.has(arm)
        ? !arm.fallsThrough
        : !arm.isRest || !jumpsAway(arm.statements) || arm.statements.length === 1);
    const [first, ...others] = ladder.statements;
    const isOfOneKind = !others.some(
      first && ts.isSwitchStatement(first) ? isLadderStart : ts.isSwitchStatement,
    );
    const testsProducts = ladder.tests.some((test) => productSitesIn(project, matrix, [test]).length > 0);
    if (versions && ladder.arms.every(isSound) && isOfOneKind && !testsProducts) return { ladder, versions };
  }
  return undefined;
}

function ternaryChoice(project: Project, matrix: ProductMatrix, ternary: ts.Node): FamilyChoice | undefined {
  if (!ts.isConditionalExpression(ternary)) return undefined;
  const valuesOf = (value: ts.Expression): ts.Expression[] => {
    const inner = unwrap(value);
    return ts.isConditionalExpression(inner) ? [inner.whenTrue, inner.whenFalse].flatMap(valuesOf) : [value];
  };
  const values = valuesOf(ternary);
  const versions = versionsOf(project, matrix, values, (value) => [value]);
  const count = [...(versions?.values() ?? [])].flatMap(({ sites }) => sites).length;
  const isWhole =
    versions?.size === values.length && count === productSitesIn(project, matrix, [ternary]).length;
  return versions && isWhole ? { ternary, versions } : undefined;
}

/** Absent unless the branches that construct products are of several families, and otherwise the same. */
function versionsOf<Branch>(
  project: Project,
  matrix: ProductMatrix,
  branches: readonly Branch[],
  codeOf: (branch: Branch) => readonly ts.Node[],
): Map<Branch, Version> | undefined {
  const versions = new Map<Branch, Version>();
  const prints = new Set<string>();
  for (const branch of branches) {
    const code = codeOf(branch);
    const sites = productSitesIn(project, matrix, code);
    if (sites.length === 0) continue;
    const family = matrix.families.find(({ members }) =>
      sites.every(({ site }) =>
        [...members.values()].some((node) => usesOf(project, node).sites.includes(site)),
      ),
    );
    if (!family) return undefined;
    versions.set(branch, { family, code, sites });
    const printer = new Fingerprinter(code, (node) => {
      const product = sites.find(({ site }) => site.expression === node);
      if (product) return `#${matrix.types.indexOf(product.type)}`;
      if (sites.some(({ site }) => redundantAnnotationOf(site) === node)) return "#";
      const declaration = isScopeLookup(node) ? declarationAt(project, node) : undefined;
      return declaration && !code.some((part) => contains(part, declaration))
        ? `${node.getText()}@${declaration.pos}`
        : undefined;
    });
    prints.add(printer.of(code));
  }
  const families = new Set([...versions.values()].map(({ family }) => family));
  return prints.size === 1 && families.size > 1 ? versions : undefined;
}

function productSitesIn(
  project: Project,
  { families }: ProductMatrix,
  code: readonly ts.Node[],
): ProductSite[] {
  const members = families.flatMap((family) => [...family.members]);
  return code
    .flatMap((part) => descendants(part, ts.isNewExpression))
    .flatMap((site) => {
      const [type] = members.find(([, node]) => usesOf(project, node).sites.includes(site)) ?? [];
      return type ? { site, type } : [];
    });
}

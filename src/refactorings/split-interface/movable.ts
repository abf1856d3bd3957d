import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import { typeDeclarationAt } from "../../engine/semantics/hierarchy";
import { keyOf } from "../../engine/semantics/members";
import { symbolOf } from "../../engine/semantics/symbols";
import { descendants } from "../../engine/syntax/nodes";
import { type Body, entriesOf, isLookedInto } from "./body";

/** The members that can go into a part, in source order. */
export function movableKeysOf(project: Project, body: Body): string[] {
  const keys = new Set(entriesOf(body).flatMap(({ key }) => key ?? []));
  return [...keys].filter((key) => !/,|^\s|\s$|^$/.test(key) && !reasonToStay(project, body, key));
}

/** Why a member has to stay in the original, to end a sentence. */
export function reasonToStay(project: Project, body: Body, key: string): string | undefined {
  if (!ts.isInterfaceDeclaration(body)) return undefined;
  const { checker } = project;
  const entries = entriesOf(body).flatMap((entry): ts.Node[] => (entry.key === key ? [entry.node] : []));
  const symbol =
    entries[0] && checker.getSymbolAtLocation((entries[0] as ts.NamedDeclaration).name ?? entries[0]);
  const merged = symbol?.declarations?.find((other) => !entries.includes(other));
  if (merged) return `is also declared at ${project.where(merged)}`;
  const [base, another] = basesOverriddenBy(project, body, [key]);
  if (another) return "overrides members of two supertypes";
  const extendsElsewhere = symbolOf(project, body).declarations?.some(
    (other) => other !== body && (other as ts.InterfaceDeclaration).heritageClauses,
  );
  if (base && extendsElsewhere) return "overrides an inherited member of a type that is declared twice";
  const needsWhole = entries
    .flatMap((node) => descendants(node, ts.isThisTypeNode))
    .some((use) => isLookedInto(use) || isConstrained(project, use));
  return needsWhole ? "has a type that needs all of `this`" : undefined;
}

/**
 * The supertypes of which some of these members override one. Their part has to extend those in the
 * original's place, as an interface cannot extend two types that disagree on a member.
 */
export function basesOverriddenBy(
  { checker }: Project,
  body: Body,
  keys: readonly string[],
): ts.ExpressionWithTypeArguments[] {
  const bases = ts.isInterfaceDeclaration(body) ? (body.heritageClauses?.[0]?.types ?? []) : [];
  return [...bases].filter((base) =>
    checker
      .getTypeAtLocation(base)
      .getProperties()
      .some((member) => keys.includes(keyOf(member))),
  );
}

/** Whether `this` stands where a type with certain members is asked for. */
function isConstrained(project: Project, use: ts.ThisTypeNode): boolean {
  for (let node: ts.Node = use; !ts.isTypeElement(node); node = node.parent) {
    const parent: ts.Node = node.parent;
    if (!ts.isTypeReferenceNode(parent)) continue;
    const position = parent.typeArguments?.findIndex((argument) => argument === node) ?? -1;
    const parameters = typeDeclarationAt(project, parent.typeName)?.typeParameters;
    if (
      parameters?.[position]?.constraint ??
      parameters?.some(({ constraint }) => constraint?.getText().includes("keyof"))
    )
      return true;
  }
  return false;
}

import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { freeName, requireMemberName, upperFirst } from "../syntax/names";
import { descendants, refuse } from "../syntax/nodes";
import { usesOf } from "./class-uses";
import { type ClassNode, instanceTypeOf, staticTypeOf, subclassesOf } from "./hierarchy";
import { declaredName, symbolAt } from "./symbols";
import { flowOf, instanceSourcesOf } from "./value-flow";

export function freeStaticName(project: Project, node: ClassNode, others: readonly string[] = []): string {
  return freeName(
    ["create", `create${upperFirst(declaredName(node))}`, "of"],
    (name) => others.includes(name) || !!memberClash(project, node, name, "static"),
  );
}

export type Side = "static" | "instance";

const functionMembers = /^(name|length|prototype|caller|arguments|call|apply|bind)$/;

/** The class along the hierarchy that has a member of that name, or else the code that would notice a new one. */
export function memberClash(
  project: Project,
  node: ClassNode,
  name: string,
  side: Side,
): ts.Node | undefined {
  if (name in Object.prototype || (side === "static" && functionMembers.test(name))) return node;
  const typeOf = side === "static" ? staticTypeOf : instanceTypeOf;
  const owner = [node, ...subclassesOf(project, node)].find((relative) =>
    typeOf(project, relative)
      .getProperties()
      .some((member) => member.name === name),
  );
  return owner ?? probeFor(project, node, name, side);
}

export function requireFreeMemberName(project: Project, node: ClassNode, name: string, side: Side): void {
  requireMemberName(name);
  const clash = memberClash(project, node, name, side);
  if (!clash) return;
  const member = `a ${side === "static" ? "static " : ""}\`${name}\``;
  refuse(
    clash,
    ts.isClassLike(clash)
      ? `\`${declaredName(clash)}\` already has ${member}. Choose another name.`
      : `This looks for ${member}, and would now find one in \`${declaredName(node)}\`. Choose another name.`,
  );
}

/** Code that looks for a member which the class does not have: with `in`, a cast, or an optional property. */
function probeFor(project: Project, node: ClassNode, name: string, side: Side): ts.Node | undefined {
  const sources = (): readonly ts.Node[] =>
    side === "static" ? usesOf(project, node).asValue : instanceSourcesOf(project, node);
  const isQuoted = (text: string): boolean => text.includes(`"${name}"`) || text.includes(`'${name}'`);
  const isAsked = (text: string): boolean =>
    isQuoted(text) ||
    [`${name}?`, `).${name}`, `.${name})`, `.${name} `].some((spelling) => text.includes(spelling));
  if (![...project.paths].some((path) => isAsked(project.textOf(path)))) return undefined;
  const flow = project.rememberFor(`${side} flow`, node, () => flowOf(project, sources()));
  const spells = (key: ts.Node): boolean => {
    if (ts.isLiteralExpression(key)) return key.text === name;
    const literals = (): ts.Node[] =>
      project
        .filesWhere(isQuoted)
        .flatMap((file) => descendants(file, ts.isStringLiteralLike))
        .filter(({ text }) => text === name);
    return project
      .rememberFor("flow of a key", name, () => flowOf(project, literals()))
      .some((use) => use.node === key && use.path.length === 0);
  };
  return flow.find(({ node: value, path }) => {
    const { parent } = value;
    if (path.length > 0 || !ts.isExpression(value)) return false;
    if (ts.isPropertyAccessExpression(parent)) {
      const member = symbolAt(project, parent);
      return parent.name.text === name && (!member || (member.flags & ts.SymbolFlags.Optional) !== 0);
    }
    const key = ts.isElementAccessExpression(parent)
      ? parent.argumentExpression
      : ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InKeyword && parent.left;
    return key && spells(key);
  })?.node.parent;
}

import { ts } from "ts-morph";
import { type Client, clientsOf } from "../../engine/patterns/clients/clients";
import { basename, isTestPath } from "../../engine/project/paths";
import type { Project } from "../../engine/project/project";
import { qualified, referencesToMember } from "../../engine/semantics/references";
import { declaredName } from "../../engine/semantics/symbols";
import { isErased } from "../../engine/syntax/identifiers";
import { isFunctionNode, nameText, pathOf } from "../../engine/syntax/nodes";
import { type Body, entriesOf, type Splittable } from "./body";

/** A piece of code that uses some of the members. */
export interface User {
  /** Its class or function, or else its file. */
  readonly name: string;
  readonly node: ts.Node;
  readonly keys: ReadonlySet<string>;
  /** Tests and start-up code touch a bit of everything, which says little about what belongs together. */
  readonly isIncidental: boolean;
  /** Whether it declares a value of the type, and could declare a part in its place. */
  readonly canNarrow: boolean;
}

export function clientsOfTarget(project: Project, target: Splittable): readonly Client[] {
  return project.rememberFor("clients", target, () => clientsOf(project, [target]));
}

export function usersOf(project: Project, target: Splittable, body: Body): readonly User[] {
  return project.rememberFor("users", target, () => {
    const clients = clientsOfTarget(project, target);
    const covered = new Set(clients.flatMap(({ touches }) => [...touches]));
    const others = new Map<ts.Node, Set<string>>();
    for (const { node, key } of entriesOf(body)) {
      for (const name of key === undefined ? [] : referencesToMember(project, node)) {
        const isRead = qualified(name) !== name || ts.isBindingElement(name.parent);
        if (key === undefined || !isRead || isErased(name) || covered.has(name)) continue;
        others.set(unitOf(name), (others.get(unitOf(name)) ?? new Set<string>()).add(key));
      }
    }
    return [
      ...clients.map(({ holder, members, obstacle }) =>
        userAt(project, unitOf(holder.declaration), members, !obstacle),
      ),
      ...[...others].map(([unit, keys]) => userAt(project, unit, keys, false)),
    ].filter(({ keys }) => keys.size > 0);
  });
}

/** Those that could take a part with just these members. */
export function usersServedBy(keys: readonly string[], users: readonly User[]): User[] {
  return users.filter((user) => user.canNarrow && [...user.keys].every((key) => keys.includes(key)));
}

function userAt(project: Project, unit: ts.Node, keys: ReadonlySet<string>, canNarrow: boolean): User {
  const name = ts.isSourceFile(unit) ? "default" : declaredName(unit);
  const isIncidental = ts.isSourceFile(unit) || name === "main" || isTestPath(project.shown(pathOf(unit)));
  return {
    name: name === "default" ? basename(pathOf(unit)) : name,
    node: unit,
    keys,
    isIncidental,
    canNarrow,
  };
}

/** The outermost class, type or named function around a node, or else its file. */
function unitOf(node: ts.Node): ts.Node {
  let unit: ts.Node = node.getSourceFile();
  for (let above = node.parent; above; above = above.parent) {
    const isNamedFunction =
      isFunctionNode(above) && (nameText(above) !== undefined || ts.isVariableDeclaration(above.parent));
    if (
      isNamedFunction ||
      ts.isClassLike(above) ||
      ts.isInterfaceDeclaration(above) ||
      ts.isTypeAliasDeclaration(above)
    )
      unit = above;
  }
  return unit;
}

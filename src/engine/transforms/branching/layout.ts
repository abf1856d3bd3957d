// Whether the cases are classes or objects, what moves with them, and how they reach their context.
import type { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { isWithin } from "../../syntax/nodes";
import { type Access, accessOf } from "./access";
import type { Operation } from "./case-body";
import type { Case, Family } from "./family";
import { callsOf, type Helper, helpersOf, nodesOf } from "./helpers";
import { passedHolderReads } from "./holder";
import { type MemberUse, memberUsesOf } from "./member-uses";
import { isNameless } from "./names";

export interface LayoutOptions {
  readonly style: "auto" | "class" | "object";
  readonly access: "auto" | "direct" | "view";
}

export interface Layout {
  readonly style: "class" | "object";
  readonly access: Access;
  /** The functions that become methods of the one class that calls them. */
  readonly helpers: ReadonlyMap<Helper, Case>;
  readonly memberUses: readonly MemberUse[];
  /** All nodes that move, but for the declarations that go along to a new file. */
  readonly nodes: readonly ts.Node[];
}

/** `mayBeInside` is false where the code has to go to another file. */
export function layoutOf(
  project: Project,
  family: Family,
  options: LayoutOptions,
  mayBeInside = true,
): Layout {
  const { id, host, cases, operations, rejection } = family;
  // An object in a table needs no name.
  const hasNames = !cases.some(({ values: [first] }) => first && isNameless(first));
  const style =
    options.style !== "auto" ? options.style : (id === "state" || host) && hasNames ? "class" : "object";
  const helpers = style === "class" ? helpersOf(project, family) : new Map<Helper, Case>();
  const moved = [...helpers.keys()];
  const aliveIn = ({ bodies }: Operation): ts.Node[] => [
    ...new Set(bodies.flatMap(({ alive }) => [...alive])),
  ];
  const calls = moved.flatMap((helper) => callsOf(project, helper));
  const passed = operations.flatMap((operation) => passedHolderReads(project, operation));
  const memberUses = [
    ...operations.flatMap((operation) => memberUsesOf(project, operation.subject.owner, aliveIn(operation))),
    ...moved.flatMap((helper) => memberUsesOf(project, helper, nodesOf(helper))),
  ].filter(({ node }) => !calls.includes(node) && !isWithin(passed, node));
  const access = accessOf(project, family, memberUses, {
    asksForView: options.access === "view",
    mayBeInside: mayBeInside && options.style !== "class",
  });
  if (access === "inside" && style === "class")
    return layoutOf(project, family, { ...options, style: "object" });
  return {
    style,
    access,
    helpers,
    memberUses,
    nodes: [...operations.flatMap(aliveIn), ...[...moved, ...(rejection?.statements ?? [])].flatMap(nodesOf)],
  };
}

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

const mostOpenedForHelpers = 3;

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
  const helpers = style === "class" ? helpersWorthMoving(project, family) : new Map<Helper, Case>();
  const moved = [...helpers.keys()];
  const memberUses = memberUsesWith(project, family, moved);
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

/** A private method stays if the class would have to open much more for it than the method itself. */
function helpersWorthMoving(project: Project, family: Family): Map<Helper, Case> {
  const [all, functions] = [helpersOf(project, family, true), helpersOf(project, family, false)];
  const opened = (helpers: Map<Helper, Case>): number => {
    const hidden = memberUsesWith(project, family, [...helpers.keys()]).filter(({ isHidden }) => isHidden);
    return new Set(hidden.map(({ member }) => member?.name)).size;
  };
  return opened(all) > opened(functions) + mostOpenedForHelpers ? functions : all;
}

function memberUsesWith(project: Project, { operations }: Family, helpers: readonly Helper[]): MemberUse[] {
  const calls = helpers.flatMap((helper) => callsOf(project, helper));
  const passed = operations.flatMap((operation) => passedHolderReads(project, operation));
  return [
    ...operations.flatMap((operation) => memberUsesOf(project, operation.subject.owner, aliveIn(operation))),
    ...helpers.flatMap((helper) => memberUsesOf(project, helper, nodesOf(helper))),
  ].filter(({ node }) => !calls.includes(node) && !isWithin(passed, node));
}

function aliveIn({ bodies }: Operation): ts.Node[] {
  return [...new Set(bodies.flatMap(({ alive }) => [...alive]))];
}

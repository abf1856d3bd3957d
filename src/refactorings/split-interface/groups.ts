import { UsageError } from "../../engine/errors";
import type { Project } from "../../engine/project/project";
import { instanceTypeOf } from "../../engine/semantics/hierarchy";
import type { Group } from "../../engine/session/options";
import { requireDeclarationName } from "../../engine/syntax/names";
import { refuse } from "../../engine/syntax/nodes";
import { entriesOf, type Target } from "./body";
import { movableKeysOf, reasonToStay } from "./movable";

export function requireGroups(project: Project, target: Target, groups: readonly Group[]): void {
  if (groups.length === 0) refuseWithoutGroups(project, target);
  for (const group of groups) {
    const { name, items } = group;
    const others = groups.filter((other) => other !== group);
    requireDeclarationName(name);
    if (others.some((other) => other.name === name))
      throw new UsageError(`There are two groups \`${name}\`.`);
    if (items.length === 0) throw new UsageError(`The group \`${name}\` has no members.`);
    for (const key of items) {
      requireMovable(project, target, key);
      if (others.some((other) => other.items.includes(key)))
        throw new UsageError(`\`${key}\` is in two groups.`);
    }
  }
}

function requireMovable(project: Project, { node, body }: Target, key: string): void {
  const subject = `\`${node.name.text}\``;
  const entry = entriesOf(body).find((other) => other.key === key);
  if (!entry && instanceTypeOf(project, node).getProperty(key)) {
    refuse(node, `\`${key}\` is not declared in this body of ${subject}, so it cannot move.`);
  }
  if (!entry) throw new UsageError(`${subject} has no member \`${key}\`.`);
  const reason = reasonToStay(project, body, key);
  if (reason) refuse(entry.node, `\`${key}\` ${reason}, so it has to stay in ${subject}.`);
}

function refuseWithoutGroups(project: Project, { node, body }: Target): never {
  const subject = `\`${node.name.text}\``;
  const movable = movableKeysOf(project, body);
  if (movable.length < 2) refuse(node, `Fewer than two members of ${subject} can move.`);
  refuse(
    node,
    `No headings, clients or shared words say how to split ${subject}. Name the groups, as in \`--group Name=a,b\`.`,
  );
}

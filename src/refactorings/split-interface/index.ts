import { ts } from "ts-morph";
import { instanceTypeOf } from "../../engine/analysis/hierarchy";
import { declaredName } from "../../engine/analysis/symbols";
import { refuseAt, typeAtCursor } from "../../engine/analysis/targets";
import type { Choice } from "../../engine/api";
import type { Client } from "../../engine/clients/clients";
import { type Narrower, retypeClients } from "../../engine/clients/retype";
import { headAtCursor, nodeAtCursor } from "../../engine/cursor";
import { addDeclarations, declare } from "../../engine/edit/declarations";
import type { Draft } from "../../engine/edit/draft";
import { type Home, homeAt } from "../../engine/edit/home";
import { UsageError } from "../../engine/errors";
import { type Group, parseGroups } from "../../engine/options";
import type { Project } from "../../engine/project";
import { defineRefactoring } from "../../engine/refactoring";
import { angled, typeParametersUsedBy } from "../../engine/surface/type-parameters";
import { codeOf } from "../../engine/syntax/code";
import { requireDeclarationName } from "../../engine/syntax/names";
import { pathOf, refuse } from "../../engine/syntax/nodes";
import { type Body, bodyOf, entriesOf, isSplittable, type Splittable } from "./body";
import { movableKeysOf, reasonToStay } from "./movable";
import { codeOfEntries, replaceByParts } from "./move";
import { proposalFor } from "./proposal";
import { clientsOfTarget, usersOf } from "./users";

export { splittableMethodsOf } from "./body";

interface Target {
  readonly node: Splittable;
  readonly body: Body;
}

interface Options {
  readonly group: readonly string[];
}

interface Part extends Narrower {
  /** As the original names it: `Reader<T>`. */
  readonly type: string;
  readonly code: string;
}

const mostUsersShown = 4;

export const splitInterface = defineRefactoring<Target, Options>({
  id: "split-interface",
  title: "Split Interface",
  kind: "extract",
  summary: "Lets each client of a large interface ask for just the part that it uses.",
  offeredAt(cursor) {
    const node = headAtCursor(cursor, isSplittable);
    return node !== undefined && (bodyOf(node)?.members.length ?? 0) > 1;
  },
  findTarget(cursor, project) {
    // Of merged declarations, the one at the cursor is meant.
    const around = nodeAtCursor(cursor, isSplittable);
    const named = typeAtCursor(cursor, project);
    const node =
      around &&
      (!named ||
        !isSplittable(named) ||
        named.name.text === around.name.text ||
        ts.findAncestor(cursor.node, ts.isTypeElement))
        ? around
        : named;
    if (!node) refuseAt(cursor, "There is no interface or object type here.");
    const body = bodyOf(node);
    if (!body || !isSplittable(node)) {
      refuse(
        node,
        `\`${declaredName(node)}\` is ${ts.isClassLike(node) ? "a class. Extract an interface from it first" : "not an interface or an object type"}.`,
      );
    }
    if (body.members.length < 2) refuse(node, `\`${node.name.text}\` declares fewer than two members.`);
    return { node, body };
  },
  options: {
    group: {
      kind: "groups",
      title: "Parts",
      description: "A part's name and its members. Members in no group stay in the original.",
      default: "groups that follow comment headings and what the clients use",
      candidates: ({ project, target }) => membersWithUsers(project, target),
      suggest: ({ project, target }) => proposalFor(project, target.node, target.body).groups.map(spelled),
      check: (values, { project, target }) => requireGroups(project, target, parseGroups(values)),
    },
  },
  plan(target, options, draft) {
    const { project } = draft;
    const { node, body } = target;
    const home = homeAt(project, pathOf(node), node);
    const groups = parseGroups(options.group);
    const parts = groups.map((group) => partOf(draft, target, group, home));
    addDeclarations(draft, home, parts.map(({ code }) => code).join("\n\n"), "before");
    replaceByParts(
      draft,
      body,
      new Set(groups.flatMap(({ items }) => items)),
      parts.map(({ type }) => type),
    );

    const proposals = new Map<Client, Narrower>();
    for (const client of clientsOfTarget(project, node).filter(({ members }) => members.size > 0)) {
      const part = parts.find(({ members }) => [...client.members].every((key) => members.has(key)));
      if (part) proposals.set(client, part);
    }
    retypeClients(draft, proposals);
    const proposal = proposalFor(project, node, body);
    if (!proposal.isFounded && proposal.groups.map(spelled).join() === options.group.join()) {
      draft.note(
        "No headings or clients tell the members apart, so the groups follow only their names, kinds and order.",
      );
    }
  },
});

function spelled({ name, items }: Group): string {
  return `${name}=${items.join(",")}`;
}

function membersWithUsers(project: Project, { node, body }: Target): Choice[] {
  return movableKeysOf(project, body).map((value) => {
    const names = [
      ...new Set(usersOf(project, node, body).flatMap(({ name, keys }) => (keys.has(value) ? name : []))),
    ];
    const more = names.length > mostUsersShown ? ` and ${names.length - mostUsersShown} more` : "";
    return {
      value,
      detail: names.length > 0 ? `Used by ${names.slice(0, mostUsersShown).join(", ")}${more}` : undefined,
    };
  });
}

function requireGroups(project: Project, { node, body }: Target, groups: readonly Group[]): void {
  const subject = `\`${node.name.text}\``;
  const entries = entriesOf(body);
  if (groups.length === 0) {
    const [reason] = entries.flatMap(({ key }) =>
      key && reasonToStay(project, body, key) ? `\`${key}\` ${reasonToStay(project, body, key)}` : [],
    );
    if (reason && movableKeysOf(project, body).length < 2)
      refuse(node, `Fewer than two members of ${subject} can move: ${reason}.`);
    refuse(node, `Nothing in the code says how to split ${subject}. Name the groups, as in \`Name=a,b\`.`);
  }
  for (const { name, items } of groups) {
    requireDeclarationName(name);
    if (groups.filter((other) => other.name === name).length > 1)
      throw new UsageError(`There are two groups \`${name}\`.`);
    if (items.length === 0) throw new UsageError(`The group \`${name}\` has no members.`);
    for (const key of items) {
      const entry = entries.find((own) => own.key === key);
      if (!entry && instanceTypeOf(project, node).getProperty(key))
        refuse(node, `\`${key}\` is not declared in this body of ${subject}, so it cannot move.`);
      if (!entry) throw new UsageError(`${subject} has no member \`${key}\`.`);
      if (groups.filter((other) => other.items.includes(key)).length > 1)
        throw new UsageError(`\`${key}\` is in two groups.`);
      const reason = reasonToStay(project, body, key);
      if (reason) refuse(entry.node, `\`${key}\` ${reason}, so it has to stay in ${subject}.`);
    }
  }
}

function partOf(draft: Draft, { node, body }: Target, { name, items }: Group, home: Home): Part {
  const entries = entriesOf(body).filter(({ key }) => key !== undefined && items.includes(key));
  const members = codeOfEntries(entries, draft.styleAt(home).semicolons);
  const positions = typeParametersUsedBy(members, node.typeParameters);
  const parameters = (node.typeParameters ?? []).filter((_, position) => positions.includes(position));
  const data = {
    name,
    original: node.name.text,
    typeParameters: angled(parameters.map((own) => codeOf(own))),
    members,
  };
  return {
    declared: declare(draft, home, name, "type"),
    members: new Set(items),
    typeParameters: positions,
    type: name + angled(parameters.map((own) => own.name.text)),
    code: draft.render(
      ts.isInterfaceDeclaration(node) ? "split-interface/interface" : "split-interface/alias",
      data,
      home,
    ),
  };
}

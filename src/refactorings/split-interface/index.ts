import { ts } from "ts-morph";
import type { Choice } from "../../engine/api";
import { addDeclarations } from "../../engine/codegen/edits/declarations";
import { destinationAt } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import type { Client } from "../../engine/patterns/clients/clients";
import type { Project } from "../../engine/project/project";
import { isImportable } from "../../engine/semantics/access";
import { headAtCursor, nodeAtCursor } from "../../engine/semantics/cursor";
import { referencesTo } from "../../engine/semantics/references";
import { declaredName } from "../../engine/semantics/symbols";
import { refuseAt, typeAtCursor } from "../../engine/semantics/targets";
import { type Group, parseGroups } from "../../engine/session/options";
import { defineRefactoring } from "../../engine/session/refactoring";
import { pathOf, placeOf, refuse } from "../../engine/syntax/nodes";
import { type Narrower, retypeClients } from "../../engine/transforms/retype-clients";
import { bodyOf, entriesOf, isSplittable, type Splittable, type Target } from "./body";
import { requireGroups } from "./groups";
import { movableKeysOf } from "./movable";
import { replaceByParts } from "./move";
import { partsOf } from "./part";
import { proposalFor } from "./proposal";
import { clientsOfTarget, usersOf } from "./users";

export { splittableMethodsOf } from "./body";

interface Options {
  readonly group: readonly string[];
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
        ts.isClassLike(node) ? "extract-interface" : undefined,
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
      hint: "The new interfaces. Members in none of them stay in the original.",
      default: "groups that follow comment headings and what the clients use",
      candidates: ({ project, target }) => membersWithUsers(project, target),
      suggest: ({ project, target }) => proposalFor(project, target.node, target.body).groups.map(spelled),
      check: (values, { project, target }) => requireGroups(project, target, parseGroups(values)),
    },
  },
  picture({ project, target: { node, body }, options }) {
    const groups = parseGroups(options.group);
    const users = usersOf(project, node, body);
    const entries = entriesOf(body);
    return {
      kind: "usage",
      option: "group",
      original: node.name.text,
      members: movableKeysOf(project, body).map((name) => ({
        name,
        link: placeOf(entries.find(({ key }) => key === name)?.node ?? node),
        part: groups.find(({ items }) => items.includes(name))?.name,
      })),
      clients: [...new Set(users.map((user) => user.node))].map((client) => {
        const uses = users.filter((user) => user.node === client);
        const keys = new Set(uses.flatMap((user) => [...user.keys]));
        return { name: uses[0]?.name ?? "", link: placeOf(client), uses: [...keys] };
      }),
    };
  },
  plan(target, options, draft) {
    const { project } = draft;
    const { node, body } = target;
    const destination = destinationAt(project, pathOf(node), node);
    const groups = parseGroups(options.group);
    const parts = partsOf(draft, target, groups, destination);
    addDeclarations(draft, destination, parts.map(({ code }) => code).join("\n\n"), "before");
    replaceByParts(
      draft,
      body,
      new Set(groups.flatMap(({ items }) => items)),
      parts.filter((part) => !parts.some(({ parents }) => parents.includes(part))).map(({ type }) => type),
      parts.flatMap(({ bases }) => bases),
    );

    retypeClients(draft, partsForClients(clientsOfTarget(project, node), parts));
    exportIfUnused(draft, node);
    const proposal = proposalFor(project, node, body);
    if (proposal.groups.map(spelled).join() !== options.group.join()) return;
    if (proposal.basis === "names")
      draft.note("No headings or clients tell the members apart, so the groups follow only their names.");
    if (proposal.basis === "nothing")
      draft.note(
        "Nothing in the code names a part, so these groups are only a draft. Name your own, as in `--group Name=a,b`.",
      );
  },
});

/** The part that has all that a client needs. One that needs nothing follows those that hand it their value. */
function partsForClients(clients: readonly Client[], parts: readonly Narrower[]): Map<Client, Narrower> {
  const proposals = new Map<Client, Narrower>();
  for (const client of clients.filter(({ members }) => members.size > 0)) {
    const part = parts.find(({ members }) => [...client.members].every((key) => members.has(key)));
    if (part) proposals.set(client, part);
  }
  const undemanding = clients.filter(({ members, obstacle }) => members.size === 0 && !obstacle);
  for (const [{ handsTo, obstacle }, part] of proposals) {
    for (const next of undemanding.filter(({ holder }) => !obstacle && handsTo.has(holder))) {
      if (!proposals.has(next)) proposals.set(next, part);
    }
  }
  return proposals;
}

/** The original stays, which `noUnusedLocals` allows only if something uses it or could. */
function exportIfUnused(draft: Draft, node: Splittable): void {
  const { project } = draft;
  const isLocal =
    ts.isSourceFile(node.parent) && ts.isExternalModule(node.parent) && !isImportable(project, node);
  if (!isLocal || !project.optionsOf(pathOf(node)).noUnusedLocals || draft.rewrittenSites.length === 0)
    return;
  if (referencesTo(project, node).every(({ parent }) => draft.rewrittenSites.includes(parent))) {
    draft.insert(node.getSourceFile(), node.getStart(), "export ");
    draft.note(`\`${node.name.text}\` is now exported, as nothing in its file uses it any more.`);
  }
}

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
      users: names,
      detail: names.length > 0 ? `Used by ${names.slice(0, mostUsersShown).join(", ")}${more}` : undefined,
    };
  });
}

import { ts } from "ts-morph";
import { isNameTaken } from "../../engine/codegen/edits/declarations";
import type { Project } from "../../engine/project/project";
import type { Group } from "../../engine/session/options";
import { isDeclarationName } from "../../engine/syntax/names";
import { type Body, entriesOf, type Splittable, splittableMethodsOf } from "./body";
import { clustersByForm, clustersByWord } from "./by-form";
import { clustersByUse } from "./by-use";
import { type Cluster, sectionsOf } from "./headings";
import { basesOverriddenBy, movableKeysOf } from "./movable";
import { namesAfterClient, namesBySort, namesFor } from "./naming";
import { usersOf, usersServedBy } from "./users";

export interface Proposal {
  readonly groups: readonly Group[];
  /** What speaks for the groups. */
  readonly basis: "headings or clients" | "names" | "nothing";
}

const fewestToHalve = 4;

/** Groups that have a telling name are proposed, and the other members stay. Failing those, it drafts some. */
export function proposalFor(project: Project, target: Splittable, body: Body): Proposal {
  return project.rememberFor("proposed groups", target, () => {
    const subject = target.name.text;
    const movable = movableKeysOf(project, body);
    const fresh = movable.filter((key) => basesOverriddenBy(project, body, [key]).length === 0);
    const keys = fresh.length > 1 ? fresh : movable;
    const entries = entriesOf(body);
    const users = usersOf(project, target, body);
    const methods = splittableMethodsOf(target);
    const areMethods = (some: readonly string[]): boolean =>
      some.filter((key) => methods.includes(key)).length * 2 > some.length;
    const isTaken = (name: string): boolean =>
      name === subject ||
      !isDeclarationName(name) ||
      isNameTaken(project, name, target) ||
      project.checker.resolveName(name, undefined, ts.SymbolFlags.Type, false) !== undefined ||
      isDeclaredElsewhere(project, name);
    const named = (
      clusters: readonly Cluster[],
      otherNames: (cluster: Cluster) => string[] = () => [],
    ): Group[] => {
      const groups: Group[] = [];
      const positionOf = (cluster: Cluster): number => keys.indexOf(cluster.keys[0] ?? "");
      for (const cluster of clusters.toSorted((a, b) => positionOf(a) - positionOf(b))) {
        const names = [
          ...namesFor(cluster, subject, users, areMethods(cluster.keys)),
          ...otherNames(cluster),
        ];
        const name = names.find(
          (candidate) => !isTaken(candidate) && !groups.some((group) => group.name === candidate),
        );
        if (name && cluster.keys.length < keys.length) groups.push({ name, items: cluster.keys });
      }
      return groups;
    };
    const headed = withoutOverlap(keys, sectionsOf(entries));
    const sections = headed.some((section) => section.keys.length > 1) ? headed : [];
    const unheaded = keys.filter((key) => !sections.some((section) => section.keys.includes(key)));
    const byUse = clustersByUse(unheaded, users, subject);
    const used = byUse.filter(
      (cluster) =>
        cluster.keys.length > 1 &&
        cluster.keys.length * 4 <= keys.length * 3 &&
        usersServedBy(cluster.keys, users).length > 0,
    );
    const founded = named([...sections, ...used]);
    if (founded.length > 0) return { groups: founded, basis: "headings or clients" };
    const byForm = named(clustersByForm(keys, subject, areMethods(keys)));
    if (byForm.length > 0) return { groups: byForm, basis: "names" };
    const byClient = named(used, (cluster) => namesAfterClient(cluster, subject, users));
    if (byClient.length > 0) return { groups: byClient, basis: "headings or clients" };
    const byWord = named(clustersByWord(keys, subject, areMethods(keys)));
    if (byWord.flatMap(({ items }) => items).length * 3 >= keys.length)
      return { groups: byWord, basis: "names" };

    // One part is the smallest change, and its name claims no more than is so.
    const names = namesBySort(subject);
    const isOptional = (key: string): boolean =>
      entries.some((entry) => entry.key === key && entry.node.questionToken);
    const part = (some: readonly string[], partNames: string[], fewest = 2): Group[] =>
      some.length >= fewest ? named([{ keys: some }], () => partNames) : [];
    const mayHalve = entries.length >= fewestToHalve || users.length > 0 || headed.length > 0;
    const groups = [
      areMethods(keys)
        ? named(
            byUse.filter(
              (cluster) =>
                cluster.keys.length * 2 <= keys.length && usersServedBy(cluster.keys, users).length > 0,
            ),
          )
        : [],
      part(
        keys.filter((key) => methods.includes(key)),
        areMethods(keys) ? [] : names.functions,
      ),
      part(
        keys.filter((key) => /^(is|has|can)\p{Lu}/u.test(key) && !methods.includes(key)),
        names.flags,
        3,
      ),
      part(keys.filter(isOptional), names.optional),
      byWord,
      part(
        keys.filter((key) => !isOptional(key)),
        mayHalve ? names.required : [],
      ),
      ...byUse.map((cluster) => part(cluster.keys, names.any)),
      named(headed.slice(0, 1)),
      mayHalve ? part(keys.slice(0, Math.ceil(keys.length / 2)), names.any, 1) : [],
    ].find(({ length }) => length > 0);
    return { groups: groups ?? [], basis: "nothing" };
  });
}

/** A barrel could not export both. */
function isDeclaredElsewhere(project: Project, name: string): boolean {
  return project
    .filesMentioning(name)
    .some(({ statements }) =>
      statements.some((statement) => (statement as ts.DeclarationStatement).name?.getText() === name),
    );
}

function withoutOverlap(keys: readonly string[], clusters: readonly Cluster[]): Cluster[] {
  const open = new Set(keys);
  return clusters
    .map((cluster) => ({ ...cluster, keys: cluster.keys.filter((key) => open.delete(key)) }))
    .filter((cluster) => cluster.keys.length > 0);
}

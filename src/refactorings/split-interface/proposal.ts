import { ts } from "ts-morph";
import { isNameTaken } from "../../engine/codegen/edits/declarations";
import type { Project } from "../../engine/project/project";
import type { Group } from "../../engine/session/options";
import { isDeclarationName } from "../../engine/syntax/names";
import { type Body, entriesOf, type Splittable, splittableMethodsOf } from "./body";
import { clustersByForm } from "./by-form";
import { clustersByUse } from "./by-use";
import { type Cluster, sectionsOf } from "./headings";
import { basesOverriddenBy, movableKeysOf } from "./movable";
import { namesFor } from "./naming";
import { usersOf, usersServedBy } from "./users";

export interface Proposal {
  readonly groups: readonly Group[];
  /** Whether headings or clients speak for it, and not just the members' names and order. */
  readonly isFounded: boolean;
}

const fewestToHalve = 12;

/** Only groups that have a telling name are proposed. The other members stay where they are. */
export function proposalFor(project: Project, target: Splittable, body: Body): Proposal {
  return project.rememberFor("proposed groups", target, () => {
    const subject = target.name.text;
    const keys = movableKeysOf(project, body).filter(
      (key) => basesOverriddenBy(project, body, [key]).length === 0,
    );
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
    const named = (clusters: readonly Cluster[]): Group[] => {
      const groups: Group[] = [];
      const positionOf = (cluster: Cluster): number => keys.indexOf(cluster.keys[0] ?? "");
      for (const cluster of clusters.toSorted((a, b) => positionOf(a) - positionOf(b))) {
        const name = namesFor(cluster, subject, users, areMethods(cluster.keys)).find(
          (candidate) => !isTaken(candidate) && !groups.some((group) => group.name === candidate),
        );
        if (name && cluster.keys.length < keys.length) groups.push({ name, items: cluster.keys });
      }
      return groups;
    };
    const headed = withoutOverlap(keys, sectionsOf(entriesOf(body)));
    const sections = headed.some((section) => section.keys.length > 1) ? headed : [];
    const unheaded = keys.filter((key) => !sections.some((section) => section.keys.includes(key)));
    const used = clustersByUse(unheaded, users, subject).filter(
      (cluster) =>
        cluster.keys.length > 1 &&
        cluster.keys.length * 4 <= keys.length * 3 &&
        usersServedBy(cluster.keys, users).length > 0,
    );
    const founded = named([...sections, ...used]);
    if (founded.length > 0) return { groups: founded, isFounded: true };
    const byForm = named(clustersByForm(keys, subject, areMethods(keys)));
    const isDraft = users.length === 0 && methods.length >= fewestToHalve;
    return { groups: byForm.length === 0 && isDraft ? named(halvesOf(keys)) : byForm, isFounded: false };
  });
}

/** A start for a long interface that nothing uses yet, so that its hint has a fix. */
function halvesOf(keys: readonly string[]): Cluster[] {
  const middle = Math.ceil(keys.length / 2);
  return [keys.slice(0, middle), keys.slice(middle)].map((half) => ({ keys: half, label: half[0] }));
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

import { ts } from "ts-morph";
import { isNameTaken } from "../../engine/codegen/edits/declarations";
import type { Project } from "../../engine/project/project";
import type { Group } from "../../engine/session/options";
import { isDeclarationName } from "../../engine/syntax/names";
import { type Body, entriesOf, type Splittable } from "./body";
import { clustersByForm } from "./by-form";
import { clustersByUse } from "./by-use";
import { type Cluster, sectionsOf } from "./headings";
import { basesOverriddenBy, movableKeysOf } from "./movable";
import { namesFor } from "./naming";
import { usersOf } from "./users";

export interface Proposal {
  readonly groups: readonly Group[];
  /** Whether headings or clients speak for it, and not just the members' names and order. */
  readonly isFounded: boolean;
}

const fewestToDivide = 4;

export function proposalFor(project: Project, target: Splittable, body: Body): Proposal {
  return project.rememberFor("proposed groups", target, () => {
    const subject = target.name.text;
    const movable = movableKeysOf(project, body);
    const overriding = movable.filter((key) => basesOverriddenBy(project, body, [key]).length > 0);
    const keys = movable.filter((key) => !overriding.includes(key));
    const entries = entriesOf(body);
    const users = usersOf(project, target, body);
    const sections = withoutOverlap(keys, sectionsOf(entries));
    const unheaded = keys.filter((key) => !sections.some((section) => section.keys.includes(key)));
    const founded = [
      [...sections, ...clustersByUse(unheaded, users, subject)],
      clustersByUse(keys, users, subject),
    ]
      .map((clusters) => withTheRest(keys, clusters))
      .find(({ length }) => length > 1);
    const byForm = (): Cluster[] => {
      if (keys.length === 0) return clustersByForm(overriding, entries, subject);
      const isMostlyInherited = overriding.length > 1 && keys.length < fewestToDivide;
      return isMostlyInherited
        ? [{ keys: overriding, label: "core" }, { keys }]
        : clustersByForm(keys, entries, subject);
    };
    const clusters = (founded ?? byForm()).toSorted(
      (a, b) => keys.indexOf(a.keys[0] ?? "") - keys.indexOf(b.keys[0] ?? ""),
    );
    const given = new Set([subject]);
    const isTaken = (name: string): boolean =>
      given.has(name) ||
      !isDeclarationName(name) ||
      isNameTaken(project, name, target) ||
      project.checker.resolveName(name, undefined, ts.SymbolFlags.Type, false) !== undefined ||
      isDeclaredElsewhere(project, name);
    const groups = clusters.map((cluster) => {
      const hasMethods = entries.some(
        ({ key, node }) => cluster.keys.includes(key ?? "") && ts.isMethodSignature(node),
      );
      const names = namesFor(cluster, subject, users, hasMethods);
      const name = names.find((candidate) => !isTaken(candidate)) ?? names[0] ?? "";
      given.add(name);
      return { name, items: cluster.keys };
    });
    return { groups, isFounded: founded !== undefined };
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

/** Beside a single group, what is left makes the second. */
function withTheRest(keys: readonly string[], clusters: readonly Cluster[]): readonly Cluster[] {
  const [only, another] = clusters;
  const rest = keys.filter((key) => !only?.keys.includes(key));
  return only && !another && rest.length > 0 ? [only, { keys: rest }] : clusters;
}

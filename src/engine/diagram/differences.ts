import { ts } from "ts-morph";
import type { FileChange } from "../api";
import type { Change } from "../pictures";
import type { Project } from "../project/project";
import {
  definitionOf,
  fingerprintOf,
  keyOf,
  membersOf,
  type OutlineMember,
  type Unit,
  unitsOf,
} from "./outline";

export interface MemberDifference extends OutlineMember {
  readonly change: Change;
}

export interface Difference {
  /** As it will be; if it is removed, as it was. */
  readonly unit: Unit;
  readonly change: Change;
  readonly members: readonly MemberDifference[];
  /** Whether its members or supertypes change, and not only the code in its bodies. */
  readonly isReshaped: boolean;
  /** The code in it that is new or different. */
  readonly code: readonly ts.Node[];
}

/** The declarations that differ between two versions of the files. */
export function differencesOf(before: Project, after: Project, files: readonly FileChange[]): Difference[] {
  const unitsIn = (project: Project, path: string): Unit[] => {
    const file = project.fileAt(path);
    return file ? unitsOf(file) : [];
  };
  const gone: Unit[] = [];
  const pairs = files.flatMap(({ path, before: text }) => {
    const old = new Map((text === undefined ? [] : unitsIn(before, path)).map((unit) => [unit.name, unit]));
    const paired = unitsIn(after, path).map((unit) => ({ unit, was: old.get(unit.name) }));
    for (const { unit } of paired) old.delete(unit.name);
    gone.push(...old.values());
    return paired;
  });
  const takeMoved = ({ name, kind }: Unit): Unit | undefined => {
    const index = gone.findIndex((unit) => unit.name === name && unit.kind === kind);
    return index < 0 ? undefined : gone.splice(index, 1)[0];
  };
  const kept = pairs.flatMap(({ unit, was = takeMoved(unit) }) => {
    if (!was) return unit.kind === "file" ? [] : uniform(unit, "new");
    return fingerprintOf(was.nodes) === fingerprintOf(unit.nodes) ? [] : compared(was, unit);
  });
  return [...kept, ...gone.filter(({ kind }) => kind !== "file").map((unit) => uniform(unit, "removed"))];
}

/** A unit of which every part has the same fate. */
export function uniform(unit: Unit, change: Exclude<Change, "changed">): Difference {
  const members = membersOf(unit).map((member) => ({ ...member, change }));
  return {
    unit,
    change,
    members,
    isReshaped: change !== "untouched",
    code: change === "new" ? unit.nodes : [],
  };
}

function compared(was: Unit, unit: Unit): Difference {
  const old = new Map(membersOf(was).map((member) => [keyOf(member), member]));
  let isReshaped = heritageText(was) !== heritageText(unit);
  const members = membersOf(unit).map((member): MemberDifference => {
    const twin = old.get(keyOf(member));
    old.delete(keyOf(member));
    isReshaped ||= twin?.text !== member.text || twin.visibility !== member.visibility;
    if (!twin) return { ...member, change: "new" };
    return {
      ...member,
      change: fingerprintOf(twin.nodes) === fingerprintOf(member.nodes) ? "untouched" : "changed",
    };
  });
  const removed = [...old.values()].map((member): MemberDifference => ({ ...member, change: "removed" }));
  const parts = members.length > 0 ? members.flatMap(({ nodes }) => nodes) : unit.nodes;
  const oldParts = members.length > 0 ? membersOf(was).flatMap(({ nodes }) => nodes) : was.nodes;
  const oldCode = new Set(oldParts.map((node) => fingerprintOf([node])));
  return {
    unit,
    change: "changed",
    members: [...members, ...removed],
    isReshaped: isReshaped || removed.length > 0,
    code: parts.filter((node) => !oldCode.has(fingerprintOf([node]))),
  };
}

export function heritageOf({ nodes }: Unit): ts.HeritageClause[] {
  return nodes
    .map(definitionOf)
    .flatMap(
      (node) => ((ts.isClassLike(node) || ts.isInterfaceDeclaration(node)) && node.heritageClauses) || [],
    );
}

function heritageText(unit: Unit): string {
  return fingerprintOf(heritageOf(unit));
}

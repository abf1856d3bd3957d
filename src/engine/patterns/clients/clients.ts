import type { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { supertypesOf, type TypeDeclaration } from "../../semantics/hierarchy";
import { contains } from "../../syntax/nodes";
import { overridingParametersOf, reasonToKeepType } from "./constraints";
import { type Holder, holdersOf } from "./holders";
import { Needs } from "./needs";

/** A holder of a type, with what it and those that it hands its value to need of it. */
export interface Client {
  readonly holder: Holder;
  /** Also those that are needed further on. */
  readonly members: ReadonlySet<string>;
  readonly touches: ReadonlySet<ts.Node>;
  readonly handsTo: ReadonlySet<Holder>;
  /** Why it must keep its type, as a sentence. */
  readonly obstacle?: string;
}

/** The clients of some types, outside those types and their supertypes. */
export function clientsOf(project: Project, origins: readonly TypeDeclaration[]): Client[] {
  const family = origins.flatMap((origin) => [origin, ...supertypesOf(project, origin)]);
  const holders = holdersOf(project, origins).filter(
    ({ declaration }) => !family.some((type) => contains(type, declaration)),
  );
  const byDeclaration = new Map<ts.Node, Holder>(holders.map((holder) => [holder.declaration, holder]));
  const needs = new Map(holders.map((holder) => [holder, new Needs(project, holder, byDeclaration)]));
  for (const [holder, need] of needs) {
    need.obstacle = reasonToKeepType(project, holder) ?? need.obstacle;
    for (const parameter of overridingParametersOf(project, holder)) {
      const overriding = byDeclaration.get(parameter);
      if (overriding) need.handsTo.add(overriding);
      else need.obstacle ??= `Its method is overridden (${project.where(parameter)}).`;
    }
  }
  return [...needs].map(([holder, { touches, handsTo, obstacle }]) => {
    const reached = new Set([holder]);
    for (const next of reached) for (const further of needs.get(next)?.handsTo ?? []) reached.add(further);
    const members = new Set([...reached].flatMap((next) => [...(needs.get(next)?.members ?? [])]));
    return { holder, members, touches, handsTo, obstacle };
  });
}

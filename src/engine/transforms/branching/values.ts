import {
  type Constant,
  constantAt,
  constantsOfType,
  distinct,
  inDeclaredOrder,
} from "../../patterns/branching/constants";
import type { Subject } from "../../patterns/branching/subject";
import type { Project } from "../../project/project";
import { valuesAssignedTo } from "../../semantics/constants";

/** Beyond this many, the values of a type that no test names share the class for unknown values. */
const mostUnnamed = { state: 8, other: 3 };

export function valuesOf(
  project: Project,
  subjects: readonly Subject[],
  isState: boolean,
): { values: Constant[]; isClosed: boolean } {
  const types = subjects.map(({ type }) => constantsOfType(project, type));
  const listed = distinct(types.flatMap((type) => type.listed));
  const isListed = types.every(({ isClosed }) => isClosed);
  const field = isState ? subjects[0]?.declaration : undefined;
  const named = distinct(
    [
      ...subjects.flatMap(({ tests }) => tests.flatMap(({ constants }) => constants)),
      ...(field ? valuesAssignedTo(project, field) : []),
    ]
      .flatMap((node) => constantAt(project, node) ?? [])
      .filter(({ value }) => !isListed || listed.some((constant) => constant.value === value)),
  );
  const unnamed = listed.filter(({ value }) => !named.some((constant) => constant.value === value));
  const takesAll = isListed && unnamed.length <= mostUnnamed[isState ? "state" : "other"];
  const values = distinct([...named, ...(takesAll ? unnamed : [])]);
  const written = subjects[0]?.type.aliasSymbol?.declarations?.[0] ?? subjects[0]?.declaration;
  return { values: isListed ? inDeclaredOrder(values, written, listed) : values, isClosed: takesAll };
}

import { ts } from "ts-morph";
import {
  type Constant,
  constantAt,
  constantsOfType,
  distinct,
  enumObjectOf,
  inDeclaredOrder,
} from "../../patterns/branching/constants";
import type { Subject } from "../../patterns/branching/subject";
import type { Project } from "../../project/project";
import { valuesAssignedTo } from "../../semantics/constants";
import { descendants } from "../../syntax/nodes";

/** Beyond this many, the values of a type that no test names share the default. */
const mostUnnamed = { state: 16, other: 8 };

export function valuesOf(
  project: Project,
  subjects: readonly Subject[],
  isState: boolean,
): { values: Constant[]; isClosed: boolean } {
  const types = subjects.map(({ type }) => constantsOfType(project, type));
  const listed = distinct(types.flatMap((type) => type.listed));
  const isListed = types.every(({ isClosed }) => isClosed);
  const field = isState ? subjects[0]?.declaration : undefined;
  const written = subjects[0]?.type.aliasSymbol?.declarations?.[0] ?? subjects[0]?.declaration;
  const mentioned = [
    ...subjects.flatMap(({ tests }) => tests.flatMap(({ constants }) => constants)),
    ...(field ? valuesAssignedTo(project, field) : []),
  ]
    .flatMap((node) => constantAt(project, node) ?? [])
    .filter(({ value }) => !isListed || listed.some((constant) => constant.value === value));
  const unnamed = listed.filter(({ value }) => !mentioned.some((constant) => constant.value === value));
  const takesAll = isListed && unnamed.length <= mostUnnamed[isState ? "state" : "other"];
  const spelled = [...mentioned, ...listed, ...constantsQueriedBy(project, written)].filter(
    ({ spelling }) => spelling,
  );
  const members = mentioned.flatMap((constant) => membersOfEnumObject(project, constant));
  const values = distinct([...mentioned, ...(takesAll ? unnamed : [])]).map((constant) => {
    const isSame = ({ value }: Constant): boolean => value === constant.value;
    const named = typeof constant.value === "number" ? spelled.find(isSame) : undefined;
    return named ?? (constant.spelling ? undefined : members.find(isSame)) ?? constant;
  });
  return { values: isListed ? inDeclaredOrder(values, written, listed) : values, isClosed: takesAll };
}

/** All members of the object from which a constant comes, if that serves as an enum. */
function membersOfEnumObject(project: Project, { spelling }: Constant): Constant[] {
  const { checker } = project;
  const isMember = spelling && "kind" in spelling && ts.isPropertyAccessExpression(spelling);
  const members = isMember ? checker.getTypeAtLocation(spelling.expression).getProperties() : [];
  return members.flatMap((member) => {
    const { listed, isClosed } = constantsOfType(project, checker.getTypeOfSymbol(member));
    const [only, another] = listed;
    return only && !another && isClosed && enumObjectOf(member)
      ? { value: only.value, spelling: member }
      : [];
  });
}

/** Those of `type Button = typeof PRIMARY | typeof WHEEL`. */
function constantsQueriedBy(project: Project, declaration: ts.Node | undefined): Constant[] {
  return (declaration ? descendants(declaration, ts.isTypeQueryNode) : []).flatMap(({ exprName }) =>
    ts.isIdentifier(exprName) ? (constantAt(project, exprName) ?? []) : [],
  );
}

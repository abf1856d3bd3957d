import { pascalCase, split } from "change-case";
import { ts } from "ts-morph";
import { memoized } from "../../memoized";
import { basename, dirname, isInside, isSourcePath, join, withoutExtension } from "../../project/paths";
import type { Project } from "../../project/project";
import {
  type ClassNode,
  isConcrete,
  supertypesOf,
  type TypeDeclaration,
  typeDeclarationAt,
} from "../../semantics/hierarchy";
import { inSourceOrder } from "../../semantics/references";
import { constructSignaturesOf } from "../../semantics/signatures";
import { subjectName } from "../../semantics/symbols";
import { pathOf } from "../../syntax/nodes";
import { findImplementations } from "../implementations";
import { distinctNames, layerPrefixOf, nounOf, qualifierOf } from "./names";

/** Classes that belong together, at most one for each product type. */
export interface Family {
  readonly name: string;
  readonly members: ReadonlyMap<TypeDeclaration, ClassNode>;
}

interface Member {
  readonly node: ClassNode;
  readonly type: TypeDeclaration;
}

/** Names the family of one of the members. */
type Labelling = (member: Member, all: readonly Member[]) => string;

const byName: Labelling = ({ node, type }) => qualifierOf(subjectName(node), nounOf(type));

const distinctNamesAmong = memoized((all: readonly Member[]): Map<Member, string | undefined> => {
  const named = [...new Set(all.map(({ type }) => type))].flatMap((type) => {
    const members = all.filter((member) => member.type === type);
    const names = distinctNames(
      members.map(({ node }) => node),
      nounOf(type),
    );
    return members.map((member, index) => [member, names[index]] as const);
  });
  return new Map(named);
});

const segmentsOf = memoized((node: ClassNode): string[] => withoutExtension(pathOf(node)).split("/"));

const labellings: readonly Labelling[] = [
  byName,
  (member, all) => distinctNamesAmong(all).get(member) ?? "",
  ({ node }) => pascalCase(basename(dirname(pathOf(node)))),
  ({ node }, all) =>
    pascalCase(
      segmentsOf(node).find((part, index) => all.some((other) => segmentsOf(other.node)[index] !== part)) ??
        "",
    ),
  ({ node }) => split(subjectName(node))[0] ?? "",
];

/** The families that the implementations' names or folders suggest: whichever reading completes the most. */
export function detectFamilies(project: Project, types: readonly TypeDeclaration[]): Family[] {
  const members = types.flatMap((type) => membersOf(project, type));
  const readings = labellings.map((labelling) => familiesBy(labelling, members));
  const completed = (families: readonly Family[]): number =>
    families.filter((family) => isComplete(family, types)).length;
  const best = readings.reduce((a, b) => (completed(b) > completed(a) ? b : a));
  // `IndianSmartLight` is a variant within the Indian family, and not a family that lacks the other products.
  const isVariant = (family: Family): boolean =>
    !isComplete(family, types) &&
    best.some((other) => isComplete(other, types) && family.name.includes(other.name));
  const isDouble = (family: Family): boolean =>
    !isComplete(family, types) && /^(Mock|Fake|Stub|Dummy|Null|No[oO]p|Test)$/.test(family.name);
  // One class is no family if the others extend it, or if it would lack several products that the others have.
  const isLone = ([only, another]: readonly ClassNode[]): boolean =>
    !another &&
    completed(best) > 1 &&
    (types.length > 2 || members.some(({ node }) => !!only && supertypesOf(project, node).includes(only)));
  return best.filter(
    (family) =>
      !isVariant(family) &&
      !isDouble(family) &&
      (isComplete(family, types) || !isLone([...family.members.values()])),
  );
}

export function isComplete({ members }: Family, types: readonly TypeDeclaration[]): boolean {
  return types.every((type) => members.has(type));
}

/** The other types whose implementations fall into the same families, each with the number of families that have both. */
export function siblingProductsOf(
  project: Project,
  type: TypeDeclaration,
): { type: TypeDeclaration; shared: number }[] {
  return project.rememberFor("sibling products", type, () => {
    const ofType = membersOf(project, type);
    const related = new Set([type, ...ofType.flatMap(({ node }) => supertypesOf(project, node))]);
    const candidates = [
      ...new Set(neighboursOf(project, ofType).flatMap((node) => supertypesOf(project, node))),
    ]
      .filter(
        (other) =>
          !related.has(other) && project.isEditable(other) && !supertypesOf(project, other).includes(type),
      )
      .filter((other) => subjectName(other).endsWith("Factory") === subjectName(type).endsWith("Factory"))
      .filter((other) => layerPrefixOf(subjectName(other)) === layerPrefixOf(subjectName(type)))
      .map((other) => {
        const members = membersOf(project, other);
        const shared = detectFamilies(project, [type, other]).filter(
          ({ members: both }) => both.size === 2,
        ).length;
        const isNamedAlike = members.every((member) =>
          ofType.some((one) => byName(one, ofType) === byName(member, members)),
        );
        // Among many implementations, a few names match by chance.
        const isMostlyAlike = shared > 1 && shared * 2 >= Math.max(ofType.length, members.length);
        const isPartOfIt = isNamedAlike && shared * 3 >= ofType.length;
        return { type: other, members, shared: isMostlyAlike || isPartOfIt ? shared : 0 };
      })
      .filter(({ shared }) => shared > 0)
      .sort(
        (a, b) =>
          b.shared - a.shared ||
          Number(ts.isClassLike(a.type)) - Number(ts.isClassLike(b.type)) ||
          a.members.length - b.members.length,
      );
    const taken = new Set(ofType.map(({ node }) => node));
    return candidates
      .filter(
        ({ members }) =>
          !members.some(({ node }) => taken.has(node)) && members.every(({ node }) => taken.add(node)),
      )
      .sort((a, b) => inSourceOrder(a.type, b.type));
  });
}

/** Whether the class is built around another implementation, as a cache or a logging wrapper is. */
export function wrapsItsOwnKind(project: Project, node: ClassNode, type: TypeDeclaration): boolean {
  return constructSignaturesOf(project, node).some(({ parameters }) =>
    parameters.some(({ valueDeclaration }) => {
      const written = (valueDeclaration as ts.ParameterDeclaration | undefined)?.type;
      const element = written && ts.isArrayTypeNode(written) ? written.elementType : written;
      return (
        element && ts.isTypeReferenceNode(element) && typeDeclarationAt(project, element.typeName) === type
      );
    }),
  );
}

export function takeSameArguments(project: Project, classes: readonly ClassNode[]): boolean {
  const { checker } = project;
  const typesOf = (node: ClassNode): string =>
    (constructSignaturesOf(project, node)[0]?.parameters ?? [])
      .map((parameter) => checker.typeToString(checker.getTypeOfSymbol(parameter)))
      .join();
  return new Set(classes.map(typesOf)).size === 1;
}

/** Without wrappers, which fit any family. */
function membersOf(project: Project, type: TypeDeclaration): Member[] {
  return findImplementations(project, type)
    .products.filter((node) => node !== type && !wrapsItsOwnKind(project, node, type))
    .map((node) => ({ node, type }));
}

function familiesBy(labelling: Labelling, members: readonly Member[]): Family[] {
  const groups = new Map<string, { name: string; members: Member[] }>();
  for (const member of members) {
    const name = labelling(member, members);
    const group = groups.get(name.toLowerCase()) ?? { name, members: [] };
    group.members.push(member);
    if (/^\p{L}/u.test(name)) groups.set(name.toLowerCase(), group);
  }
  return [...groups.values()]
    .map(({ name, members: grouped }) => ({
      name,
      count: grouped.length,
      members: new Map(grouped.map(({ node, type }) => [type, node])),
    }))
    .filter(({ count, members: byType }) => count === byType.size);
}

/** The classes that share a folder with a member, or the word that sets it apart. */
function neighboursOf(project: Project, members: readonly Member[]): ClassNode[] {
  const words = new Set(members.flatMap((member) => split(byName(member, members))[0] ?? []));
  const folders = [...new Set(members.map(({ node }) => dirname(pathOf(node))))];
  const isOwnFolder = (folder: string): boolean =>
    !folders.some((other) => other !== folder && isInside(other, folder));
  const paths = folders.flatMap((folder) =>
    folders.length > 1 && isOwnFolder(folder) ? pathsIn(project, folder) : [],
  );
  const files = new Set([
    ...members.map(({ node }) => node.getSourceFile()),
    ...paths.flatMap((path) => project.fileAt(path) ?? []),
  ]);
  const classesIn = ({ statements }: ts.SourceFile): ClassNode[] =>
    statements.filter(ts.isClassDeclaration).filter(isConcrete);
  return [
    ...[...files].flatMap(classesIn),
    ...[...words].flatMap((word) =>
      project
        .filesWhere((text) => text.includes(word) && text.includes("class"))
        .flatMap(classesIn)
        .filter((node) => split(subjectName(node)).includes(word)),
    ),
  ];
}

function pathsIn({ workspace }: Project, folder: string): string[] {
  return workspace.store
    .entries(folder)
    .map(({ name }) => join(folder, name))
    .filter(isSourcePath);
}

// The options that say which products and families a factory is for.
import { ts } from "ts-morph";
import type { Draft } from "../codegen/edits/draft";
import { UsageError } from "../errors";
import {
  findImplementations,
  obstacleToConstructing,
  optionTextOf,
  requireImplementations,
} from "../patterns/implementations";
import { detectFamilies, type Family, isComplete, siblingProductsOf } from "../patterns/products/families";
import type { FamilyGrid, Named } from "../pictures";
import type { Project } from "../project/project";
import {
  type ClassNode,
  isConcrete,
  isImplementationOf,
  supertypesOf,
  type TypeDeclaration,
} from "../semantics/hierarchy";
import { subjectName } from "../semantics/symbols";
import { typeNamed } from "../semantics/targets";
import { isMemberName, listed, upperFirst } from "../syntax/names";
import { placeOf, refuse } from "../syntax/nodes";
import { type Group, type OptionContext, type OptionSpec, parseGroups } from "./options";

export interface FamilyOptions {
  readonly products: readonly string[];
  readonly family: readonly string[];
  readonly name: string;
  readonly file: string;
}

export interface ProductMatrix {
  readonly types: readonly TypeDeclaration[];
  readonly families: readonly Family[];
  readonly classes: readonly ClassNode[];
  /** The products that no family has a class for. */
  readonly dropped: readonly TypeDeclaration[];
}

type Context = OptionContext<TypeDeclaration, FamilyOptions>;
type ListSpec = OptionSpec<TypeDeclaration, FamilyOptions, readonly string[]>;

/** `leastShared` is how many families must have a sibling for it to be proposed, while any sibling has that many. */
export function productsOption(title: string, leastShared: number): ListSpec {
  const textsOf = (project: Project, types: readonly TypeDeclaration[]): string[] =>
    types.map((type) => optionTextOf(project, type, types));
  return {
    kind: "list",
    title,
    description: "The interfaces that each family implements. The target is always one of them.",
    default: "the interfaces whose implementations are named or filed alike",
    candidates: ({ project, target }) =>
      textsOf(project, [target, ...siblingProductsOf(project, target).map(({ type }) => type)]).map(
        (value) => ({
          value,
        }),
      ),
    suggest({ project, target }) {
      const siblings = siblingProductsOf(project, target);
      const sure = siblings.filter(({ shared }) => shared >= leastShared);
      return textsOf(project, [target, ...(sure.length > 0 ? sure : siblings).map(({ type }) => type)]);
    },
    check: (products, { project, target }) => void typesNamed(project, target, products),
  };
}

/** `propose` picks among the families that were detected. */
export function familyOption(
  title: string,
  check: (matrix: ProductMatrix, target: TypeDeclaration) => void,
  propose: (families: Family[], types: readonly TypeDeclaration[]) => Family[] = (families) => families,
): ListSpec {
  const classesOf = ({ project, target, options }: Context): { node: ClassNode; type: TypeDeclaration }[] =>
    typesNamed(project, target, options.products).flatMap((type) =>
      findImplementations(project, type).products.map((node) => ({ node, type })),
    );
  const textOf = (context: Context, node: ClassNode): string =>
    optionTextOf(
      context.project,
      node,
      classesOf(context).map((product) => product.node),
    );
  return {
    kind: "groups",
    title,
    description:
      "A family and its classes, as `Name=A,B`. Two or more replace what was detected; a single one is added to the complete ones.",
    hint: "The classes that belong together.",
    default: "from the classes' names or folders",
    candidates: (context) =>
      classesOf(context).map(({ node, type }) => ({
        value: textOf(context, node),
        detail: subjectName(type),
      })),
    suggest(context) {
      const { project, target, options } = context;
      const types = typesNamed(project, target, options.products);
      return propose(detectFamilies(project, types), types).map(
        ({ name, members }) =>
          `${name}=${[...members.values()].map((node) => textOf(context, node)).join(",")}`,
      );
    },
    check: (family, context) =>
      check(productMatrixOf({ ...context, options: { ...context.options, family } }), context.target),
  };
}

export function productMatrixOf({ project, target, options }: Context): ProductMatrix {
  const types = typesNamed(project, target, options.products);
  const groups = parseGroups(options.family);
  // A class that fits none of the products brings its own interface along.
  for (const node of groups.flatMap(({ items }) => items).map((text) => classNamed(project, types, text))) {
    const supertypes = supertypesOf(project, node).filter((type) => project.isEditable(type));
    const fits = (type: TypeDeclaration): boolean =>
      supertypes.includes(type) || (!ts.isClassLike(type) && isImplementationOf(project, node, type));
    if (types.some(fits)) continue;
    types.push(
      supertypes.find(ts.isInterfaceDeclaration) ??
        supertypes[0] ??
        refuse(node, `\`${subjectName(node)}\` implements none of ${listed(types.map(subjectName))}.`),
    );
  }
  const given = groups.map((group) => familyOf(project, types, group));
  const used = given.flatMap(({ members }) => [...members.values()]);
  const further = (given.length === 1 ? detectFamilies(project, types) : []).filter(
    (family) =>
      isComplete(family, types) &&
      family.name !== given[0]?.name &&
      ![...family.members.values()].some((node) => used.includes(node)),
  );
  const families = [...given, ...further];
  const twin = families.find(({ name }, index) => families.findIndex((other) => other.name === name) < index);
  if (twin) throw new UsageError(`The family \`${twin.name}\` is given twice.`);
  if (families.length === 0) {
    for (const type of types) requireImplementations(project, type);
    refuse(
      target,
      "Neither the classes' names nor their folders show families. Name each as `--family Name=A,B`.",
    );
  }
  // Families that are given by hand also overrule a sibling that was only proposed.
  const proposed = siblingProductsOf(project, target).map(({ type }) => type);
  const served = types.filter(
    (type) => !proposed.includes(type) || families.some(({ members }) => members.has(type)),
  );
  return {
    types: served.length > 1 ? served : types,
    dropped: served.length > 1 ? types.filter((type) => !served.includes(type)) : [],
    families,
    classes: [...new Set(families.flatMap(({ members }) => [...members.values()]))],
  };
}

export function familyGridOf(context: Context): FamilyGrid | undefined {
  if (!Object.hasOwn(context.options, "family")) return undefined;
  const { types, families } = productMatrixOf(context);
  const named = (node: TypeDeclaration): Named => ({ name: subjectName(node), link: placeOf(node) });
  return {
    kind: "families",
    products: types.map(named),
    families: families.map(({ name, members }) => ({
      name,
      cells: types.map((type) => members.get(type)).map((node) => (node ? named(node) : null)),
    })),
  };
}

export function familyOf(
  project: Project,
  types: readonly TypeDeclaration[],
  { name, items }: Group,
): Family {
  if (!isMemberName(name)) throw new UsageError(`\`${name}\` is not a valid name for a family.`);
  const members = new Map<TypeDeclaration, ClassNode>();
  for (const text of items) {
    const node = classNamed(project, types, text);
    const declared = types.filter((type) => supertypesOf(project, node).includes(type));
    const fitting =
      declared.length > 0 ? declared : types.filter((type) => isImplementationOf(project, node, type));
    const [first] = fitting;
    if (!first)
      refuse(node, `\`${subjectName(node)}\` implements none of ${listed(types.map(subjectName))}.`);
    const free = fitting.filter((type) => !members.has(type));
    if (free.length === 0)
      refuse(
        node,
        `The family \`${name}\` has two classes for \`${subjectName(first)}\`: ${listed([members.get(first) ?? node, node].map(subjectName))}.`,
      );
    const obstacle = obstacleToConstructing(project, node, first);
    if (obstacle) refuse(node, `A factory cannot construct \`${subjectName(node)}\`: ${obstacle}.`);
    for (const type of declared.length > 0 ? free : free.slice(0, 1)) members.set(type, node);
  }
  return { name: upperFirst(name), members };
}

/** "The family `British` has no `AirCon`." for each that lacks a product. */
export function incompleteFamiliesOf({
  types,
  families,
}: Pick<ProductMatrix, "types" | "families">): string[] {
  return families
    .filter((family) => !isComplete(family, types))
    .map(
      ({ name, members }) =>
        `The family \`${name}\` has no ${listed(types.filter((type) => !members.has(type)).map(subjectName)).replace(" and `", " and no `")}.`,
    );
}

/** Tells of the implementations and the products that are in no family. */
export function noteLeftOut(draft: Draft, { types, classes, dropped }: ProductMatrix): void {
  const all = types.flatMap((type) => findImplementations(draft.project, type).products);
  const loose = [...dropped, ...all.filter((node) => !classes.includes(node) && !types.includes(node))];
  if (loose.length > 0) draft.note(`In no family: ${listed(loose.map(subjectName))}.`);
}

function typesNamed(project: Project, target: TypeDeclaration, texts: readonly string[]): TypeDeclaration[] {
  const known = (text: string): TypeDeclaration | undefined =>
    [target, ...siblingProductsOf(project, target).map(({ type }) => type)].find(
      (type) => subjectName(type) === text,
    );
  const types = texts.map((text) => known(text) ?? typeNamed(project, text, target));
  return [...new Set(types.includes(target) ? types : [target, ...types])];
}

function classNamed(project: Project, types: readonly TypeDeclaration[], text: string): ClassNode {
  const known = new Set(
    types
      .flatMap((type) => findImplementations(project, type).products)
      .filter((node) => subjectName(node) === text),
  );
  const [only] = known;
  const node = only && known.size === 1 ? only : typeNamed(project, text, types[0] as TypeDeclaration);
  if (!isConcrete(node)) refuse(node, `\`${text}\` is not a concrete class.`);
  return node;
}

import { camelCase } from "change-case";
import { ts } from "ts-morph";
import { type Destination, destinationAt } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { defaultPathFor } from "../../engine/codegen/edits/file-names";
import { addHeritage } from "../../engine/codegen/edits/members";
import { wordsOf } from "../../engine/codegen/signatures/names";
import { angled } from "../../engine/codegen/signatures/type-parameters";
import { commonEnding, layerPrefixOf } from "../../engine/patterns/products/names";
import { dirname } from "../../engine/project/paths";
import type { Project } from "../../engine/project/project";
import { baseClassOf, type ClassNode, directSubtypesOf, extendsOf } from "../../engine/semantics/hierarchy";
import { publishingEntryOf } from "../../engine/semantics/publication";
import { inSourceOrder, isImportOrAlias, qualified, referencesTo } from "../../engine/semantics/references";
import { subjectName } from "../../engine/semantics/symbols";
import { returnedTypeOf } from "../../engine/semantics/type-flow";
import { isErased } from "../../engine/syntax/identifiers";
import { upperFirst } from "../../engine/syntax/names";
import { hasModifier, isInJavaScript, nameText, pathOf } from "../../engine/syntax/nodes";
import { needsOwnFile, nodesOf } from "../../engine/transforms/branching/helpers";
import { constructorOf } from "../../engine/transforms/constructors/fields";
import { startBodyWith } from "../../engine/transforms/constructors/prologue";
import { areSameTypes, widest } from "./shared-types";
import type { Method, Methods } from "./siblings";
import type { Skeleton } from "./skeleton";

/** The classes' own base, if it can take the template without a change for any other class. */
export function reusableBase(project: Project, skeleton: Skeleton): ClassNode | undefined {
  const { methods, steps, hooks } = skeleton;
  const [first] = methods;
  const base = baseClassOf(project, first.parent);
  if (
    !base ||
    !project.isEditable(base) ||
    base.getSourceFile().isDeclarationFile ||
    publishingEntryOf(project, base)
  )
    return undefined;
  const namesOf = (nodes: readonly ts.Node[] = []): string =>
    nodes.map((node) => nameText(node) ?? node.getText()).join();
  const passesTypesOn = methods.every(({ parent }) =>
    [extendsOf(parent)?.typeArguments, parent.typeParameters].every(
      (declared) => namesOf(declared) === namesOf(base.typeParameters),
    ),
  );
  const types = [
    ...hooks
      .flatMap(({ inputs, outputs }) => [...inputs, ...outputs])
      .map((variable) => widest(project, variable.types)),
    ...first.parameters.map((parameter, index) =>
      methods.map(({ parameters }) => project.checker.getTypeAtLocation(parameters[index] ?? parameter)),
    ),
    methods.map((method) => returnedTypeOf(project, method)),
  ];
  const isOnlyExtended = referencesTo(project, base).every(
    (name) =>
      isErased(name) ||
      isImportOrAlias(project, name) ||
      ts.isExpressionWithTypeArguments(qualified(name).parent),
  );
  const fits =
    passesTypesOn &&
    (isInJavaScript(base) || types.every((type) => areSameTypes(project, type))) &&
    (hasModifier(base, ts.SyntaxKind.AbstractKeyword) || (isOnlyExtended && ts.isClassDeclaration(base))) &&
    directSubtypesOf(project, base).every((subtype) => methods.some(({ parent }) => parent === subtype)) &&
    !base.members.some(
      (member) => nameText(member) === nameText(first) && !hasModifier(member, ts.SyntaxKind.AbstractKeyword),
    ) &&
    !steps.some(({ parts }) => parts[0]?.some(({ kind }) => kind === ts.SyntaxKind.SuperKeyword)) &&
    (pathOf(base) === pathOf(first) || !usesItsFile(project, skeleton));
  return fits ? base : undefined;
}

/**
 * The base goes into the file of a class if all share that, or if it declares what the base needs. A new file would
 * have to import from it, and the two would load each other.
 */
export function defaultBasePath(project: Project, skeleton: Skeleton, name: string): string {
  const { methods } = skeleton;
  const [first] = methods;
  const base = baseClassOf(project, first.parent);
  const home = methods.find(
    (method, index) =>
      methods.every((other) => pathOf(other) === pathOf(method)) ||
      (base && pathOf(base) === pathOf(method)) ||
      usesItsFile(project, skeleton, index),
  );
  const [outermost = first] = methods.toSorted(
    (a, b) => dirname(pathOf(a)).length - dirname(pathOf(b)).length,
  );
  return defaultPathFor(project, (home ?? outermost).parent, name, {
    named: [],
    moved: [first],
    staysInFile: !!home,
  });
}

/** In a file that is there, the base goes above the first of the classes. */
export function destinationOf(project: Project, methods: Methods, file: string): Destination {
  const [near = methods[0]] = methods.filter((method) => pathOf(method) === file).sort(inSourceOrder);
  return destinationAt(
    project,
    file,
    near.parent,
    methods.some((method) => pathOf(method) !== file) || undefined,
  );
}

function usesItsFile(project: Project, { steps, members, methods }: Skeleton, index = 0): boolean {
  const pulledUp = members
    .filter(({ isPulledUp }) => isPulledUp)
    .flatMap(({ declarations }) => declarations[index] ?? []);
  const nodes = [
    ...steps.flatMap(({ parts }) => parts[index] ?? []),
    ...[...pulledUp, ...(methods[index]?.parameters ?? [])].flatMap(nodesOf),
  ];
  return needsOwnFile(project, nodes, []);
}

/** `BaseAccountService` for `SqlServerAccountService` and `OracleAccountService`. */
export function baseNamesFor({ methods }: Skeleton): string[] {
  const names = methods.map(({ parent }) => subjectName(parent));
  const [first = [], ...others] = names.map(wordsOf);
  const start = first.filter((_, index) =>
    others.every((words) => words.slice(0, index + 1).join() === first.slice(0, index + 1).join()),
  );
  const supertypeOf = ({ parent }: Method): string =>
    parent.heritageClauses
      ?.at(-1)
      ?.types[0]?.expression.getText()
      .replace(/^.*\.|^I(?=\p{Lu}\p{Ll})/u, "") ?? "";
  const supertype = methods.every((method) => supertypeOf(method) === supertypeOf(methods[0]))
    ? supertypeOf(methods[0])
    : "";
  const stem = upperFirst(
    commonEnding(names.map(withSingulars)) ||
      supertype ||
      start.join("") ||
      (nameText(methods[0]) ?? "").replace(/^_+/, ""),
  );
  const base =
    extendsOf(methods[0].parent)
      ?.expression.getText()
      .replace(/^.*\.|^(Abstract|Base)(?=\p{Lu})/u, "") ?? "";
  // A subclass of `UpdateOperation` is no `BaseOperation`.
  if (base !== stem && base.endsWith(stem))
    return [`${base}Template`, `${upperFirst(camelCase(nameText(methods[0]) ?? ""))}${base}`];
  const [prefix = "", other] = new Set(names.map(layerPrefixOf));
  const noun = stem.slice(layerPrefixOf(stem).length);
  return [`Base${noun}`, `Abstract${noun}`, `${noun}Template`].map(
    (name) => (other === undefined ? prefix : "") + name,
  );
}

/** `CreateIndexesOperation` ends as `DropIndexOperation` does. */
function withSingulars(name: string, _: number, all: readonly string[]): string {
  const words = all.flatMap(wordsOf);
  const singularOf = (word: string): string =>
    [word.replace(/s$/, ""), word.replace(/es$/, "")].find((stem) => words.includes(stem)) ?? word;
  return wordsOf(name).map(singularOf).join("");
}

/** Puts the new base between a class and the one that it had, if any. */
export function rebase(draft: Draft, host: ClassNode, base: string, typeArguments: readonly string[]): void {
  const old = extendsOf(host);
  // Type arguments that stay as they are keep their comments.
  const isSame = old?.typeArguments?.map((argument) => argument.getText()).join() === typeArguments.join();
  if (old)
    return void (isSame
      ? draft.replace(old.expression, base)
      : draft.replace(old, base + angled(typeArguments)));
  addHeritage(draft, host, "extends", base + angled(typeArguments));
  const owner = constructorOf(host);
  if (owner) startBodyWith(draft, owner, ["super();"]);
}

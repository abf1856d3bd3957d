import type { ts } from "ts-morph";
import { addDeclarations, declare } from "../../engine/codegen/edits/declarations";
import type { Destination } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { refer } from "../../engine/codegen/imports/refer";
import { nounOf as keyNounOf } from "../../engine/patterns/branching/branchings";
import { implementedTypeAtCursor, isOnProductType } from "../../engine/patterns/implementations";
import { type Family, isComplete } from "../../engine/patterns/products/families";
import { commonEnding, nounOf } from "../../engine/patterns/products/names";
import type { Project } from "../../engine/project/project";
import { supertypesOf, type TypeDeclaration } from "../../engine/semantics/hierarchy";
import { subjectName } from "../../engine/semantics/symbols";
import { factoryFileOption, nameOption } from "../../engine/session/declaration-options";
import {
  familyGridOf,
  familyOption,
  type FamilyOptions,
  incompleteFamiliesOf,
  noteLeftOut,
  type ProductMatrix,
  productMatrixOf,
  productsOption,
} from "../../engine/session/family-options";
import { defineRefactoring } from "../../engine/session/refactoring";
import { codeOf } from "../../engine/syntax/code";
import { freeName, lowerFirst, upperFirst } from "../../engine/syntax/names";
import { refuse } from "../../engine/syntax/nodes";
import { commonMethod, creationMethod } from "../../engine/transforms/products/family-factory";
import {
  declareFree,
  factoryDestination,
  nameNearestFirst,
} from "../../engine/transforms/products/placement";
import {
  type NewFactory,
  requireEnough,
  requireLoaded,
  rewriteFamilySites,
} from "../../engine/transforms/products/sites";
import { callInPlaceOf } from "../../engine/transforms/rewrite-sites";
import { type FamilyChoice, familyChoicesOf, nodesOf, redundantAnnotationOf } from "./branches";
import { mergeBranches, type Names } from "./merge";
import { homeOf, repeatedSelections, selectionData } from "./shared-choice";

export const abstractFactory = defineRefactoring<TypeDeclaration, FamilyOptions>({
  id: "abstract-factory",
  title: "Generate Abstract Factory",
  kind: "extract",
  summary: "Gives each family of products one factory, so that families are never mixed.",
  offeredAt: isOnProductType,
  findTarget: implementedTypeAtCursor,
  options: {
    products: productsOption("Products", 2),
    family: familyOption(
      "Families",
      (matrix, target) => {
        if (matrix.types.length < 2) {
          refuse(
            target,
            `No other interface has implementations that match those of \`${subjectName(target)}\`. Name the products, or use keyed-factory for a single one.`,
            "keyed-factory",
          );
        }
        const lacks = incompleteFamiliesOf(matrix);
        if (lacks.length > 0)
          refuse(
            target,
            `${lacks.slice(0, 5).join(" ")}${lacks.length > 5 ? ` ${lacks.length - 5} more lack a product.` : ""} Add what is missing, or correct the products or the families.`,
          );
      },
      withoutStrays,
    ),
    name: nameOption(
      {
        title: "Interface name",
        description: "The name of the factories' interface.",
        default: "from what the products have in common",
      },
      (context) =>
        [
          ...commonNouns(context.project, productMatrixOf(context).types),
          `${nounOf(context.target)}Family`,
        ].map((noun) => `${noun}Factory`),
    ),
    file: factoryFileOption(
      "Where the factories go: a new file, or that of the interface or a product.",
      (context) => productMatrixOf(context).classes,
    ),
  },
  picture: familyGridOf,
  plan(target, options, draft) {
    const matrix = productMatrixOf({ project: draft.project, target, options });
    const destination = factoryDestination(draft.project, options.file, target, matrix.classes);
    nameNearestFirst(draft, matrix.classes, destination);
    const factory = { destination, classes: matrix.classes };
    const names = addFactories(draft, matrix, options.name, destination);
    noteLeftOut(draft, matrix);

    const merged = mergeChoices(draft, factory, familyChoicesOf(draft.project, matrix), names, options.name);
    rewriteFamilySites(
      draft,
      factory,
      matrix.families,
      (site, family, type) =>
        draft.apply(
          site.getSourceFile(),
          callInPlaceOf(site, `${names.instanceAt(family, site)}.${names.methodFor(type)}`),
        ),
      merged.flatMap(nodesOf),
    );
  },
});

/** Where nearly all families are whole, the rest are classes that only happen to have the type. */
function withoutStrays(families: Family[], types: readonly TypeDeclaration[]): Family[] {
  const complete = families.filter((family) => isComplete(family, types));
  return complete.length >= 3 * (families.length - complete.length) ? complete : families;
}

/** Adds the interface, and for each family a class and its instance. */
function addFactories(
  draft: Draft,
  { types, families, classes }: ProductMatrix,
  name: string,
  destination: Destination,
): Names {
  const contract = declare(draft, destination, name, "type");
  const methodNames: string[] = [];
  for (const type of types)
    methodNames.push(freeName(`create${nounOf(type)}`, (other) => methodNames.includes(other)));
  const methodFor = (type: TypeDeclaration): string => methodNames[types.indexOf(type)] ?? "";

  const factories = families.map((family) => {
    const preferredNames = [`${family.name}Factory`, family.name + name];
    const className = declareFree(draft, destination, preferredNames, "value", classes.map(subjectName)).name;
    return { family, className, instance: declareFree(draft, destination, [lowerFirst(className)]) };
  });
  const methodsByType = types.map((type) => {
    const products = families.flatMap(({ members }) => members.get(type) ?? []);
    return new Map(
      products.map((node) => [creationMethod(draft, node, type, methodFor(type), destination), node]),
    );
  });
  const common = methodsByType.map((methods) => commonMethod(draft.project, methods));
  const classCodes = factories.map(({ className, instance }, index) => {
    const methods = methodsByType.flatMap((ofType) => [...ofType.keys()][index] ?? []);
    const isAlike = methods.every(
      ({ signatures }, at) => signatures.join() === common[at]?.signatures.join(),
    );
    const data = {
      name: className,
      interfaceName: name,
      relation: "implements",
      instance: instance.name,
      instanceType: isAlike ? name : className,
      methods,
    };
    return draft.render("abstract-factory/family", data, destination);
  });
  const interfaceCode = draft.render("abstract-factory/interface", { name, methods: common }, destination);
  addDeclarations(draft, destination, [interfaceCode, ...classCodes].filter(Boolean).join("\n\n"));
  return {
    interfaceAt: (at) => refer(draft, contract, at),
    instanceAt: (family, at) => refer(draft, factories[families.indexOf(family)]?.instance ?? contract, at),
    methodFor,
  };
}

/** Gives those that were merged. A choice that several places make gets a function. */
function mergeChoices(
  draft: Draft,
  factory: NewFactory,
  choices: readonly FamilyChoice[],
  names: Names,
  interfaceName: string,
): FamilyChoice[] {
  const repeated = repeatedSelections(draft.project, choices);
  const shared = repeated.flatMap((selections) => {
    const [first] = selections;
    const [read] = first.reads;
    const destination = homeOf(draft.project, selections) ?? factory.destination;
    const stem = lowerFirst(interfaceName);
    const preferredNames = read
      ? [`${stem}For`, `${stem}For${upperFirst(keyNounOf(read.getText()))}`]
      : [`current${interfaceName}`];
    const picker = declareFree(draft, destination, [...preferredNames, `choose${interfaceName}`]);
    const done = selections.filter(({ choice, reads: [argument] }) =>
      tryMerge(
        draft,
        factory,
        choice,
        names,
        (at) => `${refer(draft, picker, at)}(${argument ? codeOf(argument) : ""})`,
      ),
    );
    if (done.length === 0) return [];
    const data = selectionData(draft, first, (family) => names.instanceAt(family, destination), destination);
    const code = draft.render(
      "abstract-factory/choice",
      { ...data, name: picker.name, interfaceName: names.interfaceAt(destination) },
      destination,
    );
    addDeclarations(draft, destination, code, destination === factory.destination ? "after" : "before");
    return done.map(({ choice }) => choice);
  });
  const single = choices.filter((choice) => !repeated.flat().some((other) => other.choice === choice));
  return [...shared, ...single.filter((choice) => tryMerge(draft, factory, choice, names))];
}

/** Branches that cannot be merged get a note, and their sites are then rewritten one by one. */
function tryMerge(
  draft: Draft,
  factory: NewFactory,
  choice: FamilyChoice,
  names: Names,
  callAt?: (at: ts.Node) => string,
): boolean {
  const start = nodesOf(choice)[0] as ts.Node;
  const sites = [...choice.versions.values()].flatMap((version) => version.sites);
  const merge = (): void => {
    for (const { site, type } of sites) {
      requireLoaded(draft, factory, site);
      if (!redundantAnnotationOf(site)) requireEnough(draft, site, type);
    }
    mergeBranches(draft, choice, names, callAt?.(start));
  };
  if (sites.some(({ site }) => draft.constraints.declined.has(site))) return false;
  const reason = draft.constraints.sitesToLeave.get(start) ?? draft.tentatively(merge)?.message;
  if (reason !== undefined) {
    draft.note(`The branches at ${draft.project.where(start)} are not merged. ${reason}`);
    return false;
  }
  draft.attempts.push({ site: start, changesType: true });
  for (const { site } of sites) draft.countOptional(site);
  return true;
}

/** What all the products are: a supertype that they share, or the word that their names end in. */
function commonNouns(project: Project, types: readonly TypeDeclaration[]): string[] {
  const [first = [], ...others] = types.map((type) =>
    supertypesOf(project, type).filter((supertype) => project.isEditable(supertype)),
  );
  const shared = first.filter((type) => others.every((other) => other.includes(type))).map(nounOf);
  const pair = types.length === 2 ? types.map(nounOf).join("") : "";
  return [...shared, commonEnding(types.map(nounOf)), pair.length <= 16 ? pair : ""].filter(Boolean);
}

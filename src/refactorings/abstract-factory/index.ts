import type { ts } from "ts-morph";
import { addDeclarations, declare, isNameTaken } from "../../engine/codegen/edits/declarations";
import { refer } from "../../engine/codegen/imports/refer";
import { implementedTypeAtCursor, isOnProductType } from "../../engine/patterns/implementations";
import type { Family } from "../../engine/patterns/products/families";
import { commonEnding, nounOf } from "../../engine/patterns/products/names";
import type { Project } from "../../engine/project/project";
import { supertypesOf, type TypeDeclaration } from "../../engine/semantics/hierarchy";
import { subjectName } from "../../engine/semantics/symbols";
import { type FamilyFactoryOptions, familyFileOption } from "../../engine/session/family-file-option";
import {
  familyOption,
  gapsOf,
  noteLeftOut,
  productMatrixOf,
  productsOption,
} from "../../engine/session/family-options";
import { defineRefactoring } from "../../engine/session/refactoring";
import { freeName, lowerFirst, requireDeclarationName } from "../../engine/syntax/names";
import { refuse } from "../../engine/syntax/nodes";
import {
  commonMethod,
  creationMethod,
  type CreationMethod,
} from "../../engine/transforms/products/family-factory";
import { declareFree, factoryDestination } from "../../engine/transforms/products/placement";
import { requireEnough, requireLoaded, rewriteProductSites } from "../../engine/transforms/products/sites";
import { callInPlaceOf } from "../../engine/transforms/sites/sites";
import { familyChoicesOf, nodesOf, ownAnnotationOf } from "./branches";
import { mergeBranches, type Names } from "./merge";

export const abstractFactory = defineRefactoring<TypeDeclaration, FamilyFactoryOptions>({
  id: "abstract-factory",
  title: "Generate Abstract Factory",
  kind: "extract",
  summary: "Gives each family of products one factory, so that families are never mixed.",
  offeredAt: isOnProductType,
  findTarget: implementedTypeAtCursor,
  options: {
    products: productsOption("Products", 2),
    family: familyOption("Families", (matrix, target) => {
      if (matrix.types.length < 2) {
        refuse(
          target,
          `No other interface has implementations that match those of \`${subjectName(target)}\`. Name the products, or use keyed-factory for a single one.`,
        );
      }
      const gaps = gapsOf(matrix);
      if (gaps.length > 0)
        refuse(
          target,
          `${gaps.slice(0, 5).join(" ")}${gaps.length > 5 ? ` ${gaps.length - 5} more lack a product.` : ""} Add what is missing, or correct the products or the families.`,
        );
    }),
    name: {
      kind: "text",
      title: "Interface name",
      description: "The name of the factories' interface.",
      default: "from what the products have in common",
      suggest: (context) =>
        freeName(
          [
            ...commonNouns(context.project, productMatrixOf(context).types),
            `${nounOf(context.target)}Family`,
          ].map((noun) => `${noun}Factory`),
          (name) => isNameTaken(context.project, name, context.target),
        ),
      check: requireDeclarationName,
    },
    file: familyFileOption("Where the factories go: a new file, or that of the interface or a product."),
  },
  plan(target, options, draft) {
    const { project } = draft;
    const matrix = productMatrixOf({ project, target, options });
    const { types, families, classes } = matrix;
    const destination = factoryDestination(project, options.file, target, classes);
    const contract = declare(draft, destination, options.name, "type");
    const methodNames = new Map<TypeDeclaration, string>();
    for (const type of types)
      methodNames.set(
        type,
        freeName(`create${nounOf(type)}`, (name) => [...methodNames.values()].includes(name)),
      );
    const methodFor = (type: TypeDeclaration): string => methodNames.get(type) ?? "";

    const factories = families.map((family) => {
      const declared = declareFree(
        draft,
        destination,
        [`${family.name}Factory`, family.name + options.name],
        "value",
        classes.map(subjectName),
      );
      return {
        family,
        own: declared,
        instance: declareFree(draft, destination, [lowerFirst(declared.name)]),
      };
    });
    const methodsOf = ({ members }: Family): CreationMethod[] =>
      types.flatMap((type) => {
        const node = members.get(type);
        return node ? creationMethod(draft, node, type, methodFor(type), destination) : [];
      });
    const all = families.map(methodsOf);
    const methods = types.map((type, index) =>
      commonMethod(
        project,
        families.flatMap(({ members }) => members.get(type) ?? []),
        all.flatMap((ofFamily) => ofFamily[index] ?? []),
      ),
    );
    const parts = factories.map(({ own: declared, instance }, index) => {
      const isAlike = all[index]?.every(
        ({ signatures }, at) => signatures.join() === methods[at]?.signatures.join(),
      );
      const data = {
        name: declared.name,
        interfaceName: contract.name,
        relation: "implements",
        instance: instance.name,
        instanceType: isAlike ? contract.name : declared.name,
        methods: all[index],
      };
      return draft.render("abstract-factory/family", data, destination);
    });
    const declaration = draft.render(
      "abstract-factory/interface",
      { name: contract.name, methods },
      destination,
    );
    addDeclarations(draft, destination, [declaration, ...parts].filter(Boolean).join("\n\n"));
    noteLeftOut(draft, matrix);

    const names: Names = {
      interfaceAt: (at) => refer(draft, contract, at),
      instanceAt: (family, at) => refer(draft, factories[families.indexOf(family)]?.instance ?? contract, at),
      methodFor,
    };
    const merged: ts.Node[] = [];
    for (const choice of familyChoicesOf(project, matrix)) {
      const nodes = nodesOf(choice);
      const sites = [...choice.versions.values()].flatMap((version) => version.sites);
      const [start = target] = nodes;
      const merge = (): void => {
        for (const { site, type } of sites) {
          requireLoaded(draft, { destination, classes }, site);
          if (!ownAnnotationOf(site)) requireEnough(draft, site, type);
        }
        mergeBranches(draft, choice, names);
      };
      // Branches that cannot be merged are not listed: their sites are rewritten one by one.
      if (draft.constraints.sitesToLeave.has(start) || draft.tentatively(merge)) continue;
      draft.attempts.push({ site: start, changesType: true });
      draft.rewrittenSites.push(...sites.map(({ site }) => site));
      merged.push(...nodes);
    }
    const done = new Set<ts.Node>();
    for (const family of families) {
      for (const [type, node] of family.members) {
        if (done.has(node)) continue;
        done.add(node);
        const rewrite = (site: ts.NewExpression): void =>
          draft.apply(
            site.getSourceFile(),
            callInPlaceOf(site, `${names.instanceAt(family, site)}.${methodFor(type)}`),
          );
        rewriteProductSites(draft, { destination, classes }, { node, type }, rewrite, merged);
      }
    }
  },
});

/** What all the products are: a supertype that they share, or the word that their names end in. */
function commonNouns(project: Project, types: readonly TypeDeclaration[]): string[] {
  const [first = [], ...others] = types.map((type) =>
    supertypesOf(project, type).filter((supertype) => project.isEditable(supertype)),
  );
  const shared = first.filter((type) => others.every((other) => other.includes(type))).map(nounOf);
  const pair = types.length === 2 ? types.map(nounOf).join("") : "";
  return [...shared, commonEnding(types.map(nounOf)), pair.length <= 16 ? pair : ""].filter(Boolean);
}

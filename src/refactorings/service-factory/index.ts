import { pascalCase } from "change-case";
import { ts } from "ts-morph";
import { addDeclarations, declare } from "../../engine/codegen/edits/declarations";
import { refer } from "../../engine/codegen/imports/refer";
import { quoted } from "../../engine/codegen/templates/restyle";
import { implementedTypeAtCursor, isOnProductType } from "../../engine/patterns/implementations";
import { isComplete } from "../../engine/patterns/products/families";
import { commonEnding, keyFor, nounOf, qualifierOf } from "../../engine/patterns/products/names";
import { basename, dirname } from "../../engine/project/paths";
import type { Project } from "../../engine/project/project";
import type { TypeDeclaration } from "../../engine/semantics/hierarchy";
import { subjectName } from "../../engine/semantics/symbols";
import { factoryFileOption, nameOption } from "../../engine/session/declaration-options";
import {
  familyGridOf,
  familyOption,
  type FamilyOptions,
  incompleteFamiliesOf,
  noteLeftOut,
  productMatrixOf,
  productsOption,
} from "../../engine/session/family-options";
import { defineRefactoring } from "../../engine/session/refactoring";
import { freeName, lowerFirst, stringLiteral } from "../../engine/syntax/names";
import { pathOf, refuse } from "../../engine/syntax/nodes";
import { implementedType } from "../../engine/transforms/products/creation";
import {
  allowsUnerasableSyntax,
  declareFree,
  factoryDestination,
  nameNearestFirst,
} from "../../engine/transforms/products/placement";
import { renderPlatform } from "../../engine/transforms/products/platform-factory";
import { requireSharable } from "../../engine/transforms/products/sharing";
import { rewriteFamilySites } from "../../engine/transforms/products/sites";
import { callInPlaceOf } from "../../engine/transforms/rewrite-sites";
import { doubtAbout } from "./services";

export const serviceFactory = defineRefactoring<TypeDeclaration, FamilyOptions>({
  id: "service-factory",
  title: "Generate Service Factory",
  kind: "extract",
  summary: "Gives each platform one typed source of services, each built on first use.",
  offeredAt: isOnProductType,
  findTarget: implementedTypeAtCursor,
  options: {
    products: productsOption("Services", 1),
    family: familyOption("Platforms", ({ types, families }) => {
      const unserved = types.find((type) => !families.some(({ members }) => members.has(type)));
      if (unserved) refuse(unserved, `No platform has a class for \`${subjectName(unserved)}\`.`);
    }),
    name: nameOption(
      {
        title: "Factory name",
        description: "The name of the base class. Each platform's factory has the platform's name before it.",
        default: "ServiceFactory",
      },
      () => ["ServiceFactory", "ServiceProvider"],
    ),
    file: factoryFileOption(
      "Where the factories go: a new file, or that of the interface or a service.",
      (context) => productMatrixOf(context).classes,
    ),
  },
  picture: familyGridOf,
  plan(target, options, draft) {
    const { project } = draft;
    const matrix = productMatrixOf({ project, target, options });
    const { types, families, classes } = matrix;
    const destination = factoryDestination(project, options.file, target, classes);
    nameNearestFirst(draft, classes, destination);
    const base = declare(draft, destination, options.name);
    const avoided = [...types, ...classes].map(subjectName);
    const servicesType = declareFree(
      draft,
      destination,
      ["Services", "ServiceMap", `${options.name}Services`],
      "type",
      avoided,
    ).name;
    const keys = keysOf(types);
    const services = types.map((type) => {
      const written = new Set(
        families
          .flatMap(({ members }) => members.get(type) ?? [])
          .map((node) => implementedType(draft, node, type, destination)),
      );
      return { key: keys.get(type), type: [...written].join(" | ") };
    });
    const isPartial = families.some((family) => !isComplete(family, types));
    const platforms = families.map((family) => {
      const { name } = declareFree(draft, destination, [family.name + options.name], "value", avoided);
      const instanceNames = [`${lowerFirst(family.name)}Services`, lowerFirst(name)];
      const platform = { family, name, baseName: base.name, keys };
      return {
        name,
        ...renderPlatform(draft, platform, destination, () => declareFree(draft, destination, instanceNames)),
      };
    });
    const baseCode = draft.render(
      "service-factory/base",
      {
        name: base.name,
        servicesType,
        services,
        isPartial,
        hasParameterProperties: allowsUnerasableSyntax(project, destination),
        hasOwn: knowsHasOwn(project),
      },
      destination,
    );
    addDeclarations(draft, destination, [baseCode, ...platforms.map(({ code }) => code)].join("\n\n"));
    for (const lack of incompleteFamiliesOf(matrix))
      draft.note(`${lack} Asking its factory for that is a compile error.`);
    noteLeftOut(draft, matrix);
    const doubt = doubtAbout(project, types, families);
    if (doubt) draft.note(doubt);

    rewriteFamilySites(draft, { destination, classes }, families, (site, family, type, node) => {
      const { name, instance } = platforms[families.indexOf(family)] ?? {};
      if (!instance)
        refuse(site, `\`${name}\` has to be constructed with its arguments, and handed to this code.`);
      requireSharable(project, site, node);
      const key = quoted(stringLiteral(keys.get(type) ?? ""), draft.styleAt(site).quote);
      draft.apply(
        site.getSourceFile(),
        callInPlaceOf(site, `${refer(draft, instance, site)}.getService`, [key]),
      );
    });
  },
});

function knowsHasOwn({ checker }: Project): boolean {
  const object = checker.resolveName("Object", undefined, ts.SymbolFlags.Value, false);
  return !!object && checker.getTypeOfSymbol(object).getProperty("hasOwn") !== undefined;
}

/** `account` for `AccountService`. */
function keysOf(types: readonly TypeDeclaration[]): Map<TypeDeclaration, string> {
  const nouns = types.map(nounOf);
  const ending = types.length > 1 ? commonEnding(nouns) : "";
  const keys = new Map<TypeDeclaration, string>();
  for (const type of types) {
    const noun = nounOf(type);
    const placed = pascalCase(basename(dirname(pathOf(type)))) + noun;
    const preferredNames = [qualifierOf(noun, ending || "Service"), noun, placed].filter(Boolean).map(keyFor);
    keys.set(
      type,
      freeName(preferredNames, (key) => key in Object.prototype || [...keys.values()].includes(key)),
    );
  }
  return keys;
}

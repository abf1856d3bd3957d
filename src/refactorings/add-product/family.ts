import { split } from "change-case";
import { ts } from "ts-morph";
import { addDeclarations, declare } from "../../engine/codegen/edits/declarations";
import { type Declared, type Destination, destinationAt } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { defaultPathFor } from "../../engine/codegen/edits/file-names";
import { refer } from "../../engine/codegen/imports/refer";
import { UsageError } from "../../engine/errors";
import { type FamilyFactory, productsOf } from "../../engine/patterns/factories/family-factories";
import { detectFamilies, type Family } from "../../engine/patterns/products/families";
import { commonEnding, nounOf, qualifierOf } from "../../engine/patterns/products/names";
import { dirname } from "../../engine/project/paths";
import type { Project } from "../../engine/project/project";
import { usesOf } from "../../engine/semantics/class-uses";
import {
  type ClassNode,
  isConcrete,
  supertypesOf,
  type TypeDeclaration,
} from "../../engine/semantics/hierarchy";
import { canStandFor, constructSignaturesOf } from "../../engine/semantics/signatures";
import { subjectName } from "../../engine/semantics/symbols";
import { familyOf, incompleteFamiliesOf } from "../../engine/session/family-options";
import { parseGroups } from "../../engine/session/options";
import { lowerFirst, upperFirst } from "../../engine/syntax/names";
import { pathOf, refuse } from "../../engine/syntax/nodes";
import { creationMethod } from "../../engine/transforms/products/family-factory";
import { declareFree } from "../../engine/transforms/products/placement";
import { renderPlatform } from "../../engine/transforms/products/platform-factory";

/** The family that `Name=A,B` gives, or that the names and folders show for `Name` or for the target. */
export function newFamily(
  project: Project,
  factory: FamilyFactory,
  target: TypeDeclaration,
  text: string,
): Family {
  const types = factory.accessors.map(({ type }) => type);
  const isProduct = isConcrete(target) && types.some((type) => supertypesOf(project, target).includes(type));
  const [group] = text.includes("=") ? parseGroups([text]) : [];
  const name = group?.name ?? text;
  const detected = detectFamilies(project, types);
  const found =
    detected.find((family) => family.name.toLowerCase() === name.toLowerCase()) ??
    detected.find(({ members }) => [...members.values()].some((node) => node === target));
  const given = familyOf(project, types, {
    name: name || (found?.name ?? qualifierOf(subjectName(target), nounOf(types[0] ?? target))),
    items: group?.items ?? [],
  });
  if (!group && !found && !isProduct)
    throw new UsageError("Name the new family and its classes, as `--family Name=A,B`.");
  const ofTarget = types.flatMap((type) =>
    isProduct && supertypesOf(project, target).includes(type) ? [[type, target] as const] : [],
  );
  const family = {
    name: upperFirst(given.name),
    members: new Map([...(found?.members ?? []), ...ofTarget, ...given.members]),
  };
  const [lack] = incompleteFamiliesOf({ types, families: [family] });
  if (lack)
    refuse(target, `${lack} Write that class first, or name it with \`--family ${family.name}=A,B\`.`);
  const twin = factory.models.find((model) =>
    [...family.members.values()].every((node) => productsOf(project, factory, model).includes(node)),
  );
  if (twin) refuse(twin, `\`${subjectName(twin)}\` already makes the family \`${family.name}\`.`);
  return family;
}

/** The family's name before what the other factories' names end in. */
export function familyFactoryName({ models, holder: contract }: FamilyFactory, family: Family): string {
  const names = models.map((model) => upperFirst(subjectName(model)));
  const noun = nounOf(contract);
  const ending = names.every((name) => name.endsWith(noun))
    ? noun
    : names.length > 1
      ? commonEnding(names)
      : split(names[0] ?? "").at(-1);
  return family.name + (ending || "Factory");
}

/** With the other families' factories if they share a file, or else in a file of its own, filed as they are. */
export function familyFactoryPath(
  project: Project,
  factory: FamilyFactory,
  family: Family,
  name: string,
): string {
  const { models, holder: contract } = factory;
  const last = models.at(-1) ?? contract;
  const isShared =
    models.every((model) => pathOf(model) === pathOf(last)) &&
    (models.length > 1 || pathOf(last) === pathOf(contract));
  const isByFamily = new Set(models.map((model) => dirname(pathOf(model)))).size > 1;
  const [member = last] = family.members.values();
  return defaultPathFor(project, isByFamily ? member : last, name, { named: [], staysInFile: isShared });
}

export function familyDestination(
  project: Project,
  { models, holder: contract }: FamilyFactory,
  path: string,
): Destination {
  const model = [contract, ...models].findLast((node) => pathOf(node) === path) ?? models.at(-1) ?? contract;
  return destinationAt(project, path, instanceOf(project, model) ?? model);
}

export function addFamily(
  draft: Draft,
  factory: FamilyFactory,
  family: Family,
  name: string,
  path: string,
): void {
  const { project } = draft;
  const { holder: contract, accessors, models } = factory;
  const destination = familyDestination(project, factory, path);
  declare(draft, destination, name);
  const model = models.at(-1) ?? contract;
  const shared = instanceOf(project, model);
  const instanceName = lowerFirst(
    shared && subjectName(shared).endsWith("Services") ? `${family.name}Services` : name,
  );
  const declareInstance = (): Declared | undefined =>
    shared && declareFree(draft, destination, [instanceName]);
  const isClass = ts.isClassLike(contract);
  const baseName = refer(draft, contract, destination, isClass ? "value" : "type");

  if (accessors.every(({ signature }) => !signature)) {
    const keys = new Map(accessors.map(({ type, name: key }) => [type, key]));
    const { code } = renderPlatform(draft, { family, name, baseName, keys }, destination, declareInstance);
    return addDeclarations(draft, destination, code);
  }
  const methods = accessors.map(({ name: method, type, signature }) => {
    const node = family.members.get(type) as ClassNode;
    if (
      signature &&
      !node.typeParameters &&
      !constructSignaturesOf(project, node).some((constructSignature) =>
        canStandFor(project, constructSignature, signature),
      )
    )
      refuse(
        node,
        `\`${subjectName(node)}\` needs other arguments than \`${subjectName(contract)}.${method}\` is given.`,
      );
    return creationMethod(draft, node, type, method, destination);
  });
  const data = {
    name,
    interfaceName: baseName,
    relation: isClass ? "extends" : "implements",
    instance: declareInstance()?.name ?? "",
    instanceType: baseName,
    methods,
  };
  addDeclarations(draft, destination, draft.render("abstract-factory/family", data, destination));
}

/** The variable that holds a family's shared factory, beside its class. */
function instanceOf(project: Project, model: ts.Node): ts.Node | undefined {
  const values = ts.isClassLike(model) ? usesOf(project, model).sites : [model];
  return values
    .map(({ parent }) => parent)
    .find((node) => ts.isVariableDeclaration(node) && node.parent.parent.parent === model.getSourceFile());
}

// The factory of one platform's services.
import type { ts } from "ts-morph";
import { type Declared, type InsertionPoint, pathAt } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { forwardedParameters } from "../../codegen/signatures/forwarding";
import {
  type Forwarded,
  type ParameterData,
  printParameter,
  printParameters,
} from "../../codegen/signatures/parameters";
import type { Family } from "../../patterns/products/families";
import type { Project } from "../../project/project";
import { type ClassNode, instanceTypeOf, type TypeDeclaration } from "../../semantics/hierarchy";
import { constructSignaturesOf } from "../../semantics/signatures";
import { subjectName } from "../../semantics/symbols";
import { freeName, stringLiteral, upperFirst } from "../../syntax/names";
import { refuse } from "../../syntax/nodes";
import { creationOf } from "./creation";

export interface Platform {
  readonly family: Family;
  readonly name: string;
  readonly baseName: string;
  /** The key of each service that any platform has. */
  readonly keys: ReadonlyMap<TypeDeclaration, string>;
}

/** What the services need from outside, under the name that the first of them has for it. */
type Dependency = ParameterData & { readonly originalName: string };

/** `declareInstance` reserves a name for the shared instance, which only a factory without parameters gets. */
export function renderPlatform(
  draft: Draft,
  { family, name, baseName, keys }: Platform,
  at: InsertionPoint,
  declareInstance: () => Declared | undefined,
): { code: string; instance?: Declared } {
  const dependencies = new Map<string, Dependency>();
  const services = [...keys].flatMap(([type, key]) => {
    const node = family.members.get(type);
    if (!node) return [];
    if (node.typeParameters)
      refuse(node, `\`${subjectName(node)}\` is generic, so one kept instance cannot serve all its uses.`);
    const [signature] = constructSignaturesOf(draft.project, node);
    const classNames = [...family.members.values()].map(subjectName);
    const passed = (signature ? forwardedParameters(draft, signature, at, classNames) : []).map(
      (parameter, index) => {
        const sibling = siblingFor(draft.project, family, type, signature?.parameters[index]);
        if (sibling) return `this.getService(${stringLiteral(keys.get(sibling) ?? "")})`;
        return (parameter.isRest ? "..." : "") + addDependency(dependencies, parameter, key);
      },
    );
    return { key, construction: `${creationOf(draft, node, at).callee}(${passed.join(", ")})` };
  });
  const parameters = [...dependencies.values()]
    .sort((a, b) => Number(!!a.isOptional) - Number(!!b.isOptional))
    .map((dependency) => printParameter(dependency));
  const instance = parameters.length === 0 ? declareInstance() : undefined;
  const data = {
    name,
    baseName,
    offered: services.length === keys.size ? "" : services.map(({ key }) => stringLiteral(key)).join(" | "),
    parameters: printParameters(parameters, "typed"),
    services,
    instance: instance?.name ?? "",
    isInstanceTyped: !!draft.project.optionsOf(pathAt(at)).isolatedDeclarations,
  };
  return { code: draft.render("service-factory/platform", data, at), instance };
}

/** Parameters of one name and type are given once. Returns the name under which the factory takes it. */
function addDependency(dependencies: Map<string, Dependency>, parameter: Forwarded, key: string): string {
  const { name: originalName, type, isOptional, defaultValue } = parameter;
  const same = [...dependencies.values()].find(
    (other) => other.originalName === originalName && other.type === type,
  );
  const name =
    same?.name ??
    freeName([originalName, key + upperFirst(originalName)], (other) => dependencies.has(other));
  dependencies.set(name, {
    name,
    originalName,
    type,
    isOptional: isOptional && (!same || same.isOptional),
    defaultValue: same && same.defaultValue === undefined ? undefined : defaultValue,
  });
  return name;
}

/** The other service that a parameter of `user` takes, unless that needs `user` in turn. */
function siblingFor(
  project: Project,
  { members }: Family,
  user: TypeDeclaration,
  parameter: ts.Symbol | undefined,
): TypeDeclaration | undefined {
  const serviceFor = (symbol: ts.Symbol): TypeDeclaration | [] =>
    [...members.keys()].find(
      (type) => instanceTypeOf(project, type) === project.checker.getTypeOfSymbol(symbol),
    ) ?? [];
  const [sibling] = (parameter ? [parameter] : []).flatMap(serviceFor);
  const needed = new Set(sibling ? [sibling] : []);
  for (const type of needed) {
    const [signature] = constructSignaturesOf(project, members.get(type) as ClassNode);
    for (const next of signature?.parameters.flatMap(serviceFor) ?? []) needed.add(next);
  }
  return needed.has(user) ? undefined : sibling;
}

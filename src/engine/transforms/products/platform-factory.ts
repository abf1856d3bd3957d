import type { ts } from "ts-morph";
import type { InsertionPoint } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { forwardedParameters } from "../../codegen/signatures/forwarding";
import type { Family } from "../../patterns/products/families";
import { type ClassNode, instanceTypeOf, type TypeDeclaration } from "../../semantics/hierarchy";
import { constructSignaturesOf } from "../../semantics/signatures";
import { subjectName } from "../../semantics/symbols";
import { freeName, stringLiteral, upperFirst } from "../../syntax/names";
import { refuse } from "../../syntax/nodes";
import { creationOf } from "./creation";

/** How one platform builds its services. */
export interface Wiring {
  /** What the services need from outside, as the parameters of the platform's factory. */
  readonly parameters: readonly string[];
  readonly constructions: ReadonlyMap<TypeDeclaration, string>;
}

interface Need {
  readonly preferred: string;
  readonly name: string;
  /** `: Connection`, or empty in JavaScript. */
  readonly annotation: string;
  isOptional: boolean;
}

/** A parameter that takes a sibling service gets it from the factory. Others of one name and type are given once. */
export function wiringOf(
  draft: Draft,
  { members }: Family,
  keys: ReadonlyMap<TypeDeclaration, string>,
  at: InsertionPoint,
): Wiring {
  const { project } = draft;
  const { checker } = project;
  const parametersOf = (node: ClassNode): readonly ts.Symbol[] =>
    constructSignaturesOf(project, node)[0]?.parameters ?? [];
  const serviceFor = (parameter: ts.Symbol): TypeDeclaration | undefined =>
    [...members.keys()].find((type) => instanceTypeOf(project, type) === checker.getTypeOfSymbol(parameter));
  const leadsTo = (from: TypeDeclaration, to: TypeDeclaration): boolean => {
    const reached = new Set([from]);
    for (const type of reached) {
      const node = members.get(type);
      for (const next of node ? parametersOf(node).flatMap((parameter) => serviceFor(parameter) ?? []) : [])
        reached.add(next);
    }
    return reached.has(to);
  };

  const needs: Need[] = [];
  const constructions = new Map<TypeDeclaration, string>();
  for (const [type, node] of members) {
    if (node.typeParameters)
      refuse(node, `\`${subjectName(node)}\` is generic, so one kept instance cannot serve all its uses.`);
    const [signature] = constructSignaturesOf(project, node);
    const { callee } = creationOf(draft, node, at);
    const passed = (signature ? forwardedParameters(draft, signature, at) : []).map((parameter, index) => {
      const symbol = parametersOf(node)[index];
      const service = symbol && serviceFor(symbol);
      if (service && !leadsTo(service, type))
        return `this.getService(${stringLiteral(keys.get(service) ?? "")})`;
      const annotation = /^[^:]*(.*)$/s.exec(parameter.typed)?.[1] ?? "";
      let need = needs.find((other) => other.preferred === parameter.name && other.annotation === annotation);
      if (!need) {
        const preferredNames = [parameter.name, `${keys.get(type)}${upperFirst(parameter.name)}`];
        const name = freeName(preferredNames, (preferred) => needs.some((other) => other.name === preferred));
        needs.push((need = { preferred: parameter.name, name, annotation, isOptional: true }));
      }
      need.isOptional &&= !!parameter.isOptional;
      return parameter.passed.startsWith("...") ? `...${need.name}` : need.name;
    });
    constructions.set(type, `${callee}(${passed.join(", ")})`);
  }
  const parameters = needs
    .toSorted((a, b) => Number(a.isOptional) - Number(b.isOptional))
    .map(({ name, annotation, isOptional }) => `${name}${isOptional ? "?" : ""}${annotation}`);
  return { parameters, constructions };
}

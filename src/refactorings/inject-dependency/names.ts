import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import { memberClash } from "../../engine/semantics/member-names";
import { isBinding, isScopeLookup } from "../../engine/syntax/identifiers";
import { freeName, isDeclarationName, lowerFirst } from "../../engine/syntax/names";
import { descendants, nameText } from "../../engine/syntax/nodes";
import { constructorOf, initialisedFieldsOf } from "../../engine/transforms/constructors/fields";
import { usesOfLocal } from "../../engine/transforms/constructors/inputs";
import { productName, productNames } from "../../engine/transforms/creator";
import { currentParameters } from "./constructor";
import { fieldHolding } from "./fields";
import { interfaceOf, variableHolding } from "./instance";
import type { Target } from "./target";
import { obstacleToHoisting } from "./timing";

export function instanceName(project: Project, target: Target): string {
  const { site, owner } = target;
  const holderName =
    fieldHolding(owner, site)?.name.replace(/^[#_]+/, "") ?? variableHolding(target)?.name.getText();
  const words = [productName(project, site, interfaceOf(project, target)), productName(project, site)];
  const preferredNames = [...(holderName ? [holderName] : []), ...words.map(lowerFirst), `given${words[0]}`];
  return freeName(preferredNames, (name) => isTaken(project, target, name, false));
}

export function factoryName(project: Project, target: Target): string {
  const preferredNames = productNames(project, target.site).flatMap((word) => [
    `create${word}`,
    `${lowerFirst(word)}Factory`,
  ]);
  return freeName(preferredNames, (name) => isTaken(project, target, name, true));
}

/** Whether a parameter of that name would clash with, or hide, something. A function is kept in a field as well. */
export function isTaken(project: Project, target: Target, name: string, isFunction: boolean): boolean {
  const { site, owner } = target;
  const variable =
    isFunction || obstacleToHoisting(project, owner, site, [], false) ? undefined : variableHolding(target);
  const replaced = variable ? [variable.name, ...usesOfLocal(project, variable)] : [];
  const code = [constructorOf(owner) ?? [], initialisedFieldsOf(owner), site.expression].flat();
  const isUsed = code
    .flatMap((part) => descendants(part, ts.isIdentifier))
    .some(
      (other) =>
        other.text === name && (isScopeLookup(other) || isBinding(other)) && !replaced.includes(other),
    );
  return (
    isUsed ||
    !isDeclarationName(name) ||
    currentParameters(project, owner).some((parameter) => nameText(parameter)?.replace(/^_+/, "") === name) ||
    (isFunction &&
      (!!memberClash(project, owner, name, "instance") ||
        owner.members.some((member) => nameText(member) === `#${name}`)))
  );
}

import { camelCase } from "change-case";
import { ts } from "ts-morph";
import { wordsOf } from "../../engine/codegen/signatures/names";
import type { Creation } from "../../engine/patterns/creations";
import type { Project } from "../../engine/project/project";
import { isTypeDeclaration } from "../../engine/semantics/hierarchy";
import { memberClash } from "../../engine/semantics/member-names";
import { subjectName } from "../../engine/semantics/symbols";
import { isBinding, isScopeLookup, occurrences } from "../../engine/syntax/identifiers";
import { isDeclarationName, lowerFirst, upperFirst } from "../../engine/syntax/names";
import { descendants, nameText } from "../../engine/syntax/nodes";
import { constructorOf, initialisedFieldsOf } from "../../engine/transforms/constructors/fields";
import { usesOfLocal } from "../../engine/transforms/constructors/inputs";
import { productName, productNames } from "../../engine/transforms/creator";
import { currentParameters } from "./constructor";
import { fieldHolding } from "./fields";
import { interfaceOf, isOnlyStored, variableHolding } from "./instance";
import { bindingOf, usesIn } from "./singletons";
import { isCreation, type Target } from "./target";
import { isBuiltOnce, obstacleToHoisting, runsOnceIn } from "./timing";
import { interfaceFor } from "./types";

export function suggestedName(project: Project, target: Target): string {
  const { site } = target;
  if (isCreation(site) && !isBuiltOnceFor(target)) return factoryName(project, { ...target, site });
  return firstFree(project, target, objectNames(project, target), isKeptInField(project, target));
}

export function factoryName(project: Project, target: Target<Target["owner"], Creation>): string {
  const names = productNames(project, target.site).flatMap((word) => [
    `create${word}`,
    `${lowerFirst(word)}Factory`,
    `make${word}`,
  ]);
  return firstFree(project, target, names, ts.isClassLike(target.owner));
}

/** Whether the parameter needs a field of its own. */
export function isKeptInField(project: Project, target: Target): boolean {
  const { site, owner } = target;
  return (
    ts.isClassLike(owner) && !(isCreation(site) ? isBuiltOnce(site) : isOnlyStored(project, owner, site))
  );
}

/** Whether a parameter of that name would clash with, or hide, something. */
export function isTaken(project: Project, target: Target, name: string, needsField: boolean): boolean {
  const { site, owner } = target;
  const isClass = ts.isClassLike(owner);
  const mayReplace =
    isCreation(site) &&
    isBuiltOnceFor(target) &&
    !needsField &&
    !(isClass && obstacleToHoisting(project, owner, site, [], false));
  const variable = mayReplace ? variableHolding(target) : undefined;
  const replaced: ts.Node[] = [
    ...(variable ? [variable.name, ...usesOfLocal(project, variable)] : []),
    // An import can take another name.
    ...(!isCreation(site) && bindingOf(site) ? usesIn(project, owner, site) : []),
  ];
  const code = isClass ? [constructorOf(owner) ?? [], initialisedFieldsOf(owner), site].flat() : [owner];
  const isUsed = code
    .flatMap((part) => descendants(part, ts.isIdentifier))
    .filter((other) => other.text === name && !replaced.includes(other))
    .some((other) => isScopeLookup(other) || isBinding(other));
  if (isUsed || !isDeclarationName(name) || !isClass) return isUsed || !isDeclarationName(name);
  return (
    currentParameters(project, owner).some((parameter) => nameText(parameter)?.replace(/^_+/, "") === name) ||
    (needsField &&
      (!!memberClash(project, owner, name, "instance") ||
        owner.members.some((member) => nameText(member) === `#${name}`)))
  );
}

function isBuiltOnceFor({ site, owner }: Target): boolean {
  return ts.isClassLike(owner) ? isBuiltOnce(site) : runsOnceIn(site, owner);
}

/** If none is free, the first, so that the user is asked for another. */
function firstFree(project: Project, target: Target, names: readonly string[], needsField: boolean): string {
  return names.find((name) => !isTaken(project, target, name, needsField)) ?? names[0] ?? "";
}

function objectNames(project: Project, target: Target): string[] {
  const { site, owner } = target;
  const choice = ts.findAncestor(
    site,
    (above) => !ts.isConditionalExpression(above.parent) && !ts.isParenthesizedExpression(above.parent),
  );
  const field = ts.isClassLike(owner) && isBuiltOnce(site) ? fieldHolding(owner, choice ?? site) : undefined;
  const holderName =
    field?.name.replace(/^[#_]+/, "") ??
    (isCreation(site) ? variableHolding(target)?.name.getText() : undefined);
  const held = holderName ? [holderName] : [];
  if (isCreation(site)) {
    const abstraction = ts.isClassLike(owner)
      ? interfaceOf(project, { site, owner })
      : interfaceFor(project, site, [site]);
    const words = [productName(project, site, abstraction), productName(project, site)];
    return [...held, ...words.map(lowerFirst), `given${words[0]}`];
  }

  const spelled =
    site
      .getText()
      .split(".")
      .filter((part) => !/^_?(instance|shared|default|current)$/i.test(part))
      .at(-1) ?? "";
  const plain = /^[\p{Lu}\d_]+$/u.test(spelled) ? camelCase(spelled) : lowerFirst(spelled);
  const type = project.checker.getTypeAtLocation(site);
  const kind =
    interfaceFor(project, site, []) ??
    (type.aliasSymbol ?? type.symbol)?.declarations?.find(isTypeDeclaration);
  const kinds = kind ? [lowerFirst(subjectName(kind).replace(/^I(?=\p{Lu}\p{Ll})/u, ""))] : [];
  const others = [...kinds, lowerFirst(wordsOf(plain).at(-1) ?? plain), `injected${upperFirst(plain)}`];
  // Importing one thing under two names would be odd.
  const uses: ts.Node[] = usesIn(project, owner, site);
  const isUsedElsewhere = occurrences(site.getSourceFile(), site.getText()).some(
    (use) => isScopeLookup(use) && !uses.includes(use),
  );
  return [...held, plain, ...others].filter((name) => !isUsedElsewhere || name !== site.getText());
}

// The parameters of a case's method, named for what they mean in that case.
import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { constantCode } from "../../engine/codegen/printing/constants";
import { codeOf } from "../../engine/syntax/code";
import { isBinding, isScopeLookup } from "../../engine/syntax/identifiers";
import { isDeclarationName, lowerFirst, upperFirst } from "../../engine/syntax/names";
import { isWritten, pathOf, refuse } from "../../engine/syntax/nodes";
import { substitution } from "../../engine/syntax/operands";
import { storeAt } from "../../engine/transforms/constructors/fields";
import { usesOfLocal } from "../../engine/transforms/constructors/inputs";
import { methodParameter } from "../../engine/transforms/constructors/rewrite";
import { SpecialisedBody } from "../../engine/transforms/constructors/specialised-body";
import { declareWhereAssigned, type Settled, settledLocals } from "../../engine/transforms/specialise/locals";
import { kept, standInFor } from "../../engine/transforms/specialise/rewrites";
import { type Case, type Cases, neededParameters, requiredPositions } from "./cases";

export interface NamedCase {
  readonly specialised: SpecialisedBody;
  readonly parameters: readonly string[];
}

/** The case's code with its parameters renamed, and their declarations. `chosen` are the user's names for them. */
export function withNamedParameters(
  draft: Draft,
  current: Case,
  all: Cases,
  chosen: readonly string[],
): NamedCase {
  const { project } = draft;
  const { owner, settled, completes } = current.specialised;
  const rewrites = new Map(current.specialised.rewrites);
  const names = new Map<ts.Node, string>();
  const locals = settledLocals(project, current.specialised.steps, current.specialised.alive);
  const absorbed: Settled[] = [];
  const needed = neededParameters(project, current.specialised);
  const required = requiredPositions(project, all, current);
  const takenParameters: (ts.Node | undefined)[] = current.taken.map(
    (position) => owner.parameters[position],
  );
  const spelled = current.specialised
    .nodesIn([...needed, ...current.specialised.steps])
    .filter((node) => ts.isIdentifier(node) && (isScopeLookup(node) || isBinding(node)));
  const ours = new Set(
    owner.parameters.flatMap((parameter) => [
      parameter.name,
      ...(ts.isIdentifier(parameter.name) ? usesOfLocal(project, parameter) : []),
    ]),
  );

  for (const [index, position] of current.taken.entries()) {
    const parameter = owner.parameters[position];
    if (!parameter || !ts.isIdentifier(parameter.name)) continue;
    const uses = usesOfLocal(project, parameter).filter((use) => current.specialised.alive.has(use));
    // A `const rho = a` tells what `a` is in this case, and gives way to the parameter.
    const local = uses.some(isWritten)
      ? undefined
      : locals.find(({ value }) => uses.includes(standInFor(value, rewrites)));
    const copy = local?.variable;
    const copies: ts.Node[] = copy ? [copy.name, ...usesOfLocal(project, copy)] : [];
    const isFree = (name: string): boolean =>
      isDeclarationName(name) &&
      ![...names.values()].includes(name) &&
      !spelled.some((other) => other.getText() === name && !ours.has(other) && !copies.includes(other)) &&
      !takenParameters
        .slice(index + 1)
        .some(
          (later) =>
            current.signature === owner &&
            !chosen[takenParameters.indexOf(later)] &&
            (later as ts.ParameterDeclaration).name.getText() === name,
        );
    const given = chosen[index];
    if (given && !isFree(given))
      refuse(parameter, `\`${given}\` is already in use in the constructor. Choose another name.`);
    const documented =
      current.signature === owner ? undefined : current.signature.parameters[position]?.name.getText();
    const preferredNames = [
      given,
      documented,
      copy?.name.getText(),
      meaningOf(current, all.cases, parameter),
      parameter.name.text,
      `given${upperFirst(parameter.name.text)}`,
    ];
    const name = preferredNames.find((preferred) => preferred && isFree(preferred)) ?? parameter.name.text;
    const isUnused = !needed.includes(parameter) && project.optionsOf(pathOf(owner)).noUnusedParameters;
    names.set(parameter, isUnused ? `_${name}` : name);
    if (local) {
      names.set(local.variable, name);
      absorbed.push(local);
    }
    if (required.includes(position)) for (const use of uses) rewrites.set(use.parent, kept(use));
  }

  const declarations = declareWhereAssigned(locals, absorbed, current.specialised.alive, rewrites);
  const specialised = new SpecialisedBody(owner, rewrites, settled, completes);
  specialised.edits.push(...declarations);
  for (const [declaration, name] of names) {
    specialised.parameterCode.set(declaration, name);
    specialised.edits.push(...usesOfLocal(project, declaration).map((use) => substitution(use, name)));
  }
  for (const [position, parameter] of owner.parameters.entries()) {
    if (current.taken.includes(position) || !ts.isIdentifier(parameter.name)) continue;
    const constant = current.constants.get(position);
    const code = constant
      ? constantCode(draft, constant, owner.body)
      : parameter.initializer
        ? codeOf(parameter.initializer)
        : "undefined";
    specialised.parameterCode.set(parameter, code);
    const uses = usesOfLocal(project, parameter).filter((use) => specialised.alive.has(use));
    if (uses.length > 1)
      refuse(parameter, `\`${parameter.name.text}\` is used in a case that does not have it.`);
    specialised.edits.push(...uses.map((use) => substitution(use, code, false)));
  }
  const parameters = current.taken.flatMap((position) => {
    const [declared, parameter] = [current.signature.parameters[position], owner.parameters[position]];
    if (!declared) return [];
    const name = (parameter && names.get(parameter)) ?? declared.name.getText();
    const { end } = (required.includes(position) && declared.questionToken) || declared.name;
    const edits = [{ start: declared.name.getStart(), end, text: name }, ...specialised.edits];
    if (declared === parameter || !parameter?.initializer || !declared.questionToken)
      return methodParameter(declared, edits);
    return `${name}${declared.type ? `: ${codeOf(declared.type)}` : ""} = ${codeOf(parameter.initializer)}`;
  });
  return { specialised, parameters };
}

/** A better name for a parameter that serves all cases and so is called `a`, or `xOrRho`. */
function meaningOf(
  current: Case,
  all: readonly Case[],
  parameter: ts.ParameterDeclaration,
): string | undefined {
  const name = parameter.name.getText();
  const fieldIn = ({ specialised }: Case): string | undefined => {
    const stores = specialised.steps.flatMap((step) => storeAt(step) ?? []);
    const [only, another] = stores.filter(
      ({ value }) => standInFor(value, specialised.rewrites).getText().replace(/!$/, "") === name,
    );
    return another ? undefined : only?.name.replace(/^[#_]+/, "");
  };
  const field = fieldIn(current);
  const parts = name.split(/Or(?=\p{Lu})/u).map(lowerFirst);
  if (parts.length === 1)
    return /^(\p{L}\d?|(arg|param|value|val)\d*|first|second|third)$/u.test(name) ? field : undefined;
  if (field) return field;
  const left = parts.filter((part) => !all.some((other) => fieldIn(other) === part));
  return left.length === 1 && all.length === 2 ? left[0] : undefined;
}

// How a function is typed whose key decides which further arguments it takes.
import { type Forwarded, printParameter, printParameters } from "../../../codegen/signatures/parameters";
import { commonEnding } from "../../../patterns/products/names";
import { freeName, isDeclarationName, lowerFirst, upperFirst } from "../../../syntax/names";

/** What callers pass and get for some of the keys. */
export interface Overload {
  readonly keyTypes: readonly string[];
  readonly typeParameters: string;
  /** Those behind the key. */
  readonly parameters: readonly Forwarded[];
  readonly resultType: string;
  /** The same parameters as a tuple type that does not name the type parameters, if there is one. */
  readonly erasedParameters?: string;
}

export interface KeyedSignatures {
  /** Each from its type parameters to its result type. Empty if one signature serves all keys. */
  readonly overloads: readonly string[];
  readonly typeParameters: string;
  /** Of the implementation, with the key. */
  readonly parameters: string;
  readonly resultType: string;
  /** How the body hands on the arguments behind the key. Absent if it has only the untyped list `args`. */
  readonly passed?: readonly string[];
}

export interface KeyParameter {
  readonly name: string;
  readonly type: string;
}

const ordinals = "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth".split(
  " ",
);

/** `takenNames` are those that a parameter must not hide. `needsList` if the number of arguments matters to a product. */
export function keyedSignatures(
  given: readonly Overload[],
  key: KeyParameter,
  takenNames: readonly string[],
  needsList = false,
): KeyedSignatures {
  const taken = [key.name, ...takenNames];
  const groups = [...new Set(given.map(shapeOf))].map((shape): Overload => {
    const alike = given.filter((overload) => shapeOf(overload) === shape);
    const keyTypes = [...new Set(alike.flatMap((overload) => overload.keyTypes))];
    return { ...(alike[0] as Overload), keyTypes, parameters: mergedParameters(alike, taken) };
  });
  const [first, second] = groups as [Overload, ...Overload[]];
  const overloads = second ? groups.map((group) => printOverload(group, key.name)) : [];
  const isGenericAlike = groups.every(({ typeParameters }) => typeParameters === first.typeParameters);
  const isTypedAlike = isGenericAlike && groups.every(({ resultType }) => resultType === first.resultType);
  const merged = mergedParameters(given, taken);
  const head = `${key.name}: ${key.type}`;
  const common = {
    overloads,
    typeParameters: isGenericAlike ? first.typeParameters : "",
    resultType: isTypedAlike ? first.resultType : "unknown",
    passed: merged.map(({ passed }) => passed),
  };
  if (!needsList && (isGenericAlike || merged.length === 0) && fitOneList(groups, merged))
    return { ...common, parameters: joined(head, printParameters(merged, "declared")) };

  const tuples = (isGenericAlike ? groups : given).map((overload) => tupleOf(overload, isGenericAlike));
  const hasRest = given.some(({ parameters }) => parameters.some(({ isRest }) => isRest));
  if (!needsList && !hasRest && tuples.every(Boolean))
    return { ...common, parameters: `...[${joined(key.name, ...common.passed)}]: ${tuples.join(" | ")}` };
  return {
    overloads: groups.map((group) => printOverload(group, key.name)),
    typeParameters: "",
    parameters: `${head}, ...args: unknown[]`,
    resultType: "unknown",
  };
}

/** Whether one list of parameters, with names that say something, and one result type serve them all. */
export function sharePlainSignature(overloads: readonly Overload[]): boolean {
  const merged = mergedParameters(overloads, []);
  const results = new Set(overloads.map(({ typeParameters, resultType }) => typeParameters + resultType));
  const isNameless = ({ name }: Forwarded): boolean =>
    ordinals.includes(name) &&
    !overloads.every(({ parameters }) => parameters.some((parameter) => parameter.name === name));
  return results.size === 1 && fitOneList(overloads, merged) && !merged.some(isNameless);
}

export function printOverload(
  { keyTypes, typeParameters, parameters, resultType }: Overload,
  keyName: string,
): string {
  const list = joined(`${keyName}: ${keyTypes.join(" | ")}`, printParameters(parameters, "typed"));
  return `${typeParameters}(${list}): ${resultType}`;
}

/** The same for overloads that differ only in their keys and in the names of their parameters. */
function shapeOf({ typeParameters, parameters, resultType }: Overload): string {
  return `${typeParameters}(${parameters.map(typeShapeOf).join()})${resultType}`;
}

function typeShapeOf({ name, typed }: Forwarded): string {
  return typed.replace(name, "");
}

/** Whether one list of parameters gives each product its arguments, with none that may be missing. */
function fitOneList(overloads: readonly Overload[], merged: readonly Forwarded[]): boolean {
  return merged.every((wanted, index) =>
    overloads.every(({ parameters }) => {
      const parameter = parameters[index];
      return parameter ? typeShapeOf(parameter) === typeShapeOf(wanted) : wanted.isOptional;
    }),
  );
}

function tupleOf(overload: Overload, keepsTypeParameters: boolean): string | undefined {
  const { keyTypes, typeParameters, parameters, erasedParameters } = overload;
  const keys = keyTypes.join(" | ");
  if (typeParameters && !keepsTypeParameters && parameters.length > 0)
    return erasedParameters && `[${keys}, ...${erasedParameters}]`;
  const elements = parameters.map(({ typed, name, isOptional }) => {
    const type = typed.slice(name.length).replace(/^\??(: )?/, "") || "unknown";
    if (!isOptional) return type;
    return /^[\w$.]+(<.*>)?(\[\])*$/.test(type) && !/[|&]/.test(type) ? `${type}?` : `(${type})?`;
  });
  return `[${joined(keys, ...elements)}]`;
}

/** For each position, a parameter that stands for those of all overloads. It has the type of the first. */
function mergedParameters(overloads: readonly Overload[], takenNames: readonly string[]): Forwarded[] {
  const lists = overloads.map(({ parameters }) => parameters);
  if (new Set(lists.map((list) => printParameters(list, "declared"))).size === 1)
    return [...(lists[0] ?? [])];
  const count = Math.max(...lists.map(({ length }) => length));
  const columns = Array.from({ length: count }, (_, index) => lists.flatMap((list) => list[index] ?? []));
  const isFree = (name: string): boolean => isDeclarationName(name) && !takenNames.includes(name);
  const names = columns.map((column) => namesFor(column).find(isFree));
  const areTelling = names.every((name, index) => name && names.indexOf(name) === index);
  return columns.map(([model], index) => {
    const neutral = count === 1 ? "value" : (ordinals[index] ?? `argument${index + 1}`);
    const name =
      (areTelling && names[index]) || freeName([neutral, `${neutral}Argument`], (other) => !isFree(other));
    // Each constructor applies its own default.
    return printParameter({ type: "", ...model, name, defaultValue: model?.defaultValue && "" });
  });
}

/** `options` for `csvOptions` and `jsonOptions`, `rootOrBucket` for `root` and `bucket`. */
function namesFor(column: readonly Forwarded[]): string[] {
  const names = [...new Set(column.map(({ name }) => name))];
  const [one = "", other, third] = names;
  if (other === undefined) return [one];
  const ending = lowerFirst(commonEnding(names.map(upperFirst)));
  return [ending, ...(third === undefined ? [`${one}Or${upperFirst(other)}`] : [])];
}

function joined(...parts: string[]): string {
  return parts.filter(Boolean).join(", ");
}

import { camelCase } from "change-case";
import { ts } from "ts-morph";
import { mayBeOmitted, parameterOf } from "../../semantics/signatures";
import { freeName, isDeclarationName, lowerFirst } from "../../syntax/names";
import { orUndefined } from "../../syntax/type-text";

/** A parameter as data. */
export interface ParameterData {
  readonly name: string;
  /** Empty where there is none. Without the `undefined` that being optional adds. */
  readonly type: string;
  readonly isRest?: boolean;
  readonly isOptional?: boolean;
  /** Empty if the default is left to the function that gets the argument. */
  readonly defaultValue?: string;
}

/** A parameter with the three ways to print it. */
export interface Forwarded extends ParameterData {
  /** In a function with a body: `size: number = 1` */
  readonly declared: string;
  /** In an overload, an interface or a tuple: `size?: number` */
  readonly typed: string;
  /** As an argument: `size`, or `...rest` */
  readonly passed: string;
}

export function printParameter(data: ParameterData, declaredType = data.type): Forwarded {
  const { name, type, isRest, isOptional, defaultValue } = data;
  const passed = isRest ? `...${name}` : name;
  // A default that a required parameter follows can only be asked for with `undefined`.
  const visibleType = type && defaultValue !== undefined && !isOptional ? orUndefined(type) : type;
  const typed = `${passed}${isOptional ? "?" : ""}${visibleType && `: ${visibleType}`}`;
  const declared = defaultValue ? `${name}${declaredType && `: ${declaredType}`} = ${defaultValue}` : typed;
  return { ...data, declared, typed, passed };
}

export function printParameters(
  parameters: readonly Forwarded[],
  form: "declared" | "typed" | "passed",
): string {
  return parameters.map((parameter) => parameter[form]).join(", ");
}

/**
 * The parameters of a signature, under names that are not taken. `typeOf` writes a type, and `defaultOf` a default
 * value that can be repeated, given the earlier parameters that keep their name and value.
 */
export function signatureParameters(
  signature: ts.Signature,
  typeOf: (symbol: ts.Symbol, declaration: ts.ParameterDeclaration | undefined) => string,
  takenNames: readonly string[] = [],
  defaultOf?: (declaration: ts.ParameterDeclaration, settled: ReadonlySet<ts.Node>) => string | undefined,
): Forwarded[] {
  const declarations = signature.parameters.map(parameterOf);
  const names = parameterNames(signature, takenNames);
  const settled = new Set<ts.Node>();
  return signature.parameters.map((symbol, index) => {
    const declaration = declarations[index];
    const name = names[index] ?? symbol.name;
    const isRest = !!declaration?.dotDotDotToken;
    const isOptional = !isRest && declarations.slice(index).every(mayBeOmitted);
    const type = typeOf(symbol, declaration);
    const copied = declaration && defaultOf?.(declaration, settled);
    if (declaration && name === symbol.name && (copied ?? !declaration.initializer)) settled.add(declaration);
    const defaultValue = declaration?.initializer && (copied ?? "");
    const isEvident = !declaration?.type && /^(["'`\d-]|(true|false|Infinity|NaN)$)/.test(copied ?? "");
    return printParameter({ name, type, isRest, isOptional, defaultValue }, isEvident ? "" : type);
  });
}

/** A pattern gets a name, and a leading underscore goes, unless a type names that parameter. */
export function parameterNames(
  { parameters, declaration }: ts.Signature,
  takenNames: readonly string[] = [],
): string[] {
  const taken = new Set(takenNames);
  const isNamedInType = (declaration?.parameters as readonly ts.Node[] | undefined)
    ?.concat(declaration?.type ?? [])
    .some((part) => /\b(typeof|asserts) _|\b_\w* is /.test(part.getText()));
  return parameters.map((symbol) => {
    const parameter = parameterOf(symbol);
    const preferredNames =
      parameter && !ts.isIdentifier(parameter.name)
        ? patternNames(parameter)
        : [isNamedInType ? symbol.name : symbol.name.replace(/^_+/, ""), symbol.name];
    const name = freeName(
      [...preferredNames, ...namesAfterType(parameter)].filter(
        (preferred) => preferred === symbol.name || isDeclarationName(preferred),
      ),
      (preferred) =>
        taken.has(preferred) || parameters.some((other) => other !== symbol && other.name === preferred),
    );
    taken.add(name);
    return name;
  });
}

/** `connectOptions` for a second `options`, of the type `ConnectOptions`. */
function namesAfterType(parameter: ts.ParameterDeclaration | undefined): string[] {
  const type = parameter?.type;
  return type && ts.isTypeReferenceNode(type) && !type.typeArguments && type.getText().length > 2
    ? [camelCase(type.getText())]
    : [];
}

function patternNames({ type, name }: ts.ParameterDeclaration): string[] {
  if (ts.isArrayBindingPattern(name)) return ["values"];
  const word = type && ts.isTypeReferenceNode(type) && /\p{Lu}\p{Ll}+$/u.exec(type.typeName.getText())?.[0];
  return word ? [lowerFirst(word), "options"] : ["options"];
}

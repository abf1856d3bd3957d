// What a keyed factory takes for one product, and how it constructs that.
import type { InsertionPoint } from "../../../codegen/edits/destination";
import type { Draft } from "../../../codegen/edits/draft";
import { typeParametersOf } from "../../../codegen/printing/print-type";
import { forwardedParameters } from "../../../codegen/signatures/forwarding";
import { printParameter, printParameters } from "../../../codegen/signatures/parameters";
import type { ClassNode, TypeDeclaration } from "../../../semantics/hierarchy";
import { constructSignaturesOf } from "../../../semantics/signatures";
import { creationOf, implementedType } from "../creation";
import type { Overload } from "./signatures";

export interface ProductCall {
  readonly className: string;
  /** `new Circle`, or `Circle.create` where the constructor is closed. */
  readonly callee: string;
  readonly typeArguments: string;
  readonly overloads: readonly [Overload, ...Overload[]];
  /** Whether it must get just as many arguments as the caller gave. */
  readonly countsArguments: boolean;
  /** The arguments that the factory has itself, by their position. */
  readonly supplied: ReadonlyMap<number, string>;
}

export interface CallSettings {
  readonly keyType: string;
  readonly supplied: ReadonlyMap<number, string>;
  readonly takenNames: readonly string[];
}

export function productCallOf(
  draft: Draft,
  node: ClassNode,
  type: TypeDeclaration,
  at: InsertionPoint,
  { keyType, supplied, takenNames }: CallSettings,
): ProductCall {
  const { className, callee, typeParameters, parameters, signatures } = creationOf(
    draft,
    node,
    at,
    takenNames,
  );
  const allParameters = `ConstructorParameters<typeof ${className}>`;
  const opaque = /^\.\.\.args: (ConstructorParameters<.*)/s.exec(signatures[0]?.parameters ?? "")?.[1];
  const lists = opaque
    ? [[printParameter({ name: "args", type: opaque, isRest: true })]]
    : constructSignaturesOf(draft.project, node).map((signature) =>
        forwardedParameters(draft, signature, at, takenNames),
      );
  const overloads = lists.map((list): Overload => ({
    keyTypes: [keyType],
    typeParameters,
    parameters: list
      .filter((_, position) => !supplied.has(position))
      // A default may name a parameter that the factory now supplies.
      .map((parameter) =>
        supplied.size > 0 && parameter.defaultValue
          ? printParameter({ ...parameter, defaultValue: "" })
          : parameter,
      ),
    resultType: implementedType(draft, node, type, at),
    erasedParameters: supplied.size === 0 && callee.startsWith("new ") ? allParameters : undefined,
  }));
  return {
    className,
    callee,
    typeArguments: typeParametersOf(draft, node.typeParameters, at).passed,
    overloads: overloads as [Overload],
    countsArguments: lists.length > 1 || parameters.startsWith("...args: ["),
    supplied,
  };
}

/** `passed` names the arguments behind the key. Without it they are in the list `args`. */
export function constructionFrom(
  { className, callee, typeArguments, overloads, supplied }: ProductCall,
  passed: readonly string[] | undefined,
  knowsTypeParameters: boolean,
  isUntyped: boolean,
): string {
  const count = Math.max(...overloads.map(({ parameters }) => parameters.length));
  const values = passed?.slice(0, count) ?? listedValues(count, supplied);
  for (const [position, code] of [...supplied].sort(([a], [b]) => a - b)) values.splice(position, 0, code);
  const list = values.join(", ");
  if (passed || isUntyped || count === 0)
    return `${callee}${knowsTypeParameters ? typeArguments : ""}(${list})`;
  // No overload takes what all of them together allow, and this is the one way to call it without a cast.
  return `Reflect.construct(${className}, ${list === "...args" ? "args" : `[${list}]`})`;
}

/** The elements of `args`, one by one as far as supplied arguments stand between them. */
function listedValues(count: number, supplied: ReadonlyMap<number, string>): string[] {
  const leading = Math.max(-1, ...supplied.keys()) + 1 - supplied.size;
  const singles = Array.from({ length: leading }, (_, index) => `args[${index}]`);
  if (count <= leading) return singles;
  return [...singles, leading === 0 ? "...args" : `...args.slice(${leading})`];
}

/** The product as a function for a registry, which gives it its parameter types if all products share them. */
export function creatorCode(call: ProductCall, isTypedByRegistry: boolean, isUntyped: boolean): string {
  const [{ typeParameters, parameters }, another] = call.overloads;
  if (another || call.countsArguments)
    return `(...args: unknown[]) => ${constructionFrom(call, undefined, false, isUntyped)}`;
  const declared = printParameters(parameters, isTypedByRegistry ? "passed" : "declared");
  const passed = parameters.map((parameter) => parameter.passed);
  return `${typeParameters}(${declared}) => ${constructionFrom(call, passed, true, isUntyped)}`;
}

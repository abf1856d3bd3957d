// What an expression can stand for while a call is traced.
import type { ts } from "ts-morph";
import type { ClassNode } from "../../semantics/hierarchy";
import type { Value } from "../branching/constants";

/** One of the caller's arguments or, without an index, all further ones. */
export interface Placeholder {
  readonly kind: "argument";
  readonly index?: number;
  /** What has stood in for it on the way, if it is undefined. */
  readonly defaults: readonly ts.Expression[];
}

export interface TracedInstance {
  readonly kind: "instance";
  readonly product: ClassNode;
  /** The `new`, or the `Reflect.construct`. */
  readonly site: ts.Node;
  readonly passed: readonly Traced[];
  /** Whether it is stored for later calls. */
  isShared: boolean;
}

/** A function, a class, an object literal or a `new Map`. */
export interface TracedCode {
  readonly kind: "code";
  readonly node: ts.Node;
  readonly scope: TraceScope;
  /** The constant or field that it was read from. */
  readonly holder?: ts.Node;
}

export type Traced = Value | Traced[] | Placeholder | TracedInstance | TracedCode;

export interface TraceScope {
  readonly variables: Map<ts.Node, Traced>;
  readonly receiver?: Traced;
  /** Whether the code runs as part of the call, and not beforehand to initialise something. */
  readonly isRunning?: boolean;
}

export const untraceable = new Error("The code does something that cannot be traced.");

export function giveUp(): never {
  throw untraceable;
}

export function isKind<Kind extends string>(
  kind: Kind,
  value: Traced,
): value is Extract<Traced, { kind: Kind }> {
  return typeof value === "object" && !!value && "kind" in value && value.kind === kind;
}

export function asCode(value: Traced): TracedCode {
  return isKind("code", value) ? value : giveUp();
}

export function asList(value: Traced): Traced[] {
  return Array.isArray(value) ? value : giveUp();
}

/** Anything but an argument, which cannot be tested. */
export function testable(value: Traced): Traced {
  return isKind("argument", value) ? giveUp() : value;
}

/** Where the placeholder for all further arguments stands, if the values have it. */
export function indexOfRest(values: readonly Traced[]): number[] {
  return values.flatMap((value, index) =>
    isKind("argument", value) && value.index === undefined ? index : [],
  );
}

import type { ts } from "ts-morph";
import type { Constant, Value } from "../../patterns/branching/constants";
import type { Subject } from "../../patterns/branching/subject";

/** What is known of a value: which it is, or which it is not, and perhaps a type narrower than the declared one. */
export type Knowledge = (Constant | { readonly excluded: readonly Value[] }) & { readonly type?: ts.Type };

/** What code is specialised for. */
export interface Assumptions {
  /** A value that the code may change, and what is known of it at the start. */
  readonly key?: Subject;
  readonly known?: Knowledge;
  /** Whether the key is read as before wherever that compiles, so that the code may serve several values. */
  readonly readsKey?: boolean;
  /** What is known of an expression wherever it stands. */
  readonly knownAt?: (node: ts.Node) => Knowledge | undefined;
}

/** The outcome of `known <operator> constant`, if what is known settles it. */
export function compare(known: Knowledge, operator: string, constant: Value): boolean | undefined {
  if (operator.startsWith("!")) {
    const isEqual = compare(known, `=${operator.slice(1)}`, constant);
    return isEqual === undefined ? undefined : !isEqual;
  }
  if ("excluded" in known) {
    // Loosely, values of other types equal a number, a boolean, null and a string that reads as a number.
    const isExact = operator === "===" || (typeof constant === "string" && Number.isNaN(Number(constant)));
    return operator.startsWith("==") && isExact && known.excluded.includes(constant) ? false : undefined;
  }
  const { value } = known;
  if (operator === "===") return value === constant;
  if (operator === "==") return value == constant;
  if (typeof value !== "number" || typeof constant !== "number") return undefined;
  return { "<": value < constant, "<=": value <= constant, ">": value > constant, ">=": value >= constant }[
    operator
  ];
}

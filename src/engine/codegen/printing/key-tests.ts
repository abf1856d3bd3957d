// Whether a record has a key, as a `switch` on that key would see it.
import { ts } from "ts-morph";
import type { Project } from "../../project/project";

export interface KeyTests {
  readonly has: string;
  readonly lacks: string;
}

/** `Object.hasOwn`, or its older spelling. */
export function hasOwnCode({ checker }: Project): string {
  const object = checker.resolveName("Object", undefined, ts.SymbolFlags.Value, false);
  const isModern = object && checker.getTypeOfSymbol(object).getProperty("hasOwn");
  return isModern ? "Object.hasOwn" : "Object.prototype.hasOwnProperty.call";
}

/** `values` are the record's keys. With `mayHaveOtherType`, a "1" can arrive, which a record would take for 1. */
export function keyTestsOf(
  project: Project,
  table: string,
  key: string,
  values: readonly unknown[],
  mayHaveOtherType: boolean,
): KeyTests {
  if (!values.every((value) => typeof value === "number")) {
    const has = `${hasOwnCode(project)}(${table}, ${key})`;
    return { has, lacks: `!${has}` };
  }
  // No number is inherited, so `in` will do, at half the cost.
  return {
    has: `${mayHaveOtherType ? `typeof ${key} === "number" && ` : ""}${key} in ${table}`,
    lacks: `${mayHaveOtherType ? `typeof ${key} !== "number" || ` : ""}!(${key} in ${table})`,
  };
}

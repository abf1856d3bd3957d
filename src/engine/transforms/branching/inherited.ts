import type { ts } from "ts-morph";
import type { MethodCode } from "./methods";

/** A short method reads better repeated than inherited. */
const fewest = { lines: 4, repeatedLines: 8 };

/** Splits the methods of the classes into those of a base class and those that each keeps. */
export function withBaseClass(
  classes: readonly (readonly MethodCode[])[],
  { noImplicitOverride }: ts.CompilerOptions,
): { inherited: MethodCode[]; distinct: MethodCode[][] } {
  const shared = inheritedMethods(classes);
  const distinct = classes.map((methods) =>
    methods.flatMap(({ head, body, baseHead }, index) => {
      if (baseHead && body === shared[index]?.body) return [];
      return { head: shared[index] && noImplicitOverride ? `override ${head}` : head, body };
    }),
  );
  return {
    inherited: shared.flatMap((code) => (code?.baseHead ? { head: code.baseHead, body: code.body } : [])),
    distinct,
  };
}

/** For each method, the code that so many classes have that a base class should hold it, if any. */
function inheritedMethods(classes: readonly (readonly MethodCode[])[]): (MethodCode | undefined)[] {
  return (classes[0] ?? []).map((_, index) => {
    const codes = classes.flatMap((methods) => methods[index] ?? []).filter(({ baseHead }) => baseHead);
    const saving = ({ body }: MethodCode): number => {
      const lines = body.split("\n").length;
      return lines < fewest.lines ? 0 : lines * (codes.filter((other) => other.body === body).length - 1);
    };
    return codes
      .toSorted((a, b) => saving(b) - saving(a))
      .find((code) => saving(code) >= fewest.repeatedLines);
  });
}

// The plain data that passes between the hints and their hosts. Nothing here loads the compiler.
import type { OptionValues, Place } from "../engine/api";

export interface RuleInfo {
  /** `file` rules need the syntax of one file; `project` rules run only in a scan. */
  readonly scope: "file" | "project";
  readonly sees: string;
}

export const rules = {
  "conditional-construction": {
    scope: "file",
    sees: "Branches that choose which class to construct, outside a factory.",
  },
  "repeated-construction": { scope: "project", sees: "The same choice of class in several places." },
  "large-interface": { scope: "file", sees: "An interface with many methods." },
  "state-branching": {
    scope: "file",
    sees: "Three or more methods that branch on one mutable status field.",
  },
  "parallel-switches": { scope: "file", sees: "Several functions that switch on the same kind of value." },
  "repeated-tests": {
    scope: "file",
    sees: "The same kinds told apart again and again, or each with its own formula in a loop.",
  },
  "type-code": { scope: "file", sees: "Methods that branch on a field which is fixed at construction." },
  "value-switch": { scope: "file", sees: "A long switch that only picks constants." },
  "flag-constructor": { scope: "file", sees: "A constructor that branches on a flag parameter." },
  "two-phase-init": { scope: "file", sees: "A `new` followed by an awaited initialisation." },
  "bypassed-factory": { scope: "project", sees: "A direct `new` of a class that has a factory." },
  "long-parameter-list": {
    scope: "project",
    sees: "A long constructor whose callers pass placeholders, or runs of bare values.",
  },
  "missing-product": { scope: "project", sees: "An implementation that its keyed factory does not know." },
} as const satisfies Record<string, RuleInfo>;

export type Rule = keyof typeof rules;

export type RuleOf<Scope> = { [Id in Rule]: (typeof rules)[Id]["scope"] extends Scope ? Id : never }[Rule];

export const ruleIds = Object.keys(rules) as Rule[];

export interface HintSettings {
  readonly off: readonly Rule[];
  readonly largeInterfaceMethods: number;
}

export const defaultLargeInterfaceMethods = 12;

/** Reads the `patternsmith` section of the editor's settings. */
export function hintSettings(get: (key: string) => unknown): HintSettings {
  const methods = get("largeInterfaceMethods");
  return {
    off: ruleIds.filter((rule) => get(`hints.${rule}`) === "off"),
    largeInterfaceMethods:
      typeof methods === "number" && methods >= 2 ? methods : defaultLargeInterfaceMethods,
  };
}

export interface Fix {
  /** In place of the refactoring's own title. */
  readonly title?: string;
  /** Given these, the refactoring asks nothing. */
  readonly options?: OptionValues;
}

/** Its place is also where its refactoring is aimed. */
export interface Hint extends Place {
  readonly rule: Rule;
  readonly message: string;
  /** How many characters of its line it marks. */
  readonly length: number;
  readonly refactoring: string;
  /** The first is the one to prefer. */
  readonly fixes: readonly Fix[];
  readonly related: readonly Place[];
  /** How many lines further up a comment has to go to silence it. */
  readonly linesBelowStatement: number;
}

export const ignoreMarker = "patternsmith-ignore";

import type { Scope } from "./scope";

export interface Choice {
  /** The expression that is tested. */
  readonly key: string;
  /** The constants that it is compared with, as source. */
  readonly cases: readonly string[];
  /** A test that has to come first, as the key cannot be read otherwise. */
  readonly guard?: string;
  /** A branch's statements. It gets no case for the last `else`. */
  readonly branch: (scope: Scope, value?: string) => string;
  /** Every branch ends in a `return` or a `throw`. */
  readonly leaves: boolean;
  /** Exactly one branch must run. */
  readonly isTotal?: boolean;
}

/** The choice as a switch, a ladder or a run of early returns. */
export function branches(scope: Scope, choice: Choice): string {
  const { draw } = scope;
  if (!choice.guard && draw.chance(0.5)) return asSwitch(scope, choice);
  const { cases, branch, leaves, isTotal } = choice;
  const arms = cases.map((value) => `if (${test(scope, choice, value)}) { ${branch(scope.inner(), value)} }`);
  if (leaves && draw.chance(0.5)) return `${arms.join("\n")}\n${branch(scope.inner())}`;
  const hasElse = leaves || isTotal || draw.chance(0.6);
  return [...arms, ...(hasElse ? [`{ ${branch(scope.inner())} }`] : [])].join(" else ");
}

/** The choice as a chain of `?:`. Each branch is an expression. */
export function ternaries(scope: Scope, choice: Pick<Choice, "key" | "cases" | "guard" | "branch">): string {
  const arms = choice.cases.map(
    (value) => `${test(scope, choice, value)} ? ${choice.branch(scope, value)} : `,
  );
  return arms.join("") + choice.branch(scope);
}

function test(scope: Scope, { key, guard }: Pick<Choice, "key" | "guard">, value: string): string {
  const comparison = `${guard ? `${guard} && ` : ""}${key} === ${value}`;
  return scope.draw.mix(
    0.12,
    {
      "condition behind the key": () => `${comparison} && ${scope.condition()}`,
      "condition ahead of the key": () => `${scope.condition()} && ${comparison}`,
      "alternative condition": () => `${comparison} || ${scope.condition()}`,
      "loose comparison": () => comparison.replace("===", "=="),
    },
    () => comparison,
  );
}

function asSwitch(scope: Scope, { key, cases, branch, leaves, isTotal }: Choice): string {
  const { draw } = scope;
  const clause = (value?: string): string => {
    const body = `${branch(scope.inner(), value)}\n${leaves ? "" : "break;"}`;
    return /\b(const|let|using) /.test(body) ? `{ ${body} }` : body;
  };
  const clauses = cases.map((value, index) => {
    const variants = {
      "shared case": () => "",
      "fall-through": () => `console.log(${scope.label()}, ${scope.value()});`,
    };
    return `case ${value}: ${draw.mix(index < cases.length - 1 ? 0.08 : 0, variants, () => clause(value))}`;
  });
  if (leaves || isTotal || draw.chance(0.6))
    clauses[draw.has("default comes first", 0.06) ? "unshift" : "push"](`default: ${clause()}`);
  return `switch (${key}) { ${clauses.join("\n")} }`;
}

export interface Keys {
  /** Declares the type `Kind`. */
  readonly declaration: string;
  /** The constants that code compares with. */
  readonly cases: readonly string[];
  /** Every value that callers pass, which is more. */
  readonly values: readonly string[];
}

export function keys(top: Scope, words: readonly string[]): Keys {
  const of = (declaration: string, values: string[], more: string[] = []): Keys => ({
    declaration: `export ${declaration}`,
    cases: values.slice(0, -1),
    values: [...values, ...more],
  });
  const quoted = words.map((word) => `"${word}"`);
  const members = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1));
  return top.draw.mix(
    0.35,
    {
      "open key": () => of("type Kind = string;", quoted, ['"constructor"', '"__proto__"']),
      "enum key": () =>
        of(
          `enum Kind { ${members} }`,
          members.map((member) => `Kind.${member}`),
        ),
      "optional key": () => of(`type Kind = ${quoted.join(" | ")} | undefined;`, quoted, ["undefined"]),
    },
    () => of(`type Kind = ${quoted.join(" | ")};`, quoted),
  );
}

export interface Operation extends Pick<Choice, "key" | "cases" | "guard"> {
  /** No other function tests the key, so one guard clause would not be a choice. */
  readonly isAlone?: boolean;
  /** More statements for a branch. */
  readonly extra?: (scope: Scope, value?: string) => string;
}

/** The body of a function that branches on a key and returns a number. */
export function branchingBody(outer: Scope, { extra = () => "", isAlone, ...choice }: Operation): string {
  const { draw } = outer;
  const scope = outer.inner([], { exits: ["return 0;"] });
  const ahead = draw.chance(0.4) ? scope.statements(1, 2) : "";
  const work = (inner: Scope, value?: string): string =>
    `${inner.statements(0, 1)}\n${extra(inner, value)}\n${inner.statements(0, 1)}`;
  const returning = (inner: Scope, value?: string): string =>
    value === undefined && draw.has("throwing default", 0.2)
      ? `throw new Error("Unknown " + String(${choice.guard ? '"key"' : choice.key}));`
      : `${work(inner, value)}\nreturn ${inner.value()} + ${draw.integer(10, 99)};`;
  const withCodeBehind = (): string => {
    const writable = draw.chance(0.3) ? ["outcome", "bonus"] : ["outcome"];
    const behind = scope.inner([], { writable });
    const branch = (inner: Scope, value?: string): string =>
      `${work(inner, value)}\n${draw.pick(writable)} += ${inner.value()};`;
    return `${writable.map((name) => `let ${name} = ${scope.operand()};`).join("")}
          ${branches(behind, { ...choice, branch, leaves: false })}
          ${behind.statements(0, 1)}\nreturn ${writable.join(" + 100 * ")};`;
  };
  const main = draw.mix(
    0.35,
    {
      "var shared between cases": () => {
        const name = scope.uniqueName("part");
        const branch = (inner: Scope, value?: string): string =>
          `${value === choice.cases[0] ? "var" : ""} ${name} = ${inner.value()};\n${work(inner, value)}\nreturn ${name};`;
        const clauses = choice.cases.map((value) => `case ${value}: { ${branch(scope.inner(), value)} }`);
        const guarded = choice.guard ? `if (!${choice.guard}) return 0;` : "";
        return `${guarded} switch (${choice.key}) { ${clauses.join("\n")} default: { ${branch(scope.inner())} } }`;
      },
      ...(!isAlone && {
        "guard clause": () =>
          `if (${choice.guard ? `!${choice.guard} ||` : ""} ${choice.key} !== ${draw.pick(choice.cases)}) { ${returning(scope.inner())} }
        ${returning(scope, choice.cases[0])}`,
      }),
      "test in a callback": () =>
        `return [1, 2].reduce((sum, step) => sum + (${ternaries(scope.callback(["step"]), { ...choice, branch: (inner) => inner.value() })}), 0);`,
      ternary: () =>
        `return ${scope.value()} + (${ternaries(scope, { ...choice, branch: (inner) => inner.value() })});`,
      "branches in a try": () =>
        `try { ${branches(scope, { ...choice, branch: returning, leaves: true })} }
         ${draw.pick(["catch { return -1; }", 'finally { console.log("done"); }'])}`,
    },
    () =>
      draw.mix(0.4, { "code behind the branches": withCodeBehind }, () =>
        branches(scope, { ...choice, branch: returning, leaves: true }),
      ),
  );
  return `${ahead}\n${main}`;
}

/** The `kind` of an object, as a field or as a getter that logs each read. */
export function kindProperty(value: string, isGetter: boolean): string {
  return isGetter ? `get kind(): Kind { console.log("kind read"); return ${value}; }` : `kind: ${value}`;
}

/** The text ahead of a function's name, and its return type. */
export function signature(scope: Scope): { modifier: string; returns: string } {
  const type = scope.isAsync ? ": Promise<number>" : ": number";
  return {
    modifier: scope.isAsync ? "async" : "",
    returns: scope.draw.has("inferred return type", 0.15) ? "" : type,
  };
}

/** The options that state, strategy and command share. */
export function branchingFlags({ draw }: Scope): string {
  return [
    draw.option(0.25, "--style class", "--style object"),
    draw.option(0.1, "--access view"),
    draw.option(0.1, "--unknown keep"),
  ].join(" ");
}

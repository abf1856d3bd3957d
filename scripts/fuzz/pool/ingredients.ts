import type { Scope } from "./scope";

type Snippet = (scope: Scope) => string | undefined;

/** One kind of thing that goes wrong when code moves. A snippet gives nothing where it cannot stand. */
export interface Ingredient {
  /** Expressions of type number. Some cause the effect, and some notice it. */
  readonly values?: readonly Snippet[];
  readonly statements?: readonly Snippet[];
  /** A statement for the top of a module. */
  readonly atLoad?: Snippet;
  /** A statement that main runs ahead of each round of calls. */
  readonly eachRound?: string;
}

const changing =
  (write: (target: string, scope: Scope) => string): Snippet =>
  (scope) =>
    scope.writable.length > 0 ? write(scope.draw.pick(scope.writable), scope) : undefined;
const awaiting =
  (snippet: Snippet): Snippet =>
  (scope) =>
    scope.isAsync ? snippet(scope) : undefined;

// Only a negative operand throws, and only main passes one, so that every program loads.
export const ingredients: Readonly<Record<string, Ingredient>> = {
  "logged effect": { values: [(scope) => `note(${scope.label()}, ${scope.operand()})`] },
  getter: {
    values: [() => "ids.next", () => "ids.next", () => "ids.last"],
    eachRound: "console.log(ids.last);",
  },
  "throwing getter": { values: [() => "secrets.pin"], eachRound: "secrets.isLocked = count < 0;" },
  override: {
    values: [() => "reader.read()", () => "reader.peek()"],
    eachRound: "console.log(reader.peek());",
  },
  iterator: {
    values: [() => "[...inbox].length", () => "Math.max(...inbox)", () => "new Set(inbox).size"],
    statements: [(scope) => scope.declare((name) => `const [${name}] = inbox;`)],
  },
  coercion: { values: [() => "Number(gauge)", () => "`${gauge}`.length"] },
  throw: {
    values: [
      (scope) => `checked(${scope.operand()})`,
      (scope) => `Number(JSON.parse(${scope.operand()} < 0 ? "{" : "4"))`,
      (scope) => `decodeURIComponent(${scope.operand()} < 0 ? "%" : "a").length`,
      (scope) => `"ab".repeat(Math.min(${scope.operand()}, 3)).length`,
      (scope) => `["a", "bc"][Math.sign(${scope.operand()})].length`,
    ],
    statements: [(scope) => `if (${scope.operand()} < 0) throw new Error(${scope.label()});`],
  },
  clock: { values: [() => "(Date.now() % 1000)"], eachRound: "await later(0, 30);" },
  "module state": {
    values: [() => "settings.rate", () => "fullRate", (scope) => `configure(${scope.draw.integer(2, 9)})`],
    atLoad: (scope) => `configure(${scope.draw.integer(2, 9)});`,
    eachRound: "configure(settings.rate + 1);",
  },
  "module variable": {
    values: [() => "level", () => "raise()", () => "tally", () => "(++tally)"],
    eachRound: "console.log(raise());",
  },
  "readonly that changes": {
    values: [() => "routes.size", () => "register()"],
    eachRound: "console.log(routes.size);",
  },
  "effect at load": { atLoad: (scope) => `console.log("loaded", ${scope.label()});` },
  "shadowed name": {
    values: [() => "fee", () => "fee", () => "limit", (scope) => `rounded(${scope.operand()})`],
    statements: [(scope) => `for (let fee of [1, 2]) { ${scope.inner(["fee"]).statements(1, 1)} }`],
  },
  assignment: {
    values: [changing((target) => `(${target}++)`), changing((target) => `(${target} += 2)`)],
    statements: [changing((target, scope) => `[${target}] = [${scope.value()}];`)],
  },
  callback: {
    values: [
      (scope) => `computed(() => ${scope.callback().value()}).value`,
      (scope) => `[1, 2].reduce((sum, step) => sum + step * ${scope.callback().value()}, 0)`,
    ],
    statements: [
      (scope) => `setTimeout(() => console.log(${scope.label()}, ${scope.operand()}), 5);`,
      (scope) => `[1, 2].forEach((step) => { ${scope.callback(["step"]).statements(1, 1)} });`,
    ],
  },
  "short circuit": {
    values: [
      (scope) => `(${scope.condition()} ? ${scope.value()} : ${scope.value()})`,
      (scope) => `(Math.max(${scope.operand()}, 0) || ${scope.value()})`,
    ],
  },
  await: {
    values: [
      awaiting((scope) => `(await Promise.resolve(${scope.operand()}))`),
      awaiting((scope) => `(await later(${scope.operand()}, ${scope.draw.integer(1, 20)}))`),
    ],
  },
  using: { statements: [(scope) => `using ${scope.uniqueName("held")} = lock(${scope.label()});`] },
  var: {
    statements: [
      (scope) => scope.declare((name) => `var ${name} = ${scope.value()};`, scope.uniqueName("part")),
    ],
  },
  try: {
    statements: [
      (scope) => `try { ${scope.inner().statements(1, 2)} } finally { console.log(${scope.label()}); }`,
      (scope) => `try { checked(${scope.value()}); } catch { ${scope.inner().statements(1, 1)} }`,
    ],
  },
  "early exit": {
    statements: [
      (scope) =>
        scope.exits.length > 0 ? `if (${scope.condition()}) ${scope.draw.pick(scope.exits)}` : undefined,
      (scope) =>
        `for (const step of [1, 2, 3]) { if (step > ${scope.operand()}) break; ${scope.inner(["step"]).statements(1, 1)} }`,
    ],
  },
  comment: {
    values: [(scope) => `/* checked by sales */ ${scope.operand()}`],
    statements: [(scope) => `\n// Keep this in order.\nconsole.log(${scope.label()}); // for support\n`],
  },
};

import { expect, test } from "vitest";
import { parseAlone } from "../src/engine/session/offers";
import { stateBranchingsIn } from "../src/engine/patterns/branching/status-fields";
import { parallelSwitchesIn, repeatedTestsIn } from "../src/hints/branchings";

function statusFields(field: string, body: string, methods = ["a", "b", "c"]): string[] {
  const source = `class A { ${field}; ${methods.map((name) => `${name}(other: A) { ${body} }`).join("\n")} }`;
  return stateBranchingsIn(parseAlone("a.ts", source)).map(({ name }) => name);
}

function switchedOn(source: string): string[] {
  return parallelSwitchesIn(parseAlone("a.ts", source)).map(({ name }) => name);
}

const status = 'status: "on" | "off" = "on"';
const toggle = 'if (this.status === "on") this.status = "off";';

test("three methods that branch on a changing field call for states", () => {
  expect(statusFields(status, toggle)).toEqual(["status"]);
  expect(statusFields("#open = false", "if (this.#open) close(); else this.#open = true;")).toEqual([
    "#open",
  ]);
});

test.each([
  ["two methods", status, toggle, ["a", "b"]],
  ["a field that never changes", status, 'if (this.status === "on") run();'],
  ["a count", "size = 0", "if (this.size === 0) this.size++;"],
  ["a flag that only guards", "done = false", "if (this.done) return; this.done = true;"],
  ["methods that only report", status, 'this.status = next(); return this.status === "on";'],
  ["tests in callbacks", status, `later(() => { ${toggle} });`],
  ["branches that cannot move", `${status}; private size = 0`, `${toggle} other.size++;`],
])("%s do not", (_, field, body, methods = undefined) => {
  expect(statusFields(field, body, methods)).toEqual([]);
});

function switching(name: string, parameter: string, labels = ['"pdf"', '"txt"', '"csv"']): string {
  const cases = labels.map((label) => `case ${label}: return 1;`).join(" ");
  return `function ${name}(${parameter}) { switch (${parameter.split(":")[0]}) { ${cases} } }`;
}

test("switches on the same kind of value call for strategies", () => {
  expect(switchedOn(switching("f", "format: Format") + switching("g", "kind: Format"))).toEqual(["format"]);
  expect(switchedOn(switching("f", "format") + switching("g", "format"))).toEqual(["format"]);
});

test("a single switch, unrelated ones and narrow ones do not", () => {
  expect(switchedOn(switching("f", "format: Format"))).toEqual([]);
  expect(
    switchedOn(switching("f", "key: string") + switching("g", "key: string", ['"up"', '"down"', '"in"'])),
  ).toEqual([]);
  expect(
    switchedOn(
      switching("f", "side: Side", ['"left"', '"right"']) +
        switching("g", "side: Side", ['"left"', '"right"']),
    ),
  ).toEqual([]);
});

test("guard clauses call for no pattern", () => {
  const handler = (name: string) =>
    `function ${name}(button: Button) { if (button !== "left" && button !== "middle") return; press(); }`;
  expect(switchedOn(handler("down") + handler("up"))).toEqual([]);
  expect(
    statusFields(`${status}; stop() { this.status = "off"; }`, 'if (this.status !== "on") return; run();'),
  ).toEqual([]);
});

test("guards of transitions still call for states", () => {
  expect(statusFields(status, 'if (this.status !== "on") throw new Error(); this.status = "off";')).toEqual([
    "status",
  ]);
});

test.each([
  [
    "a formula for each kind",
    ["item.kind"],
    'switch (item.kind) { case "hot": sum += item.n * 2; break; case "cold": sum += item.n / 2; break; default: sum++; }',
  ],
  [
    "a kind that is asked for again",
    ["item.kind"],
    'switch (item.kind) { case "hot": heat(); break; case "cold": cool(); } if (item.kind === "hot") sum++;',
  ],
  [
    "a plain dispatch",
    [],
    'switch (item.kind) { case "hot": heat(); break; case "cold": cool(); break; case "off": stop(); }',
  ],
  [
    "characters",
    [],
    'switch (item.char) { case "*": sum *= 2; break; case "/": sum /= 2; break; default: sum++; }',
  ],
])("in a loop, %s gives hints on %j", (_, keys, body) => {
  const file = parseAlone(
    "a.ts",
    `function f(items: Item[]) { let sum = 0; for (const item of items) { ${body} } }`,
  );
  expect(repeatedTestsIn(file).map(({ branchings }) => branchings[0].key)).toEqual(keys);
});

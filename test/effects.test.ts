import { ts } from "ts-morph";
import { expect, test } from "vitest";
import {
  commute,
  effectsOf,
  isDroppable,
  isMovableInTime,
  isRepeatable,
} from "../src/engine/semantics/effects";
import { observersOf } from "../src/engine/semantics/observers";
import { Session } from "../src/engine/session/session";
import { descendants } from "../src/engine/syntax/nodes";
import { makeProject } from "./support/project";

const world = `
export let count = 0;
export const limit = 3;
export const table = new Map<string, number>();
export const bump = () => ++count;
export const twice = (n: number) => [n, n].map((part) => part * 2).join();
export interface Meter { reading: number; unit: string }
export const live: Meter = { get reading() { return bump(); }, unit: "m" };
export class Source { peek() { return 1; } size() { return 2; } }
export class Stream extends Source { override peek() { return bump(); } }
export class Loud { toString() { console.log("asked"); return ""; } }
export class Plain { readonly id: number = 1; constructor(readonly items: number[] = []) {} }
export declare function outside(): number;
`;

function open(body) {
  using files = makeProject({
    "a.ts": `${world}
export function probe(meter: Meter, source: Source, plain: Plain, thing: object, lazy: Iterable<number>, list: Plain[], text: string, local: number) {
  local++;
  ${body}
}`,
  });
  const file = files.path("a.ts");
  const project = new Session().projectOf({ file, options: {}, cwd: files.root });
  return {
    project,
    statements: (project.fileAt(file).statements.at(-1) as ts.FunctionDeclaration).body.statements.slice(1),
  };
}

function effectsOfEach(...expressions) {
  const { project, statements } = open(expressions.map((expression) => `(${expression});`).join("\n"));
  return statements.map((statement) => effectsOf(project, [statement]));
}

test.each([
  ["limit + 1", "movable"],
  ["twice(limit)", "movable"],
  ["new Plain([1])", "movable"],
  ["text.trim().length", "movable"],
  ["source.size()", "movable"],
  ["count", "reading"],
  ["table.size", "reading"],
  ["plain.id", "reading"],
  ["meter.unit", "reading"],
  ["[...list]", "reading"],
  ["Date.now()", "volatile"],
  ["JSON.parse(text)", "failing"],
  ["list[0].id", "failing"],
  ["meter.reading", "acting"],
  ["{ ...meter }", "acting"],
  ["source.peek()", "acting"],
  ["[...lazy]", "acting"],
  ["new Set(lazy)", "acting"],
  ["`${thing}`", "acting"],
  ["list.map(bump)", "acting"],
  ["table.set(text, 1)", "acting"],
  ["Math.random()", "acting"],
  ["outside()", "acting"],
])("%s is %s", (expression, expected) => {
  const [effects] = effectsOfEach(expression);
  const withoutTrace = isRepeatable(effects) ? "reading" : "volatile";
  const withTrace = isRepeatable(effects) ? "failing" : "acting";

  expect(isMovableInTime(effects) ? "movable" : isDroppable(effects) ? withoutTrace : withTrace).toBe(
    expected,
  );
});

test.each([
  ["count", "table.size", true],
  ["count", "console.log(text)", true],
  ["local", "outside()", true],
  ["local", "local = 2", false],
  ["count", "outside()", false],
  ["Date.now()", "Date.now()", false],
  ["JSON.parse(text)", "console.log(text)", false],
])("%s and %s may swap: %s", (first, second, expected) => {
  const [a, b] = effectsOfEach(first, second);

  expect([commute(a, b), commute(b, a)]).toEqual([expected, expected]);
});

test.each([
  ["const all = [made]; for (const one of all) one instanceof Plain;", ["class"]],
  ["const box = { inner: [made] }; JSON.stringify(box);", ["json"]],
  ["const box = { made, meter }; Object.keys(box.meter); Object.keys(box);", []],
  ["const pass = <T,>(value: T) => value; ({ ...pass(made) });", ["keys"]],
  [
    "const byName = new Map<string, Plain>(); byName.set(text, made); byName.get(text) === plain;",
    ["identity"],
  ],
  ["Promise.resolve(made).then((later) => 'id' in later);", ["presence"]],
  ["class Holder { constructor(readonly held: Plain) {} } structuredClone(new Holder(made));", ["keys"]],
  ["[made].forEach((one) => new Proxy(one, {}));", ["proxy"]],
  ["made.id + made.items.length; made === undefined;", []],
])("%s observes %j", (code, expected) => {
  const { project, statements } = open(`const made = new Plain();\n${code}`);
  const sources = descendants(statements[0], ts.isNewExpression);

  expect(observersOf(project, sources).map(({ kind }) => kind)).toEqual(expected);
});

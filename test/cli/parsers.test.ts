import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseArguments } from "../../src/cli/arguments";
import { UsageError } from "../../src/engine/errors";
import { parseTarget } from "../../src/engine/project/target-text";
import { absolute } from "../../src/engine/project/paths";
import { TestProject } from "../support/project";

const seeded = { seed: 7, numRuns: 1000 };
const textOf = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 12 });

function orUsageError(parse) {
  try {
    return parse();
  } catch (error) {
    expect(error).toBeInstanceOf(UsageError);
  }
}

describe("a target", () => {
  const cwd = absolute("/no such folder");

  test.each([
    ["a.ts", "a.ts", undefined],
    ["a.ts#A", "a.ts", { name: "A" }],
    ["a.ts#A.#secret", "a.ts", { name: "A.#secret" }],
    ["a.ts#Loader.js", "a.ts", { name: "Loader.js" }],
    ["c#/[id] (1)/a#b.tsx#Größe", "c#/[id] (1)/a#b.tsx", { name: "Größe" }],
    ["a#b.ts", "a#b.ts", undefined],
    ["C:\\code\\a.ts:3", "C:\\code\\a.ts", { line: 3 }],
    ["a.ts:3:4", "a.ts", { line: 3, column: 4 }],
    ["a.ts:3-9", "a.ts", { line: 3, endLine: 9 }],
    ["a.ts:3:4-3:8", "a.ts", { line: 3, column: 4, endLine: 3, endColumn: 8 }],
    ["App.vue#A", "App.vue", { name: "A" }],
  ])("%s", (text, file, position) => {
    expect(parseTarget(text, cwd)).toEqual({ file: absolute(cwd, file), position });
  });

  test.each([
    ["", "names no file"],
    ["#A", "names no file"],
    ["a.ts#", "not a place"],
    ["a.ts:A", "not a place"],
    ["a.ts:1:2:3", "not a place"],
    ["a.ts:0", "counted from 1"],
    ["a.ts:9-3", "ends before it starts"],
    ["a.ts:3:5-3:4", "ends before it starts"],
    [`a.ts:${"9".repeat(30)}`, "No file has"],
  ])("%j is a wrong call", (text, reason) => {
    expect(() => parseTarget(text, cwd)).toThrow(reason);
  });

  test("that is the name of a file is that file", () => {
    using project = new TestProject();
    project.write({ "a.ts#b.ts": "" });
    expect(parseTarget("a.ts#b.ts", project.root)).toEqual({ file: project.path("a.ts#b.ts") });
  });

  test("reads back whatever its path holds", () => {
    const path = fc
      .tuple(
        textOf("a", " ", "#", ":", "1", "-", "[", "é", "😀", ".ts", "b/", "\n"),
        fc.constantFrom("ts", "tsx", "mts", "cjs"),
      )
      .map(([stem, extension]) => `x${stem}.${extension}`);
    const count = fc.integer({ min: 1, max: 99_999 });
    const place = fc.oneof(
      fc.stringMatching(/^[A-Z_$é]\w*(\.#?[a-z]+)?$/).map((name) => [`#${name}`, { name }]),
      count.map((line) => [`:${line}`, { line }]),
      fc
        .tuple(count, count, count, count)
        .map(([line, column, more, endColumn]) => [
          `:${line}:${column}-${line + more}:${endColumn}`,
          { line, column, endLine: line + more, endColumn },
        ]),
    );
    const readsBack = fc.property(path, place, (file, [text, position]) => {
      expect(parseTarget(file + text, cwd)).toEqual({ file: absolute(cwd, file), position });
    });
    fc.assert(readsBack, seeded);
  });

  test("of any text is a sound position or a wrong call", () => {
    const noise = fc.oneof(
      fc.string({ unit: "binary" }),
      textOf("a.ts", "#", ":", "-", "0", "12", "/", "\\", "\0", "."),
    );
    const isSound = fc.property(noise, (text) => {
      const { name, ...numbers } = orUsageError(() => parseTarget(text, cwd))?.position ?? {};
      expect(name).not.toBe("");
      expect(Object.values(numbers).filter((value) => !Number.isSafeInteger(value) || value < 1)).toEqual([]);
    });
    fc.assert(isSound, { ...seeded, numRuns: 3000 });
  });
});

describe("options", () => {
  const kinds = { constructor: "choice", name: "text", keepOld: "flag", members: "list", group: "groups" };
  const flags = Object.fromEntries(
    Object.entries(kinds).map(([name, kind]) => [name, { kind, description: "" }]),
  );
  const parse = (args) => parseArguments(args, { operands: ["<target>"], flags });

  test("of every kind", () => {
    const { operands, values } = parse([
      "--members",
      "a, b,",
      "t",
      "--members=c",
      "--no-keep-old",
      "--group",
      "A=a,b",
      "--group=B=c",
    ]);
    expect(operands).toEqual(["t"]);
    expect({ ...values }).toEqual({ members: ["a", "b", "c"], keepOld: false, group: ["A=a,b", "B=c"] });
    expect(values.constructor).toBeUndefined();
  });

  test.each([
    ["t --nmae x", 'There is no option --nmae. Did you mean "--name"?'],
    ["t --keepOld", 'Did you mean "--keep-old"?'],
    ["t -name x", 'There is no option -name. Did you mean "--name"?'],
    ["t --__proto__ x", /^There is no option --__proto__\.$/],
    ["t --name", "--name needs a value."],
    ["t --name --keep-old", "--name needs a value."],
    ["t --name a --name b", "--name is given twice."],
    ["t --keep-old=false", "--keep-old takes no value."],
    ["--keep-old", "<target> is missing."],
    ["t u", 'Unexpected argument "u".'],
  ])("%s is a wrong call", (line, message) => {
    expect(() => parse(line.split(" "))).toThrow(message);
  });

  test("keep any value as it was typed", () => {
    const text = fc.string({ unit: "binary" });
    const keeps = fc.property(text, text, fc.array(text, { minLength: 1 }), (target, name, groups) => {
      const args = [`--constructor=${name}`, ...groups.map((group) => `--group=${group}`), "--", target];
      const { operands, values } = parse(args);
      expect([operands, values.constructor, values.group]).toEqual([[target], name, groups]);
    });
    fc.assert(keeps, seeded);
  });

  test("in any jumble give declared options of the right type, or a wrong call", () => {
    const known = [
      "--name",
      "--constructor",
      "--keep-old",
      "--no-keep-old",
      "--members",
      "--group=",
      "--",
      "-",
      "t",
    ];
    const word = fc.oneof(
      { weight: 5, arbitrary: fc.constantFrom(...known) },
      textOf("-", "=", "name", "toString", ",", "\0"),
    );
    const types = {
      constructor: "string",
      name: "string",
      keepOld: "boolean",
      members: "object",
      group: "object",
    };
    const isSound = fc.property(fc.array(word, { maxLength: 6 }), (args) => {
      for (const [name, value] of Object.entries(orUsageError(() => parse(args))?.values ?? {})) {
        expect(typeof value).toBe(types[name]);
      }
    });
    fc.assert(isSound, { ...seeded, numRuns: 3000 });
  });
});

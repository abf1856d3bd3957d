import fc from "fast-check";
import { expect, test } from "vitest";
import { runCli } from "./support/cli";
import { makeProject } from "./support/project";

/** A constructor's parameter, and an argument that fits it. */
const required = [
  ["readonly id: number", "7"],
  ["private readonly _name: string", '"a" + 1'],
  ["readonly tags: string[]", '[/* none */ ...["x"]]'],
  ["{ x }: { x: number }", "{ x: 1 }"],
  ["readonly onDone: (code: number) => void", "(code) => console.log(code)"],
] as const;
const optional = [
  ['readonly unit = "m"', '"km"'],
  ["readonly note?: string", "undefined"],
  ["readonly made: Date = new Date()", "new Date(0)"],
  ["readonly serial = nextSerial()", "nextSerial()"],
] as const;

const places = [
  (site: string) => `console.log(${site});`,
  (site: string) => `console.log(\`\${${site}}\`, ${site}.toString());`,
  (site: string) => `void function (given = ${site}) {\n  return given;\n};`,
  (site: string) => `void class {\n  field = ${site};\n  static shared = [${site}];\n};`,
  (site: string) => `for (const item of [${site}]) console.log(item); // one`,
];

const imports = [
  ['import { Thing } from "./thing";', "Thing"],
  ['import { Thing as Item } from "./thing";', "Item"],
  ['import * as things from "./thing";', "things.Thing"],
  ['import { Renamed } from "./barrel";', "Renamed"],
] as const;

const programs = fc.record({
  first: fc.shuffledSubarray([...required]),
  then: fc.shuffledSubarray([...optional]),
  hasRest: fc.boolean(),
  isGeneric: fc.boolean(),
  hasDoc: fc.boolean(),
  hasMembers: fc.boolean(),
  hasSubclass: fc.boolean(),
  route: fc.constantFrom(...imports),
  sites: fc.array(
    fc.record({
      place: fc.constantFrom(...places),
      given: fc.nat(optional.length + 2),
      separator: fc.constantFrom(", ", ", /* next */ ", ",\n    "),
      hasTypeArgument: fc.boolean(),
    }),
    { minLength: 1, maxLength: 4 },
  ),
  indent: fc.constantFrom("  ", "    ", "\t"),
  lineEnd: fc.constantFrom("\n", "\r\n"),
  name: fc.constantFrom("create", "of"),
});

type Program = typeof programs extends fc.Arbitrary<infer Value> ? Value : never;

function filesOf(program: Program): Record<string, string> {
  const { first, then, hasRest, isGeneric, hasDoc, hasMembers, hasSubclass, route } = program;
  const leading = [...(isGeneric ? [["readonly value: T", '"v"'] as const] : []), ...first];
  const parameters = [...leading, ...then].map(([declared]): string => declared);
  if (hasRest) parameters.push("...more: number[]");
  const values = [...[...leading, ...then].map(([, value]) => value), ...(hasRest ? ["1", "2"] : [])];
  const least = values.slice(0, leading.length).join(", ");
  const members = [
    hasMembers && "  count = 0;",
    parameters.length > 0 &&
      `${hasDoc ? "  /** Makes one. */\n" : ""}  constructor(${parameters.join(", ")}) {}`,
    hasMembers && `  copy() {\n    return new Thing(${least});\n  }`,
  ].filter(Boolean);
  const sites = program.sites.map(({ place, given, separator, hasTypeArgument }) => {
    const passed = values.slice(0, leading.length + given).join(separator);
    return place(`new ${route[1]}${isGeneric && hasTypeArgument ? "<string>" : ""}(${passed})`);
  });
  const files = {
    // A line that grew too long would be wrapped, and stay so.
    ".editorconfig": "[*]\nmax_line_length = 400\n",
    "serial.d.ts": "declare function nextSerial(): number;\n",
    "thing.ts":
      `export class Thing${isGeneric ? "<T>" : ""} {${members.length > 0 ? `\n${members.join("\n\n")}\n` : ""}}\n` +
      (hasSubclass ? `\nexport class Special extends Thing${isGeneric ? "<string>" : ""} {}\n` : ""),
    "barrel.ts": 'export { Thing as Renamed } from "./thing";\n',
    "main.ts": `${route[0]}\n\n${sites.join("\n")}\n`,
  };
  const styled = (text: string): string =>
    text
      .replace(/^( {2})+/gm, (spaces) => program.indent.repeat(spaces.length / 2))
      .replaceAll("\n", program.lineEnd);
  return Object.fromEntries(Object.entries(files).map(([path, text]) => [path, styled(text)]));
}

test("static-factory followed by inline-factory gives back every byte", { timeout: 120_000 }, () => {
  fc.assert(
    fc.property(programs, (program) => {
      using project = makeProject(filesOf(program), { compilerOptions: { noUnusedLocals: false } });
      const original = project.snapshot();
      const run = (command: string) => runCli(`${command} --write`, project.root);

      expect(run(`static-factory thing.ts#Thing --name ${program.name}`)).toMatchObject({ exitCode: 0 });
      expect(project.read("main.ts")).not.toContain(`new ${program.route[1]}`);
      expect(run(`inline-factory thing.ts#Thing.${program.name}`)).toMatchObject({ exitCode: 0 });
      expect(project.snapshot()).toEqual(original);
    }),
    { seed: 20_261_221, numRuns: 30 },
  );
});

import { expect, test } from "vitest";
import { runCli } from "./support/cli";
import { compile } from "./support/compile";
import { makeProject } from "./support/project";

interface Case {
  readonly constructor: string;
  readonly method: string;
  readonly use: string;
  readonly compilerOptions?: Record<string, unknown>;
}

const plain = { constructor: "constructor(_a: string, _b?: { c: number })", use: 'new Thing("a").own;' };
const mirror = "static create(_a: string, _b?: { c: number }): Thing";
const rest = { constructor: "constructor(..._a: string[])", use: 'new Thing("a", "b");' };

/** Each method differs from its constructor in one way, which the use runs into. */
const breaking: Record<string, Case> = {
  "a narrower parameter": { ...plain, method: 'static create(_a: "b", _b?: { c: number }): Thing' },
  "a required parameter": { ...plain, method: "static create(_a: string, _b: { c: number }): Thing" },
  "a further parameter": { ...plain, method: "static create(_a: string, _b: unknown, _c: 1): Thing" },
  "another type literal": {
    ...plain,
    method: "static create(_a: string, _b?: { d: number }): Thing",
    use: 'new Thing("a", { c: 1 });',
  },
  "an array for a rest": { ...rest, method: "static create(_a: string[]): Thing" },
  "a shorter rest": { ...rest, method: "static create(..._a: [string]): Thing" },
  "a wider result": { ...plain, method: `${mirror} | undefined` },
  "a protected method": { ...plain, method: `protected ${mirror}` },
  "a `this` parameter": { ...plain, method: mirror.replace("(", "(this: Date, ") },
  "a lost overload": {
    constructor: "constructor(_a: string);\nconstructor(_a: number);\nconstructor(_a: unknown)",
    method: "static create(_a: string): Thing",
    use: "new Thing(1);",
  },
  "an expected error that goes": {
    constructor: `protected ${plain.constructor}`,
    method: mirror,
    use: '// @ts-expect-error It is protected.\n\n// But this is a test.\nnew Thing("a");',
  },
  "a variable that is no longer `any`": {
    constructor: "constructor(_a: () => unknown[])",
    method: "static create(_a: () => unknown[]): Thing",
    use: "export function f() {\n  const thing = new Thing(() => thing);\n  return thing.length;\n}",
    compilerOptions: { noImplicitAny: false },
  },
};

const harmless: Record<string, Case> = {
  "the same parameters": { ...plain, method: mirror },
  "a wider parameter": { ...plain, method: "static create(_a: unknown): Thing" },
  "an expected error that stays": { ...plain, method: mirror, use: "// @ts-expect-error\nnew Thing(1);" },
};

/** Whether the CLI rewrites the site, and whether a whole compile accepts the site rewritten. */
function verdictsOn({ constructor, method, use, compilerOptions }: Case) {
  const member = `${method} { throw new Error(); }`;
  const thing = (added: string) => `export class Thing {\nown = 1;\n${constructor} {}\n${added}\n}\n`;
  const user = `import { Thing } from "./thing";\n${use}\n`;
  using project = makeProject(
    { ".patternsmith/templates/static-factory/method.hbs": member, "thing.ts": thing(""), "use.ts": user },
    { compilerOptions },
  );
  expect(compile(project)).toEqual([]);
  const { stdout } = runCli("static-factory thing.ts#Thing --json", project.root);
  project.write({ "thing.ts": thing(member), "use.ts": user.replace("new Thing", "Thing.create") });
  return { isRewritten: JSON.parse(stdout).rewritten === 1, compiles: compile(project).length === 0 };
}

test.each(Object.entries(breaking))("a site is not taken on trust with %s", (_, own) => {
  expect(verdictsOn(own)).toEqual({ isRewritten: false, compiles: false });
});

test.each(Object.entries(harmless))("a site is rewritten with %s", (_, own) => {
  expect(verdictsOn(own)).toEqual({ isRewritten: true, compiles: true });
});

import { expect, test } from "vitest";
import { Session } from "../src/engine/session/session";
import { affectedFiles } from "../src/engine/verify/affected-files";
import { plainErrorsIn } from "../src/engine/verify/type-errors";
import { type Contents, makeProject } from "./support/project";

const session = new Session();
const price = 'export const price = 1;\nexport const label = "a";\n';
const importPrice = 'import { price } from "./price";\n';
const useOf = (expression: string) => `import { cart } from "./cart";\n${expression}.toFixed();\n`;

/** Many files that depend on `price.ts` and use nothing that changes, so that following the names pays. */
const bystanders = Object.fromEntries(
  Array.from({ length: 40 }, (_, index) => [
    `other${index}.ts`,
    'import { label } from "./price";\nlabel.trim();\n',
  ]),
);

function outcomeOf(files: Contents, drafted: Record<string, string>) {
  using folder = makeProject(
    { "price.ts": price, ...bystanders, ...files },
    { compilerOptions: { noUnusedLocals: false } },
  );
  const before = session.projectOf({ file: folder.path("price.ts"), options: {}, cwd: folder.root });
  const changes = Object.entries(drafted).map(([name, text]) => {
    const old = before.fileAt(folder.path(name))?.text;
    const edits = old === undefined ? [] : [{ start: 0, end: old.length, text }];
    return { path: folder.path(name), before: old, after: text, edits };
  });
  const after = before.withTexts(new Map(changes.map(({ path, after }) => [path, after])));
  const shown = (paths: Iterable<string>) => [...paths].map((path) => before.shown(path)).sort();
  const [was, is] = [before, after].map((project) =>
    shown([...project.paths].filter((path) => plainErrorsIn(project, path).length > 0)),
  );
  expect(was).toEqual([]);
  return { broken: is, affected: shown(affectedFiles(before, after, changes)) };
}

const toText = { "price.ts": price.replace("1", '"1"') };

test.each<[string, string, string]>([
  ["an inferred result", `${importPrice}export function cart() { return price; }`, "cart()"],
  [
    "a local that is not exported",
    `${importPrice}const sum = price;\nexport const cart = { sum };`,
    "cart.sum",
  ],
  ["a written type", `${importPrice}export function cart(): typeof price { return price; }`, "cart()"],
  ["a renaming", 'export { price as cart } from "./price";', "cart"],
  ["a renamed local", `${importPrice}const sum = price;\nexport { sum as cart };`, "cart"],
  ["a namespace", 'import * as all from "./price";\nexport const cart = all;', "cart.price"],
  ["an exported namespace", 'export * as cart from "./price";', "cart.price"],
  ["a type of an import", 'export declare const cart: typeof import("./price").price;', "cart"],
  ["a dynamic import", 'export const cart = await import("./price");', "cart.price"],
  ["a default value", `${importPrice}export function cart(a = price): typeof a { return a; }`, "cart()"],
  ["a private field", `${importPrice}export class cart { private sum = price; }`, 'new cart()["sum"]'],
  [
    "a field that the constructor types",
    `${importPrice}export class cart { sum; constructor() { this.sum = price; } }`,
    "new cart().sum",
  ],
  [
    "a property of a function",
    `${importPrice}export function cart(): void {}\ncart.sum = price;`,
    "cart.sum",
  ],
  [
    "a narrowed variable",
    `${importPrice}let sum: number | string;\nconst set = (sum = price);\nexport const cart = sum;`,
    "cart",
  ],
])("a change is followed through %s", (_, cart, use) => {
  const { broken, affected } = outcomeOf({ "cart.ts": cart, "use.ts": useOf(use) }, toText);
  expect(broken).toEqual(["use.ts"]);
  expect(affected).toEqual(["cart.ts", "price.ts", "use.ts"]);
});

test.each<[string, Contents, Record<string, string>]>([
  [
    "a barrel",
    {
      "index.ts": 'export * from "./price";',
      "use.ts": 'import { price } from "./index";\nprice.toFixed();',
    },
    toText,
  ],
  [
    "a default export",
    {
      "cart.ts": `${importPrice}export default price;`,
      "use.ts": 'import sum from "./cart";\nsum.toFixed();',
    },
    toText,
  ],
  ["an export that goes", { "use.ts": importPrice }, { "price.ts": price.replace("export ", "") }],
  [
    "a new name that clashes in a barrel",
    { "cart.ts": "export const cart = 1;", "use.ts": 'export * from "./cart";\nexport * from "./price";' },
    { "price.ts": `${price}export const cart = 2;` },
  ],
  [
    "a new file",
    { "use.ts": `${importPrice}price.toFixed();` },
    {
      "price.ts": 'export * from "./text";\nexport const label = "a";',
      "text.ts": 'export const price = "1";',
    },
  ],
  [
    "a star that goes",
    { "index.ts": 'export * from "./price";', "use.ts": 'import { price } from "./index";' },
    { "index.ts": "export {};", "price.ts": `${price}\n` },
  ],
  [
    "a global",
    {
      "shop.ts": `${importPrice}declare global { const sum: typeof price; }`,
      "use.ts": "export const a = sum.toFixed();",
    },
    toText,
  ],
  [
    "an augmentation",
    {
      "price.ts": `${price}export type Sum = number;\nexport interface Cart {}`,
      "index.ts": 'export * from "./price";',
      "more.ts": 'import { label } from "./index";\ndeclare module "./price" { interface Cart { sum: Sum } }',
      "use.ts": 'import type { Cart } from "./price";\ndeclare const cart: Cart;\ncart.sum.toFixed();',
    },
    { "price.ts": `${price}export type Sum = string;\nexport interface Cart {}` },
  ],
  [
    "a library with globals that is no longer imported",
    {
      "node_modules/lib/index.d.ts": "export {};\ndeclare global { const extra: 1; }",
      "price.ts": `import "lib";\n${price}`,
      "use.ts": `${importPrice}export const a = extra;`,
    },
    { "price.ts": price },
  ],
])("a file is checked that is broken by way of %s", (_, files, drafted) => {
  const { broken, affected } = outcomeOf(files, drafted);
  expect(broken).toEqual(["use.ts"]);
  expect(affected).toContain("use.ts");
});

test("a change ends in the body of a function whose type is written", () => {
  const cart = `${importPrice}export function cart(): number { return price; }`;
  expect(outcomeOf({ "cart.ts": cart, "use.ts": useOf("cart()") }, toText)).toEqual({
    broken: ["cart.ts"],
    affected: ["cart.ts", "price.ts"],
  });
});

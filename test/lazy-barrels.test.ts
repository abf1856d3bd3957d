import path from "node:path";
import fc from "fast-check";
import ts from "typescript";
import { expect, test, vi } from "vitest";
import { Session } from "../src/engine/session/session";
import { ParseCache } from "../src/engine/project/parse-cache";
import { runCli } from "./support/cli";
import { makeProject } from "./support/project";

const names = ["A", "B", "__c"];
const moduleCount = 5;

const statements: ((name: string, module: string) => string)[] = [
  (_, module) => `export * from "./${module}";`,
  (_, module) => `export*from'./${module}'`,
  (_, module) => `export /* hidden */ * from "./${module}";`,
  (_, module) => `export type * from "./${module}";`,
  (name, module) => `export { ${name} } from "./${module}";`,
  (name) => `export class ${name} {}`,
  (name) => `export const other${name} = 1, { ${name} } = { ${name}: class {} };`,
  (name) => `// export class ${name} {}`,
];

const statement = fc
  .tuple(fc.constantFrom(...statements, statements[0]), fc.constantFrom(...names), fc.nat(moduleCount - 1))
  .map(([form, name, module]) => form(name, `m${module}`));
const layouts = fc.array(fc.uniqueArray(statement, { minLength: 1, maxLength: 4 }), {
  minLength: moduleCount,
  maxLength: moduleCount,
});

const compilerOptions = { module: "preserve", lib: ["es5"], types: [] };
const main = `import { ${names} } from "./m0";\n${names.map((name) => `new ${name}();`).join("\n")}`;

/** Where each import of main.ts leads, and then the errors of main.ts and of the barrel. */
function answersOf(program: ts.Program, root: string) {
  const checker = program.getTypeChecker();
  const [file, barrel] = ["main", "m0"].map((name) => program.getSourceFile(`${root}/${name}.ts`)!);
  const { elements } = (file.statements[0] as ts.ImportDeclaration).importClause!
    .namedBindings as ts.NamedImports;
  const origins = elements.map(({ name }) => {
    const [declaration] = checker.getAliasedSymbol(checker.getSymbolAtLocation(name)!).declarations ?? [];
    return declaration && `${path.basename(declaration.getSourceFile().fileName)}:${declaration.pos}`;
  });
  const [errors, barrelErrors] = [file, barrel].map((own) =>
    program.getSemanticDiagnostics(own).map(({ code, start }) => `${code} at ${start}`),
  );
  return { origins, errors, barrelErrors };
}

test("a name behind `export *` means what it means in a whole program", () => {
  const session = new Session();
  const host = ts.createCompilerHost({});
  const [parse, libs] = [host.getSourceFile, new Map()];
  host.getSourceFile = (file, ...rest) => {
    if (!file.includes("/node_modules/")) return parse(file, ...rest);
    return libs.get(file) ?? libs.set(file, parse(file, ...rest)).get(file);
  };
  let resolved = 0;
  fc.assert(
    fc.property(layouts, (modules) => {
      const files = Object.fromEntries(
        modules.map((own, index) => [`m${index}.ts`, `${own.join("\n")}\nexport {};`]),
      );
      using folder = makeProject({
        ...files,
        "main.ts": main,
        "tsconfig.json": JSON.stringify({ compilerOptions }),
      });
      const { root } = folder;
      const options = ts.convertCompilerOptionsFromJson(compilerOptions, root).options;
      const whole = ts.createProgram([`${root}/main.ts`], options, host);
      // Where two exports clash the program does not compile, and either may be taken.
      const clashes = ts.getPreEmitDiagnostics(whole).some(({ code }) => code === 2308 || code === 2303);
      const expected = answersOf(ts.createProgram([`${root}/main.ts`], options, host), root);
      const { program } = session.projectOf({ file: `${root}/main.ts`, options: {}, cwd: root });
      const answers = answersOf(program as unknown as ts.Program, root);
      expect(answers.barrelErrors).toEqual(expected.barrelErrors);
      if (clashes) return;
      expect(answers).toEqual(expected);
      resolved += answers.origins.filter(Boolean).length;
    }),
    { seed: 11, numRuns: 100 },
  );
  expect(resolved).toBeGreaterThan(30);
});

test("a site that imports through a project's barrel does not get the other files parsed", () => {
  const leaves = Array.from({ length: 60 }, (_, index) => `leaf${index}`);
  using project = makeProject({
    ...Object.fromEntries(leaves.map((leaf) => [`parts/${leaf}.ts`, `export const ${leaf} = 1;\n`])),
    "package.json": JSON.stringify({ name: "shop", main: "index.ts" }),
    "parts/money.ts": "export class Money {}\n",
    "parts/index.ts": [...leaves, "money"].map((leaf) => `export * from "./${leaf}";\n`).join(""),
    "index.ts": 'export * from "./parts";\n',
    "use.ts": 'import { Money } from ".";\nexport const money = new Money();\n',
  });
  using parse = vi.spyOn(ParseCache.prototype, "parse");
  const { stdout, stderr } = runCli("static-factory parts/money.ts#Money", project.root);
  expect(stdout).toContain("+export const money = Money.create();");
  expect(stderr).toContain("published through index.ts");
  const parsed = parse.mock.calls.map(([file]) => path.basename(file));
  expect(parsed).toContain("use.ts");
  // A few are read for the project's style.
  expect(parsed.filter((file) => file.startsWith("leaf")).length).toBeLessThan(15);
});

test("a new import does not get the files in unrelated cycles parsed", () => {
  const leaves = Array.from({ length: 60 }, (_, index) => `leaf${index}`);
  using project = makeProject({
    ...Object.fromEntries(
      leaves.map((leaf) => [
        `parts/${leaf}.ts`,
        `import { Cart } from ".";\nexport const ${leaf} = () => Cart;\n`,
      ]),
    ),
    "money.ts": "export class Money {}\n",
    "parts/index.ts": [...leaves, "cart"].map((leaf) => `export * from "./${leaf}";\n`).join(""),
    "parts/cart.ts":
      'import { leaf0 } from ".";\nimport { Money } from "../money";\nexport class Cart {\n  total(): unknown {\n    return [leaf0, new Money()];\n  }\n}\n',
  });
  using parse = vi.spyOn(ParseCache.prototype, "parse");
  expect(runCli("factory-class money.ts#Money", project.root).stdout).toContain("MoneyFactory.create()");
  const parsed = new Set(parse.mock.calls.map(([file]) => path.basename(file)));
  expect([...parsed].filter((file) => file.startsWith("leaf")).length).toBeLessThan(30);
});

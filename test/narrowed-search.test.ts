import fc from "fast-check";
import ts from "typescript";
import { expect, test } from "vitest";
import { usesOf } from "../src/engine/semantics/class-uses";
import { descendants } from "../src/engine/syntax/nodes";
import { Session } from "../src/engine/session/session";
import { ts as engineTs } from "ts-morph";
import { makeProject } from "./support/project";

/** How a module offers the class: under an export's name, then through properties of that. */
type Offer = { file: string; name: string; through: string };

const handOvers: ((from: Offer, fresh: string) => [text: string, name: string, through: string])[] = [
  ({ file, name, through }, fresh) => [`export { ${name} as ${fresh} } from "./${file}";`, fresh, through],
  ({ file, name, through }) => [`export { ${name} as default } from "./${file}";`, "default", through],
  ({ file, name, through }) => [
    `export ${name === "default" ? "{ default }" : "*"} from "./${file}";`,
    name,
    through,
  ],
  ({ file, name, through }, fresh) => [`export * as ${fresh} from './${file}'`, fresh, `.${name}${through}`],
  ({ file, name, through }, fresh) => [
    `import {\n  ${name} as ${fresh},\n} from "./${file}";\nexport default ${fresh};`,
    "default",
    through,
  ],
  ({ file, name, through }, fresh) => [
    `import * as all from "./${file}";\nexport const ${fresh} = all.${name}${through};`,
    fresh,
    "",
  ],
  ({ file, name, through }, fresh) => [
    `import * as all from "./${file}";\nexport { all as ${fresh} };`,
    fresh,
    `.${name}${through}`,
  ],
];

const uses: ((from: Offer, fresh: string) => string)[] = [
  ({ file, name, through }, fresh) =>
    `import { ${name} as ${fresh} } from "./${file}";\nnew ${fresh}${through}();`,
  ({ file, name, through }, fresh) =>
    `import ${name === "default" ? fresh : `{ ${name} as ${fresh} }`} from "./${file}";\nnew ${fresh}${through};`,
  ({ file, name, through }) => `import * as all from /* why */ "./${file}";\nnew all.${name}${through}();`,
  ({ file, name, through }) => `import * as all from "./${file}";\nnew all["${name}"]${through}();`,
  ({ file, name, through }, fresh) =>
    `export async function f() { const { ${name}: ${fresh} } = await import("./${file}"); new ${fresh}${through}(); }`,
  ({ file, name, through }) =>
    `export async function f() { new (await import("./${file}")).${name}${through}(); }`,
  ({ file, name, through }, fresh) =>
    `import { ${name} as ${fresh} } from "./${file}";\nexport function f(${fresh}: any) { new ${fresh}${through}(); }`,
  () => `class Target {}\nexport const other = new Target();`,
];

const step = fc.record({ from: fc.nat(), form: fc.nat() });
const layouts = fc.record({
  kind: fc.constantFrom("named", "default", "global"),
  barrels: fc.array(step, { maxLength: 6 }),
  users: fc.array(step, { minLength: 1, maxLength: 6 }),
});

function filesOf({ kind, barrels, users }) {
  const declared = {
    named: "export class Target { #own = 1 }",
    default: "export default class Target { #own = 1 }",
    global: "class Target { #own = 1 }",
  };
  const files = {
    "tsconfig.json": JSON.stringify({ compilerOptions: { module: "preserve", lib: ["es2015"], types: [] } }),
    "target.ts": declared[kind],
    "first.ts": kind === "global" ? "export const Known = Target;\nnew Target();" : "export {};",
  };
  const offers: Offer[] = [
    kind === "global"
      ? { file: "first", name: "Known", through: "" }
      : { file: "target", name: kind === "named" ? "Target" : "default", through: "" },
  ];
  barrels.forEach(({ from, form }, index) => {
    const [text, name, through] = handOvers[form % handOvers.length](
      offers[from % offers.length],
      `Name${index}`,
    );
    files[`barrel${index}.ts`] = text;
    offers.push({ file: `barrel${index}`, name, through });
  });
  users.forEach(({ from, form }, index) => {
    files[`user${index}.ts`] = uses[form % uses.length](offers[from % offers.length], `Local${index}`);
  });
  return files;
}

/** Asks a whole program of the other compiler what every `new` constructs. */
function sitesByWholeProgram(root: string, names: string[]) {
  const sources = names.filter((name) => name.endsWith(".ts")).map((name) => `${root}/${name}`);
  const program = ts.createProgram(sources, {
    module: ts.ModuleKind.Preserve,
    lib: ["lib.es2015.d.ts"],
    types: [],
  });
  const checker = program.getTypeChecker();
  const sites: string[] = [];
  const visit = (node: ts.Node) => {
    const constructed = ts.isNewExpression(node) && checker.getTypeAtLocation(node).symbol?.valueDeclaration;
    if (constructed && constructed.getSourceFile().fileName.endsWith("/target.ts")) {
      sites.push(`${node.getSourceFile().fileName}:${node.getStart()}`);
    }
    ts.forEachChild(node, visit);
  };
  for (const path of sources) visit(program.getSourceFile(path)!);
  return sites.sort();
}

test("the narrowed search finds exactly the sites that a whole program finds", () => {
  const session = new Session();
  let total = 0;
  fc.assert(
    fc.property(layouts, (layout) => {
      const files = filesOf(layout);
      using folder = makeProject(files);
      const file = `${folder.root}/target.ts`;
      const project = session.projectOf({ file, options: {}, cwd: folder.root });
      const [target] = descendants(project.fileAt(file)!, engineTs.isClassDeclaration);
      const found = usesOf(project, target).sites.map(
        (site) => `${site.getSourceFile().fileName}:${site.getStart()}`,
      );
      expect(found.sort()).toEqual(sitesByWholeProgram(folder.root, Object.keys(files)));
      total += found.length;
    }),
    { seed: 7, numRuns: 50 },
  );
  expect(total).toBeGreaterThan(50);
});

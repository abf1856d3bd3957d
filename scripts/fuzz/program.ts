import { format } from "prettier";
import ts from "typescript";
import type { Files } from "../../test/support/case-file";
import { Draw } from "./draw";
import { exportsOf, layOut, type Layout } from "./layout";
import { Scope } from "./pool/scope";
import type { Shape } from "./shape";

/** All that was drawn. Shrinking edits its modules, so that imports and helpers follow by themselves. */
export interface Recipe {
  readonly modules: Files;
  readonly steps: readonly string[];
  readonly layout: Layout;
  readonly javaScript: "none" | "users" | "all";
  readonly hasSemicolons: boolean;
  readonly isEsm: boolean;
  readonly compilerOptions: Record<string, unknown>;
  readonly ingredients: readonly string[];
}

export interface Program {
  readonly files: Files;
  readonly steps: readonly string[];
  readonly compilerOptions: Record<string, unknown>;
}

export function drawRecipe(shape: Shape, seed: string, leftOut: readonly string[] = []): Recipe {
  const draw = new Draw(seed, leftOut);
  const top = Scope.ofProgram(draw);
  const { modules, calls, steps, needsTypes } = draw.mix(0, {}, () => shape(top));
  const names = Object.keys(modules);
  const layout: Layout = {
    joined: names.filter(() => draw.chance(0.3)),
    imports: draw.mix<Layout["imports"]>(
      0.2,
      { "renamed import": () => "renamed", "namespace import": () => "namespace", barrel: () => "barrel" },
      () => "named",
    ),
    atLoad: Object.fromEntries(names.map((name) => [name, top.atLoad()])),
  };
  const main = `async function main(): Promise<void> {
    for (const count of [2, -3, 0, 7]) {
      ${top.eachRound()}
      ${calls.map((call, index) => `await show("${index + 1}:", () => ${call});`).join("\n")}
    }
  }

  void main();`;
  return {
    modules: { ...modules, main },
    steps: steps.map((step) => step.trim().replace(/\s+/g, " ")),
    layout,
    javaScript: draw.mix<Recipe["javaScript"]>(
      0.12,
      { "JavaScript users": () => "users", ...(!needsTypes && { JavaScript: () => "all" }) },
      () => "none",
    ),
    hasSemicolons: !draw.has("no semicolons", 0.2),
    isEsm: draw.has("ES modules", 0.3),
    compilerOptions: {
      noUnusedLocals: false,
      lib: ["es2022", "esnext.disposable"],
      ...(draw.has("verbatimModuleSyntax", 0.1) && { verbatimModuleSyntax: true }),
      ...(draw.has("assigned fields", 0.1) && { useDefineForClassFields: false }),
    },
    ingredients: [...draw.ingredients],
  };
}

const hostTypes = "declare function structuredClone<T>(value: T): T;\n";

export async function writeProgram(recipe: Recipe): Promise<Program> {
  const { javaScript, compilerOptions } = recipe;
  const files: Files = {};
  const homes = new Map<string, string>();
  for (const [name, code] of Object.entries(layOut(recipe.modules, recipe.layout))) {
    // Main goes with the users, as the types that are inferred from JavaScript may not fit its calls.
    const isJavaScript = javaScript === "all" || (javaScript === "users" && ["users", "main"].includes(name));
    const path = `${name}.${isJavaScript ? "js" : "ts"}`;
    files[path] = await format(isJavaScript ? withoutTypes(code) : code, {
      parser: "babel-ts",
      semi: recipe.hasSemicolons,
      printWidth: 110,
    });
    for (const declared of exportsOf(name, code)) homes.set(declared.name, path);
    if (code.includes("structuredClone")) files["host.d.ts"] = hostTypes;
  }
  if (recipe.isEsm) files["package.json"] = '{ "private": true, "type": "module" }\n';
  const steps = recipe.steps.map((step) =>
    step.replace(/ #(\w+)/g, (_, name: string) => ` ${homes.get(name)}#${name}`),
  );
  return { files, steps, compilerOptions };
}

function withoutTypes(code: string): string {
  const compilerOptions = { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.ESNext };
  return ts.transpileModule(code, { compilerOptions }).outputText;
}

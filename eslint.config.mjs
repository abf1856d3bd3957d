import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";
import { noImportCycles } from "./scripts/lint/no-import-cycles.mjs";

const sources = fileURLToPath(new URL("src", import.meta.url));
const namesIn = (folder) => readdirSync(`${sources}/${folder}`).map((name) => name.replace(/\.ts$/, ""));

/** From the bottom up. Each imports only from those before it. */
const engineLayers = [
  "syntax",
  "project",
  "semantics",
  "patterns",
  "codegen",
  "transforms",
  "verify",
  "diagram",
  "session",
];
const hosts = ["cli", "vscode", "webview"];
const aboveEngine = ["refactorings", "hints", ...hosts];
const refactorings = namesIn("refactorings").filter((name) => name !== "index");

/** Keeps some files from importing the folders with the given names. */
function forbid(files, folders, message, { mayImportVscode = false } = {}) {
  const paths = [
    { name: "typescript", message: 'The one compiler is ts-morph\'s: import { ts } from "ts-morph".' },
    ...(mayImportVscode ? [] : [{ name: "vscode", message: "Only src/vscode imports vscode." }]),
  ];
  const patterns = [{ regex: `^(\\.\\./)+(${folders.join("|")})(/|$)`, message }];
  return { files, rules: { "no-restricted-imports": ["error", { paths, patterns }] } };
}

const upward = "Imports run one way: see the layers in docs/architecture.md.";
const layerRules = [
  forbid(["src/engine/*.ts"], aboveEngine, upward),
  ...engineLayers.map((layer, index) =>
    forbid([`src/engine/${layer}/**`], [...engineLayers.slice(index + 1), ...aboveEngine], upward),
  ),
  forbid(
    ["src/refactorings/**"],
    [...refactorings, "hints", ...hosts],
    "A refactoring imports only the engine. Move what two of them share there.",
  ),
  forbid(["src/hints/**"], hosts, upward),
  forbid(["src/cli/**"], ["vscode", "webview"], upward),
  forbid(["src/webview/**"], ["cli", "vscode", "hints", "refactorings", "engine/(?!api|pictures).*"], upward),
  forbid(["src/vscode/**"], ["cli"], upward, { mayImportVscode: true }),
];

export default tseslint.config(
  { ignores: ["dist", ".cache"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.{ts,tsx}", "scripts/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["src/**/*.{ts,tsx}"],
    plugins: { local: { rules: { "no-import-cycles": noImportCycles } } },
    rules: { "local/no-import-cycles": ["error", sources], "id-denylist": ["error", "own"] },
  },
  layerRules,
);

import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";

/** Each layer, with the layers that it must not import. */
const layersAbove = {
  engine: ["refactorings", "hints", "cli", "vscode"],
  refactorings: ["hints", "cli", "vscode"],
  hints: ["cli", "vscode"],
  cli: ["vscode"],
  vscode: ["cli"],
};

const layerRules = Object.entries(layersAbove).map(([layer, above]) => ({
  files: [`src/${layer}/**`],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        paths: [
          { name: "typescript", message: 'The one compiler is ts-morph\'s: import { ts } from "ts-morph".' },
          ...(layer === "vscode" ? [] : [{ name: "vscode", message: "Only src/vscode imports vscode." }]),
        ],
        patterns: [
          {
            regex: `^(\\.\\./)+(${above.join("|")})(/|$)`,
            message: "Imports run one way: vscode and cli -> hints -> refactorings -> engine.",
          },
        ],
      },
    ],
  },
}));

export default tseslint.config(
  { ignores: ["dist", ".cache"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.ts", "scripts/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  layerRules,
);

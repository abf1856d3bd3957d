import type { Project } from "../project";
import { ancestors, dirname, join } from "../paths";

const configNames = [
  ...["js", "mjs", "cjs", "ts", "mts", "cts"].map((ending) => `eslint.config.${ending}`),
  ...[".js", ".cjs", ".yaml", ".yml", ".json", ""].map((ending) => `.eslintrc${ending}`),
];

/** The rules of typescript-eslint that bear on generated code, each with the presets that turn it on. */
const presetsByRule = {
  "no-explicit-any": "recommended|strict",
  "no-unused-vars": "recommended|strict",
  "no-empty-object-type": "recommended|strict",
  "no-unsafe-function-type": "recommended|strict",
  "no-invalid-void-type": "strict",
  "no-non-null-assertion": "strict",
  "no-extraneous-class": "strict",
  "no-empty-function": "stylistic",
  "array-type": "stylistic",
  "consistent-indexed-object-style": "stylistic",
  "consistent-type-definitions": "stylistic",
  "explicit-function-return-type": "all",
  "explicit-module-boundary-types": "all",
} as const;

export type LintRule = keyof typeof presetsByRule;

/**
 * Whether the nearest ESLint config turns a rule on, by its text. Absent if it does not say. A rule that is given
 * options counts as off, as they mostly allow more, unless it asks for explicit types.
 */
export function lintRuleIsOn(project: Project, path: string, rule: LintRule): boolean | undefined {
  const config = project.rememberFor("ESLint config", dirname(path), () => {
    const files = ancestors(dirname(path)).flatMap((folder) => configNames.map((name) => join(folder, name)));
    return files.map((file) => project.workspace.store.read(file)).find((text) => text !== undefined) ?? "";
  });
  const settings = [
    ...config.matchAll(new RegExp(`@typescript-eslint/${rule}["']?\\s*:\\s*([^]{0,40})`, "g")),
  ];
  if (settings.length > 0 && rule.startsWith("explicit-"))
    return settings.some(([, value = ""]) => /^\[?\s*["']?(error|warn|[12])/.test(value));
  if (settings.length > 0)
    return settings.some(([, value = ""]) =>
      /^(["']?(error|warn)|[12]|\[\s*["']?(error|warn|[12])["']?\s*\])/.test(value),
    );
  const preset = new RegExp(
    `(\\b(ts|typescript)\\w*\\.configs\\W+|@typescript-eslint/)(${presetsByRule[rule]}|all)`,
    "i",
  );
  return preset.test(config) || undefined;
}

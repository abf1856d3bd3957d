import fs from "node:fs";
import { ts } from "ts-morph";
import { UsageError } from "../engine/errors";
import { decode } from "../engine/project/encoding";
import { ancestors, join, relative } from "../engine/project/paths";
import { hintSettings, type HintSettings } from "../hints/api";

/** The project's own editor settings, so that `scan` lists what the editor does. */
export function savedHintSettings(cwd: string): HintSettings {
  const above = ancestors(cwd);
  const top = above.findIndex((folder) => fs.existsSync(join(folder, ".git")));
  const path = above
    .slice(0, Math.max(top, 0) + 1)
    .map((folder) => join(folder, ".vscode/settings.json"))
    .find((file) => fs.existsSync(file));
  if (!path) return hintSettings(() => undefined);
  const { config, error } = ts.parseConfigFileTextToJson(path, decode(fs.readFileSync(path)));
  if (error) {
    throw new UsageError(
      `${relative(cwd, path)} cannot be read: ${ts.flattenDiagnosticMessageText(error.messageText, " ")}`,
    );
  }
  return hintSettings((key) => (config as Record<string, unknown>)[`patternsmith.${key}`]);
}

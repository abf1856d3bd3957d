import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export type Settings = Readonly<Record<string, unknown>>;

/** An editor that opens on the code and calls nothing outside. */
const quietSettings: Settings = {
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "extensions.ignoreRecommendations": true,
  "git.enabled": false,
  "json.schemaDownload.enable": false,
  "npm.fetchOnlinePackageInfo": false,
  "telemetry.telemetryLevel": "off",
  "typescript.disableAutomaticTypeAcquisition": true,
  "workbench.enableExperiments": false,
  "workbench.startupEditor": "none",
};

/** Makes an editor profile in `folder`, and returns the arguments that select it. */
export function createProfile(folder: string, settings: Settings = {}): string[] {
  const userData = join(folder, "user-data");
  mkdirSync(join(userData, "User"), { recursive: true });
  writeFileSync(
    join(userData, "User", "settings.json"),
    JSON.stringify({ ...quietSettings, ...settings }, undefined, 2),
  );
  return [`--user-data-dir=${userData}`, `--extensions-dir=${join(folder, "extensions")}`];
}

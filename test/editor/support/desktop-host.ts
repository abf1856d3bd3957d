import { resolveCliPathFromVSCodeExecutablePath, runTests } from "@vscode/test-electron";
import { _electron } from "playwright-core";
import { createProfile } from "../../../scripts/editor/profile";
import { run } from "../../../scripts/run";
import type { Host, Launch } from "./host";

const quietArguments = [
  "--disable-workspace-trust",
  "--disable-updates",
  "--skip-welcome",
  "--skip-release-notes",
];

export function desktopHost(executablePath: string): Host {
  // Set in VS Code's own terminal, where it would make the editor start as plain Node.
  delete process.env.ELECTRON_RUN_AS_NODE;

  function prepare({ workspace, profile, vsix, settings }: Launch) {
    // Native dialogs and menus are out of Playwright's reach.
    const selection = createProfile(profile, {
      "window.dialogStyle": "custom",
      "window.titleBarStyle": "custom",
      ...settings,
    });
    const cli = resolveCliPathFromVSCodeExecutablePath(executablePath);
    if (vsix) run(cli, [...selection, "--install-extension", vsix], profile);
    return [workspace, ...selection, ...quietArguments];
  }

  return {
    async open(launch) {
      const development = launch.extension ? [`--extensionDevelopmentPath=${launch.extension}`] : [];
      const app = await _electron.launch({
        executablePath,
        args: [...prepare(launch), ...development, "--no-sandbox"],
      });
      return { page: await app.firstWindow(), close: () => app.close() };
    },
    async runTests(launch, module) {
      await runTests({
        vscodeExecutablePath: executablePath,
        extensionDevelopmentPath: launch.extension,
        extensionTestsPath: module,
        launchArgs: prepare(launch),
      });
    },
  };
}

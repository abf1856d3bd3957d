import { join } from "node:path";
import { downloadAndUnzipVSCode } from "@vscode/test-electron";
import { cache } from "../../../scripts/paths";
import { browserHost } from "./browser-host";
import { desktopHost } from "./desktop-host";
import type { Host } from "./host";

/** Desktop VS Code where there is a screen and it can be downloaded. PATTERNSMITH_EDITOR overrides that. */
export async function findHost(): Promise<Host> {
  const wanted = process.env.PATTERNSMITH_EDITOR;
  const hasScreen = process.platform !== "linux" || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  if (wanted === "browser" || (wanted !== "desktop" && !hasScreen)) return browserHost;
  try {
    return desktopHost(
      await downloadAndUnzipVSCode({ version: "1.100.3", cachePath: join(cache, "vscode") }),
    );
  } catch (error) {
    if (wanted === "desktop") throw error;
    console.warn(`Desktop VS Code cannot be had (${error}), so the tests use code-server.`);
    return browserHost;
  }
}

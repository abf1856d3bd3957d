import type { Page } from "playwright-core";
import type { Settings } from "../../../scripts/editor/profile";

export interface Launch {
  /** A folder, or a .code-workspace file. */
  workspace: string;
  /** An empty folder for the editor's own state. */
  profile: string;
  vsix?: string;
  /** An extension to load from its folder. */
  extension?: string;
  settings?: Settings;
}

export interface Window {
  page: Page;
  close(): Promise<void>;
}

/** A real VS Code. */
export interface Host {
  open(launch: Launch): Promise<Window>;
  /** Runs an extension test module, which ends by writing the file `results`. */
  runTests(launch: Launch & { extension: string }, module: string, results: string): Promise<void>;
}

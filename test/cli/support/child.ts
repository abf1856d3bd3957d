import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";

const root = path.resolve(import.meta.dirname, "../../..");
const built = new Map<string, string>();

/** Bundles a script of this repository, so that a child process starts without a TypeScript loader. */
export function bundled(entry: string): string {
  const outfile = path.join(root, ".cache/test-bundles", `${entry.replaceAll("/", "-")}.cjs`);
  if (!built.has(entry)) {
    const external = ["ts-morph", "@ts-morph/common", "editorconfig", "handlebars"];
    // Renamed into place, as another test file may be running the same bundle.
    const draft = `${outfile}.${process.pid}`;
    buildSync({
      entryPoints: [path.join(root, entry)],
      outfile: draft,
      bundle: true,
      platform: "node",
      external,
    });
    fs.renameSync(draft, outfile);
    built.set(entry, outfile);
  }
  return outfile;
}

export interface Stop {
  readonly signal: NodeJS.Signals;
  readonly step: number;
  readonly call?: string;
}

/** Runs a script that gets a real signal at one of its changes to the disk. */
export function runAndStop(entry: string, args: string[], cwd: string, { signal, step, call }: Stop) {
  const preload = pathToFileURL(path.join(import.meta.dirname, "stop-at-step.mjs")).href;
  const env = { ...process.env, STOP_SIGNAL: signal, STOP_STEP: String(step), STOP_CALL: call };
  const child = spawnSync(process.execPath, ["--import", preload, bundled(entry), ...args], {
    cwd,
    env,
    encoding: "utf8",
  });
  return { ...child, wasSignalled: child.stderr.includes("signalled") };
}

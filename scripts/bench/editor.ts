import fs from "node:fs";
import path from "node:path";
import { buildSync } from "esbuild";
import { findHost } from "../../test/editor/support/find-host";
import { root } from "../paths";
import type { HostTimes } from "./in-host";
import type { Block } from "./stopwatch";
import { addLongFile, prepare } from "./subjects";

export function editorTimes(): Promise<HostTimes> {
  return inNewEditor("in-host.ts");
}

export function plainEditBlock(): Promise<Block> {
  return inNewEditor("plain-edit.ts");
}

/** Runs a script in a real VS Code, on a new copy of mongodb, and returns what it reports. */
async function inNewEditor<Times extends object>(script: string): Promise<Times> {
  const mongodb = prepare("mongodb");
  addLongFile(mongodb);
  const [suite, profile] = [`${mongodb.dir}-suite.js`, `${mongodb.dir}-profile`];
  buildSync({
    entryPoints: [path.join(__dirname, script)],
    outfile: suite,
    bundle: true,
    platform: "node",
    external: ["vscode"],
  });
  const results = path.join(mongodb.dir, "times.json");
  const launch = {
    workspace: mongodb.dir,
    profile,
    extension: root,
    settings: { "patternsmith.preview": false },
  };
  await (await findHost()).runTests(launch, suite, results);
  const outcome = JSON.parse(fs.readFileSync(results, "utf8")) as Times | { fault: string };
  if ("fault" in outcome) throw new Error(`The measurement failed in the editor: ${outcome.fault}`);
  return outcome;
}

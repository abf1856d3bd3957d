import fs from "node:fs";
import path from "node:path";
import { buildSync } from "esbuild";
import { findHost } from "../../test/editor/support/find-host";
import { root } from "../paths";
import { remove } from "../sweep/cache";
import type { HostTimes } from "./in-host";
import { addLongFile, prepare } from "./subjects";

/** Measures the extension in a real VS Code. */
export async function editorTimes(): Promise<HostTimes> {
  const mongodb = prepare("mongodb");
  addLongFile(mongodb);
  const [suite, profile] = [`${mongodb.dir}-suite.js`, `${mongodb.dir}-profile`];
  remove(profile);
  buildSync({
    entryPoints: [path.join(__dirname, "in-host.ts")],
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
  const outcome = JSON.parse(fs.readFileSync(results, "utf8")) as HostTimes | { fault: string };
  if ("fault" in outcome) throw new Error(`The measurement failed in the editor: ${outcome.fault}`);
  return outcome;
}

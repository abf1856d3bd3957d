import * as vscode from "vscode";
import { inBatches } from "./batches";
import type { OpenFile } from "./editable";
import { displayPath } from "./paths";

/** The two things that VS Code does to a file outside the edits, which no extension can prevent. */
const effects = [
  { does: "evens out the mixed line ends of", affects: hasMixedLineEnds },
  { does: "adds a byte order mark to", affects: isUnmarkedUtf16 },
];

/** A sentence for each thing that saving these files will change beyond the plan. */
export async function saveEffects(files: readonly OpenFile[]): Promise<string[]> {
  const saved = await inBatches(files, async ({ file, document: { uri, encoding } }) => ({
    path: displayPath(file.path),
    bytes: await vscode.workspace.fs.readFile(uri),
    encoding,
  }));
  return effects.flatMap(({ does, affects }) => {
    const paths = saved.filter(({ bytes, encoding }) => affects(bytes, encoding)).map(({ path }) => path);
    return paths.length > 0 ? `On saving, VS Code ${does} ${paths.join(", ")}.` : [];
  });
}

function hasMixedLineEnds(bytes: Uint8Array, encoding: string): boolean {
  const decoder = new TextDecoder(encoding.startsWith("utf16") ? encoding.replace("utf", "utf-") : "utf-8");
  const kinds = new Set(decoder.decode(bytes).match(/\r\n|\r|\n/g));
  return kinds.size > 1 || kinds.has("\r");
}

function isUnmarkedUtf16(bytes: Uint8Array, encoding: string): boolean {
  return (
    encoding.startsWith("utf16") &&
    !(bytes.subarray(0, 2).includes(0xff) && bytes.subarray(0, 2).includes(0xfe))
  );
}

import { decode, encodingOf } from "../../engine/project/encoding";
import { displayPaths } from "../paths";
import type { SavedFile } from "./saved-file";

/** The two things that VS Code does to a file outside the edits whenever it saves it. */
const effects = [
  { does: "evens out the mixed line ends of", affects: hasMixedLineEnds },
  { does: "adds a byte order mark to", affects: isUnmarkedUtf16 },
];

export function hasSaveEffect({ bytes }: SavedFile): boolean {
  return effects.some(({ affects }) => affects(bytes));
}

/** A sentence for each thing that saving these files will change beyond the plan. */
export function saveEffects(files: readonly SavedFile[]): string[] {
  return effects.flatMap(({ does, affects }) => {
    const paths = files.filter(({ bytes }) => affects(bytes)).map(({ file }) => file.path);
    return paths.length > 0 ? `On saving, VS Code ${does} ${displayPaths(paths)}.` : [];
  });
}

function hasMixedLineEnds(bytes: Buffer): boolean {
  const kinds = new Set(decode(bytes).match(/\r\n|\r|\n/g));
  return kinds.size > 1 || kinds.has("\r");
}

function isUnmarkedUtf16(bytes: Buffer): boolean {
  const { name, bomLength } = encodingOf(bytes);
  return name.startsWith("utf16") && bomLength === 0;
}

import { structuredPatch } from "diff";
import { ancestors, isInside, relative } from "../engine/project/paths";
import type { ByteChange } from "./byte-changes";

/** The nearest folder at or above `cwd` that holds every file: `git apply` takes no path with `..` in it. */
export function diffBase(changes: readonly ByteChange[], cwd: string): string {
  return ancestors(cwd).find((folder) => changes.every(({ path }) => isInside(path, folder))) ?? cwd;
}

/**
 * Compares bytes, not text, so that the patch fits a file in any encoding.
 * It has no `diff --git` lines: with them, git reads paths from the repository's root and not from `base`.
 */
export function unifiedDiff(changes: readonly ByteChange[], base: string): Buffer {
  const lines = changes.flatMap((change) => fileDiff(change, relative(base, change.path)));
  return Buffer.from(lines.map((line) => `${line}\n`).join(""), "latin1");
}

function fileDiff({ before, after }: ByteChange, path: string): string[] {
  const [oldText, newText] = [before?.toString("latin1") ?? "", after.toString("latin1")];
  const { hunks } = structuredPatch("", "", oldText, newText, "", "", { context: 3 });
  if (hunks.length === 0) return [];
  return [
    `--- ${before ? headerName(`a/${path}`) : "/dev/null"}`,
    `+++ ${headerName(`b/${path}`)}`,
    ...hunks.flatMap((hunk) => [
      `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
      ...hunk.lines,
    ]),
  ];
}

/** An empty range is named by the line before it. */
function range(start: number, length: number): string {
  return `${length === 0 ? start - 1 : start},${length}`;
}

/** As git spells names: in C quotes where they hold control characters, and ended by a tab after spaces. */
function headerName(path: string): string {
  const bytes = Buffer.from(path).toString("latin1");
  const escaped = bytes.replace(
    /[^ -~\x80-\xff]|["\\]/g,
    (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`,
  );
  if (escaped !== bytes) return `"${escaped}"`;
  return bytes.includes(" ") ? `${bytes}\t` : bytes;
}

import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import { applyEdits, outermostEdits } from "../../syntax/code";
import { parsesCleanly } from "../../syntax/compiler-internals";
import { walk } from "../../syntax/nodes";

/** What may stand around a piece of code to make it a file: it is statements, members, or an expression. */
const surroundings = [
  ["", ""],
  ["class _ {\n", "\n}"],
  ["interface _ {\n", "\n}"],
  ["(\n", "\n)"],
  ["switch (_) {\n", "\n}"],
] as const;

/** Parses generated code and applies the edits that `editsAt` gives for its nodes. Code that does not parse stays. */
export function editFragment(
  code: string,
  editsAt: (node: ts.Node, file: ts.SourceFile) => TextEdit[],
): string {
  for (const name of ["fragment.ts", "fragment.tsx"]) {
    for (const [before, after] of surroundings) {
      const file = ts.createSourceFile(name, before + code + after, ts.ScriptTarget.Latest, true);
      if (!parsesCleanly(file)) continue;
      const edits: TextEdit[] = [];
      walk(file, (node) => void edits.push(...editsAt(node, file)));
      const inside = edits
        .map((edit) => ({ ...edit, start: edit.start - before.length, end: edit.end - before.length }))
        .filter(({ start, end }) => start >= 0 && end <= code.length);
      return applyEdits(code, outermostEdits(inside));
    }
  }
  return code;
}

import type { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import { asSpan, codeOf, outermostEdits, type Span } from "../../syntax/code";
import type { Draft } from "./draft";

/** Edits of sites that may lie inside each other, or inside code that moves. Inner ones are added first. */
export class NestedEdits {
  private readonly byFile = new Map<ts.SourceFile, TextEdit[]>();

  add(at: ts.Node, edits: readonly TextEdit[]): void {
    const file = at.getSourceFile();
    this.byFile.set(file, [...(this.byFile.get(file) ?? []), ...edits]);
  }

  within(source: ts.Node | Span): TextEdit[] {
    const { file, start, end } = asSpan(source);
    return (this.byFile.get(file) ?? []).filter((edit) => start <= edit.start && edit.end <= end);
  }

  /** The code as it reads with the edits so far. */
  codeOf(source: ts.Node | Span): string {
    return codeOf(source, this.within(source));
  }

  /** Hands over the edits that no other edit, here or in the draft, has swallowed. */
  applyTo(draft: Draft): void {
    for (const [file, edits] of this.byFile) {
      const made = draft.edits.filter((edit) => edit.file === file && edit.start < edit.end);
      const isSwallowed = ({ start, end }: TextEdit): boolean =>
        made.some(
          (outer) => outer.start <= start && end <= outer.end && start < outer.end && outer.start < end,
        );
      draft.apply(
        file,
        outermostEdits(edits).filter((edit) => !isSwallowed(edit)),
      );
    }
  }
}

/** Calls and constructions, each before those that hold it. */
export function innermostFirst<T extends ts.Node>(sites: readonly T[]): T[] {
  return sites.toSorted((a, b) => a.end - b.end || b.pos - a.pos);
}

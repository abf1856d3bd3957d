import type { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import type { Range } from "../../project/components";
import { rangesAfter } from "../../syntax/changes";
import { applyEdits, lineEndAt, lineStartAt, offsetBefore, shiftOffset, sortEdits } from "../../syntax/code";
import { walk } from "../../syntax/nodes";
import { linesOfBody } from "./script";

/**
 * A script without most of the statements and members that lie away from some ranges. A formatter lays out each
 * statement by itself, so the excerpt gets the layout that it has in the whole, in a fraction of the time.
 */
export class Excerpt {
  readonly text: string;
  private readonly cuts: readonly TextEdit[];

  constructor(file: ts.SourceFile, kept: readonly Range[]) {
    const cuts: TextEdit[] = [];
    const isKept = (node: ts.Node | undefined): boolean =>
      !node || kept.some(({ start, end }) => start <= node.end && node.pos <= end);
    const endOfLineAfter = (node: ts.Node | undefined): number | undefined => {
      const end = node && lineEndAt(file.text, node.end);
      return node && /^\s*(\/\/.*)?$/.test(file.text.slice(node.end, end)) ? end : undefined;
    };
    const omitted = new Set<ts.Node>();
    walk(file, (node) => {
      if (omitted.has(node)) return false;
      linesOfBody(node).forEach((line, index, lines) => {
        // Its neighbours decide about blank lines and semicolons around what is kept.
        if (isKept(lines[index - 1]) || isKept(line) || isKept(lines[index + 1])) return;
        const [start, end] = [endOfLineAfter(lines[index - 1]), endOfLineAfter(line)];
        if (start === undefined || end === undefined) return;
        cuts.push({ start, end, text: "" });
        omitted.add(line);
      });
      return true;
    });
    this.cuts = sortEdits(cuts);
    this.text = applyEdits(file.text, this.cuts);
  }

  rangeFromWhole({ start, end }: Range): Range {
    return { start: shiftOffset(start, this.cuts), end: shiftOffset(end, this.cuts) };
  }

  /** Whether the first line that a formatter changes in the excerpt cannot be put down to what was left out. */
  surelyDiffersFrom(formatted: string | undefined): boolean {
    if (formatted === undefined || this.cuts.length === 0) return false;
    const [ours = [], theirs = []] = [this.text, formatted].map((text) => text.split(/\r?\n/));
    const index = ours.findIndex((line, at) => line !== theirs[at]);
    const [was, is] = [ours[index]?.trim(), theirs[index]?.trim()];
    const isAtCut = rangesAfter(this.cuts).some(
      ({ start }) => Math.abs(this.text.slice(0, start).split("\n").length - 1 - index) <= 1,
    );
    // Whether a key has quotes can depend on the other members.
    return !!was && !!is && !isAtCut && was.split(/["']/).length === is.split(/["']/).length;
  }

  /** The same edits for the whole script, but for those on the line above a cut: what was cut may need them too. */
  editsForWhole(edits: readonly TextEdit[]): TextEdit[] {
    const seams = rangesAfter(this.cuts).map(({ start }) => start);
    return edits
      .filter(({ start, end }) => !seams.some((seam) => start <= seam && lineStartAt(this.text, seam) <= end))
      .map(({ start, end, text }) => ({
        start: offsetBefore(start, this.cuts),
        end: offsetBefore(end, this.cuts),
        text,
      }));
  }
}

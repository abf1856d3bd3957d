import { ts } from "ts-morph";
import { wordsOf } from "../../engine/codegen/signatures/names";
import { type Entry, startsParagraph } from "./body";

/** Members that belong together, and the words that say what they share. */
export interface Cluster {
  readonly keys: readonly string[];
  readonly label?: string;
}

const longestHeading = 8;
const directive = /^\W*(@|eslint|prettier|biome|tslint|istanbul|TODO|FIXME|NOTE|HACK|XXX|#?endregion)/;

/** The runs of members under comments that head a section, as opposed to describing one member. */
export function sectionsOf(entries: readonly Entry[]): Cluster[] {
  const headed = entries.flatMap((entry, index) => {
    const heading = headingOf(entry);
    return heading ? { ...heading, index, opensParagraph: index === 0 || startsParagraph(entry) } : [];
  });
  const plain = headed.filter(
    ({ opensParagraph }) => opensParagraph || (headed[0]?.index === 0 && !entries.some(startsParagraph)),
  );
  // Where nearly every member has a comment of its own, a plain one heads nothing.
  const areSparse = plain.length * 3 <= entries.length * 2 && headed.length * 4 <= entries.length * 3;
  const headings = headed.filter(
    (heading) => heading.isMarked || (areSparse && plain.length > 1 && plain.includes(heading)),
  );
  return headings.map(({ label, index }, at) => {
    const run = entries.slice(index, headings[at + 1]?.index);
    const closing = run.findIndex(({ span }) =>
      span.file.text.slice(span.start, span.end).includes("#endregion"),
    );
    return {
      label,
      keys: [...new Set(run.slice(0, closing + 1 || undefined).flatMap(({ key }) => key ?? []))],
    };
  });
}

function headingOf({ node, span }: Entry): { label: string; isMarked: boolean } | undefined {
  const { text } = span.file;
  const comments = (ts.getLeadingCommentRanges(text, span.start) ?? []).map(({ pos, end }, index, all) => ({
    text: text.slice(pos, end),
    isDetached: /\n\s*\n/.test(text.slice(end, all[index + 1]?.pos ?? node.getStart())),
  }));
  const above = comments.filter(
    (comment, index) =>
      !comment.text.startsWith("/**") || comment.isDetached || comments[index + 1]?.text.startsWith("/**"),
  );
  const worded = above.filter((comment) => /\p{L}/u.test(comment.text) && !directive.test(comment.text));
  const [heading] = worded;
  if (!heading || /[;{]\s*$|\):/.test(heading.text)) return undefined;
  const isMarked = above.some(
    (comment) => comment.isDetached || /([-=#─═~_])\1|\*{3}|\/{4}|#region|MARK:/.test(comment.text),
  );
  const label =
    heading.text.replace(/#region|MARK:/, "").split(/[:(,.]| [-–—] (?=\p{L}.*\p{L}\W*$)(?<=\p{L} . )/u)[0] ??
    "";
  const { length } = wordsOf(label);
  return length > 0 && length <= longestHeading && (isMarked || worded.length === 1)
    ? { label, isMarked }
    : undefined;
}

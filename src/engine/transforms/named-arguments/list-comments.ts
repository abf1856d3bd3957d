// The comments in a list of parameters or arguments, which is written anew.
import { ts } from "ts-morph";
import { codeOf } from "../../syntax/code";

export interface Comments {
  readonly above: readonly string[];
  readonly behind: readonly string[];
}

export const noComments: Comments = { above: [], behind: [] };

/** Each comment between the items of a list, with the item that it is about. */
export function commentsIn(list: ts.NodeArray<ts.Node>): Map<ts.Node, Comments> {
  return new Map(
    list.map((item, index) => {
      const file = item.getSourceFile();
      const onLine = (offset: number): ts.CommentRange[] =>
        ts.getTrailingCommentRanges(file.text, offset) ?? [];
      const below = (offset: number): ts.CommentRange[] =>
        ts.getLeadingCommentRanges(file.text, offset) ?? [];
      const startsLine = (node: ts.Node): boolean =>
        file.text.slice(node.pos, node.getStart()).includes("\n");
      const next = list[index + 1];
      const above = [...(index > 0 && startsLine(item) ? [] : onLine(item.pos)), ...below(item.pos)];
      const behind = [
        ...onLine(item.end),
        ...below(item.end),
        ...(next && startsLine(next) ? onLine(next.pos) : []),
        ...(!next && list.hasTrailingComma ? [...onLine(list.end), ...below(list.end)] : []),
      ];
      const textOf = ({ pos, end }: ts.CommentRange): string => codeOf({ file, start: pos, end });
      return [item, { above: above.map(textOf), behind: behind.map(textOf) }];
    }),
  );
}

/** The code on a line of its own, with its comments. Without code, only those. */
export function withComments(code: string | undefined, { above, behind }: Comments): string[] {
  const [first, ...further] = behind;
  return [...above, [code, first].filter(Boolean).join(" "), ...further].filter(Boolean);
}

import { ts } from "ts-morph";
import { lineEndAt, lineStartAt } from "../engine/syntax/code";
import { placeOf } from "../engine/syntax/nodes";
import { type Fix, type Hint, type HintSettings, ignoreMarker, type Rule } from "./api";

/** What a rule saw. */
export interface Finding {
  /** Marked up to the end of its first line. */
  readonly node: ts.Node;
  readonly message: string;
  readonly refactoring: string;
  readonly fixes?: readonly Fix[];
  readonly related?: readonly ts.Node[];
}

/** Runs the rules that are not turned off. */
export function hintsOfRules<Id extends Rule, Finder>(
  finders: Record<Id, Finder>,
  { off }: HintSettings,
  run: (finder: Finder) => Finding[],
): Hint[] {
  return (Object.keys(finders) as Id[])
    .filter((rule) => !off.includes(rule))
    .flatMap((rule) => hintsOf(rule, run(finders[rule])));
}

/** The findings that no comment silences. */
function hintsOf(rule: Rule, findings: readonly Finding[]): Hint[] {
  return findings
    .filter(({ node }) => !isSilenced(rule, node))
    .map(({ node, message, refactoring, fixes = [{}], related = [] }) => {
      const place = placeOf(node);
      const start = node.getStart();
      return {
        ...place,
        rule,
        message,
        length: Math.min(node.end, lineEndAt(node.getSourceFile().text, start)) - start,
        refactoring,
        fixes: [...fixes],
        related: related.map(placeOf),
        linesBelowStatement: place.line - placeOf(holdersOf(node)[0] ?? node).line,
      };
    });
}

/** The statement or member around a node and, for a member, its class. */
function holdersOf(node: ts.Node): ts.Node[] {
  const holder = ts.findAncestor(
    node,
    (above) => ts.isClassElement(above) || (ts.isStatement(above) && !ts.isBlock(above)),
  );
  if (!holder) return [];
  return ts.isClassElement(holder) ? [holder, holder.parent] : [holder];
}

const directive = new RegExp(`(?://|/\\*+)\\s*${ignoreMarker}(?![\\w-])(.*)`, "g");

/** By a comment before its statement, or at the end of its own line. One that names no rule silences all. */
function isSilenced(rule: Rule, node: ts.Node): boolean {
  const { text } = node.getSourceFile();
  if (!text.includes(ignoreMarker)) return false;
  const start = node.getStart();
  const above = [node, ...holdersOf(node)].map(({ pos }) =>
    (ts.getLeadingCommentRanges(text, pos) ?? []).map((comment) => text.slice(comment.pos, comment.end)),
  );
  const lineStart = lineStartAt(text, start);
  const lineAbove = text.slice(lineStartAt(text, Math.max(0, lineStart - 2)), lineStart).trim();
  const comments = [
    ...above.flat(),
    text.slice(lineStart, lineEndAt(text, start)),
    ...(lineAbove.startsWith("//") ? [lineAbove] : []),
  ];
  return [...comments.join("\n").matchAll(directive)].some(([, rest = ""]) => {
    const words: readonly string[] = rest.split(/\s--\s/)[0]?.match(/[\w-]+/g) ?? [];
    return words.length === 0 || words.includes(rule);
  });
}

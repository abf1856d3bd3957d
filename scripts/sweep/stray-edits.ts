import { diffArrays } from "diff";
import ts from "typescript";
import type { Change } from "./changes";
import { descendants, parse } from "./syntax";
import type { Target } from "./target";

type Span = readonly [start: number, end: number];

interface Line {
  readonly text: string;
  readonly line: number;
  readonly offset: number;
}

/** Lines that a factory removed or altered although they hold no site, import or constructor modifier. */
export function strayFactoryEdits(changes: readonly Change[], target: Target): string[] {
  return changes.flatMap(({ path, before, after }) => {
    if (before === undefined) return [];
    const source = parse(path, before);
    const spans = [
      ...importSpans(source),
      ...siteSpans(source, target.name),
      ...(path === target.file ? classSpans(source, target.name) : []),
    ];
    const docs = path === target.file ? constructorDocSpans(source) : [];
    const movable = [...sitesOf(source, target.name).map(statementSpanOf), ...docs];
    const bare = (text: string): string => text.replace(/[\s,]/g, "");
    const touches = ({ offset, text }: Line, parts: typeof movable): boolean =>
      parts.some(([start, end]) => start <= offset + text.length && offset <= end);
    const hasOnlyMoved = (line: Line): boolean =>
      touches(line, movable) && bare(after).includes(bare(line.text));
    // In the comparison by order, a comment that has moved could take the place of the code that it passed.
    const docLines = linesLost(source, spans, "").filter((line) => touches(line, docs));
    return [...docLines, ...linesLost(source, [...spans, ...docs], after)]
      .filter((line) => !hasOnlyMoved(line))
      .map(({ line, text }) => `Stray edit at ${path}:${line}: ${text.trim()}`);
  });
}

/** Lines outside `spans` must all be in `after`, byte for byte and in order. */
function linesLost(source: ts.SourceFile, spans: readonly Span[], after: string): Line[] {
  const lineAt = (offset: number): number => source.text.slice(0, offset).split("\n").length;
  const open = spans.map(([start, end]) => ({ first: lineAt(start), last: lineAt(end) }));
  const fixed = [...source.text.matchAll(/(?<=^|\n)[^\n]*/g)]
    .map(({ 0: text, index: offset }, index) => ({ text, line: index + 1, offset }))
    .filter(({ line }) => !open.some(({ first, last }) => first <= line && line <= last));

  const lost: Line[] = [];
  const fixedTexts = fixed.map(({ text }) => text);
  for (const part of diffArrays(fixedTexts, after.split("\n"), { comparator: isSameLine })) {
    if (part.added) continue;
    const lines = fixed.splice(0, part.count);
    if (!part.removed) continue;
    lost.push(...lines);
  }
  return lost;
}

/** A type may gain the `export` that the factory's import of it needs. */
function isSameLine(before: string, after: string): boolean {
  return before === after || (/^(type|interface) /.test(before) && after === `export ${before}`);
}

function importSpans(source: ts.SourceFile): Span[] {
  const isImport = (node: ts.Node): node is ts.Statement =>
    ts.isImportDeclaration(node) || ts.isImportEqualsDeclaration(node);
  return descendants(source, isImport).map((node) => {
    // The blank line below goes with a file's last import.
    const blankLine = /^\r?\n(?=\r?\n)/.exec(source.text.slice(node.end))?.[0] ?? "";
    return [node.getStart(), node.end + blankLine.length];
  });
}

/** From `new` to the opening parenthesis. */
function siteSpans(source: ts.SourceFile, className: string): Span[] {
  return sitesOf(source, className).map((site) => [site.getStart(), site.arguments?.pos ?? site.end]);
}

/** A formatter may lay it out anew. */
function statementSpanOf(site: ts.Node): Span {
  const statement = ts.findAncestor(site, (node) => ts.isStatement(node) || ts.isClassElement(node)) ?? site;
  return [statement.getStart(), statement.end];
}

/** The comment may move to the factory. */
function constructorDocSpans(source: ts.SourceFile): Span[] {
  return descendants(source, ts.isConstructorDeclaration).map((node) => [
    node.getStart(source, true),
    node.getStart(),
  ]);
}

function sitesOf(source: ts.SourceFile, className: string): ts.NewExpression[] {
  const renamed = descendants(source, ts.isImportSpecifier).filter(
    (specifier) => specifier.propertyName?.text === className,
  );
  const defaults = descendants(source, ts.isImportClause);
  const names = [className, ...[...renamed, ...defaults].flatMap(({ name }) => name?.text ?? [])];
  return descendants(source, ts.isNewExpression).filter(({ expression }) => {
    const callee = ts.isPropertyAccessExpression(expression) ? expression.name : expression;
    return names.includes(callee.getText());
  });
}

/** The constructors' modifiers, and a closing brace that has to move down to make room for new code. */
function classSpans(source: ts.SourceFile, className: string): Span[] {
  return descendants(source, ts.isClassDeclaration)
    .filter(({ name }) => (name?.text ?? "default") === className)
    .flatMap(({ members, end }) => {
      const offsets = members.filter(ts.isConstructorDeclaration).map((member) => member.getStart());
      const braceSharesItsLine = !source.text.slice(members.end, end).includes("\n");
      return braceSharesItsLine ? [...offsets, end] : offsets;
    })
    .map((offset) => [offset, offset]);
}

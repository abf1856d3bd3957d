import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import type { InsertionPoint } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { blockOf } from "../../codegen/edits/statements";
import { constantCode } from "../../codegen/printing/constants";
import { copyCode } from "../../codegen/printing/copy-code";
import { printType } from "../../codegen/printing/print-type";
import { codeOf } from "../../syntax/code";
import { commentsBefore } from "../../syntax/comments";
import { boundNames } from "../../syntax/identifiers";
import { contains, isAssignment, nameText, walk } from "../../syntax/nodes";
import { isUsing } from "../extract-function/fragment";
import { remaining, type Rewrite, type Rewrites, standInFor } from "./rewrites";

export interface Printing {
  readonly at: InsertionPoint;
  readonly rewrites: Rewrites;
  readonly alive: ReadonlySet<ts.Node>;
  /** Further changes, such as those for `this`. */
  readonly edits: readonly TextEdit[];
  /** Names that the code around it declares. */
  readonly outerNames: readonly string[];
  /** The statement whose comments stay where they are. */
  readonly uncommented?: ts.Node;
  /** Whether each branch is printed for some value, so that a comment above an `if` goes with its first alone. */
  readonly printsEveryBranch?: boolean;
  /** Declarations that end up at the same insertion point. */
  readonly movingAlong?: readonly ts.Node[];
}

/** Writes specialised code, with its comments, as it must read at another insertion point. */
export class Printer {
  constructor(
    private readonly draft: Draft,
    private readonly printing: Printing,
  ) {}

  /** An expression counts as a statement that returns it. */
  statements(code: readonly ts.Node[]): string {
    const lines = code.flatMap((node) => (ts.isExpression(node) ? this.returned(node) : this.linesOf(node)));
    return joined(lines);
  }

  /** A node with the rewrites of all that it holds. */
  node(node: ts.Node): string {
    const { at, rewrites, edits, movingAlong } = this.printing;
    const changes: TextEdit[] = [];
    const reprinted: ts.Node[] = [];
    walk(node, (inner) => {
      const isOwnBlock = inner === node && !ts.isBlock(node);
      const edit = isOwnBlock
        ? undefined
        : this.editAt(inner, inner === node ? undefined : rewrites.get(inner));
      if (edit) changes.push(edit);
      if (edit && ts.isStatement(inner)) reprinted.push(inner);
      return !edit;
    });
    // An insertion at the edge of an expression belongs to the statement around it.
    const holds = (part: ts.Node, { start, end }: TextEdit): boolean =>
      start === end && !ts.isStatement(part)
        ? part.getStart() < start && end < part.end
        : part.getStart() <= start && end <= part.end;
    const inside = edits.filter((edit) => holds(node, edit) && !reprinted.some((part) => holds(part, edit)));
    return copyCode(this.draft, node, at, [...changes, ...inside], movingAlong);
  }

  private editAt(node: ts.Node, rewrite: Rewrite | undefined): TextEdit | undefined {
    const { rewrites } = this.printing;
    const { parent, end } = node;
    const start = node.getStart();
    if (ts.isCaseClause(node) && rewrite) return { start: node.pos, end, text: "" };
    if (ts.isBlock(node) || ts.isCaseOrDefaultClause(node)) {
      if (!node.statements.some((statement) => rewrites.has(statement))) return undefined;
      const code = joined(this.contentsOf(node));
      if (ts.isBlock(node)) return { start, end, text: blockOf(this.draft, code, this.printing.at) };
      const label = ts.isCaseClause(node) ? `case ${this.expression(node.expression)}:` : "default:";
      return { start, end, text: label + blockOf(this.draft, code, this.printing.at).slice(1, -2) };
    }
    if (!rewrite && ts.isTemplateExpression(node) && !ts.isTaggedTemplateExpression(parent)) {
      if (!node.templateSpans.every(({ expression }) => rewrites.has(expression))) return undefined;
      const template = this.node(node);
      const plain = /^`([^"'\\$\p{C}]*)`$/u.exec(template)?.[1];
      const { quote } = this.draft.styleAt(this.printing.at);
      return { start, end, text: plain === undefined ? template : quote + plain + quote };
    }
    if (!rewrite) return undefined;
    if (ts.isStatement(node)) {
      const isElse = ts.isIfStatement(parent) && parent.elseStatement === node;
      const code = joined(this.linesOf(node));
      const [only, another] = remaining([node], rewrites);
      if (isElse && !code) return { start: parent.thenStatement.end, end, text: "" };
      const needsNoBlock = only && !another && (isElse ? code.startsWith("if") : rewrite.kind === "text");
      return { start, end, text: needsNoBlock ? code : blockOf(this.draft, code, this.printing.at) };
    }
    const text = this.expression(node);
    const plain = ts.isTemplateSpan(parent) ? /^(["'])([^\\`$]*)\1$/.exec(text)?.[2] : undefined;
    if (
      plain !== undefined &&
      ts.isTemplateSpan(parent) &&
      !ts.isTaggedTemplateExpression(parent.parent.parent)
    )
      return { start: node.pos - 2, end: parent.literal.getStart() + 1, text: plain };
    const startsBody = ts.isArrowFunction(parent) || ts.isExpressionStatement(parent);
    return { start, end, text: startsBody && text.startsWith("{") ? `(${text})` : text };
  }

  /** An expression, with its own rewrite too. */
  expression(node: ts.Node): string {
    const { at, rewrites } = this.printing;
    const rewrite = rewrites.get(node);
    if (!rewrite || rewrite.kind === "guard") return this.node(node);
    if (rewrite.kind === "text") return rewrite.text;
    if (rewrite.kind === "cast")
      return inPlaceOf(node, `${this.node(node)} as ${printType(this.draft, rewrite.type, at)}`);
    if (rewrite.kind === "value") {
      const code = constantCode(this.draft, rewrite.known, at);
      return inPlaceOf(node, rewrite.isPinned ? `${code} as const` : code);
    }
    const parts = rewrite.nodes.map((part) => this.expression(part)).join(", ");
    if (ts.isObjectBindingPattern(node)) return `{ ${parts} }`;
    return ts.isVariableDeclarationList(node) ? `${node.getFirstToken()?.getText()} ${parts}` : parts;
  }

  private returned(value: ts.Node): string {
    return `return ${this.expression(value)};`;
  }

  /** A statement with its comments. An empty line stands for a blank one. */
  private linesOf(node: ts.Node): string[] {
    const { rewrites, uncommented } = this.printing;
    const { text } = node.getSourceFile();
    const rewrite = rewrites.get(node);
    const gap = /\n[ \t]*\r?\n/.test(text.slice(node.pos, node.getStart())) ? [""] : [];
    const above = node === uncommented ? [] : commentsAt(node, ts.getLeadingCommentRanges(text, node.pos));
    const behind = commentsAt(node, ts.getTrailingCommentRanges(text, node.end));
    if (ts.isEmptyStatement(node)) return [...above, ...behind];
    if (rewrite?.kind === "kept") {
      const lines = this.spliced(node, rewrite.nodes, rewrite.label);
      // A comment on a `break` or a `return` that was reached tells why nothing happens.
      const isReached = ts.isBreakStatement(node) || (ts.isReturnStatement(node) && !node.expression);
      if (lines.length === 0) return isReached ? [...above, ...behind] : [];
      const isElse = ts.isIfStatement(node) && rewrite.nodes.some((part) => part === node.elseStatement);
      return [...gap, ...(isElse && this.printing.printsEveryBranch ? [] : above), ...lines];
    }
    let code: string;
    if (rewrite?.kind === "returned") code = this.returned(rewrite.nodes[0]);
    else if (rewrite?.kind === "evaluated") {
      const needsParentheses = ts.isObjectLiteralExpression(standInFor(rewrite.nodes[0], rewrites));
      code = needsParentheses
        ? `(${this.expression(rewrite.nodes[0])});`
        : `${this.expression(rewrite.nodes[0])};`;
    } else code = rewrite?.kind === "text" ? rewrite.text : this.node(node);
    return [...gap, ...above, [code, ...behind].join(" ")];
  }

  /** The branches that take a statement's place, in a block only if their names or a label need one. */
  private spliced(node: ts.Node, branches: readonly ts.Node[], label?: string): string[] {
    const lines = branches.flatMap((branch) => [
      ...commentsOnBranch(branch),
      ...(ts.isBlock(branch) || ts.isCaseOrDefaultClause(branch)
        ? this.contentsOf(branch)
        : this.linesOf(branch)),
    ]);
    while (lines[0] === "") lines.shift();
    if (!label && !this.needsScope(node, branches)) return lines;
    return [(label ? `${label}: ` : "") + blockOf(this.draft, joined(lines), this.printing.at)];
  }

  private contentsOf(holder: ts.Block | ts.CaseOrDefaultClause): string[] {
    const { text } = holder.getSourceFile();
    const { statements } = holder;
    const isClause = !ts.isBlock(holder);
    const isSpliced = isClause && !this.printing.alive.has(holder.parent);
    const lines = statements.reduceRight((below: string[], statement) => {
      const rewrite = this.printing.rewrites.get(statement);
      if (rewrite?.kind === "guard" && ts.isIfStatement(statement)) return this.guarded(statement, below);
      const isBare = isSpliced && ts.isBlock(statement) && !rewrite;
      return [...(isBare ? this.spliced(statement, [statement]) : this.linesOf(statement)), ...below];
    }, []);
    const isLast = !isClause || holder.parent.clauses.at(-1) === holder;
    return [
      ...(isSpliced ? commentsAt(holder, ts.getLeadingCommentRanges(text, holder.pos)) : []),
      ...commentsAt(holder, ts.getTrailingCommentRanges(text, statements.pos)),
      ...lines,
      ...(isLast ? commentsAt(holder, ts.getLeadingCommentRanges(text, statements.end)) : []),
    ].filter((line) => !(isSpliced || !isClause) || !/^\/[/*]\s*falls?[ -]?thr(ough|u)\W*$/i.test(line));
  }

  private guarded(guard: ts.IfStatement, below: readonly string[]): string[] {
    const { at, rewrites } = this.printing;
    const { expression, thenStatement } = guard;
    const consequent = joined(ts.isBlock(thenStatement) ? this.contentsOf(thenStatement) : []);
    const rest = joined(below);
    const test = this.expression(expression);
    const comments = commentsAt(guard, ts.getLeadingCommentRanges(guard.getSourceFile().text, guard.pos));
    if (consequent)
      return [
        ...comments,
        `if (${test}) ${blockOf(this.draft, consequent, at)}${rest && ` else ${blockOf(this.draft, rest, at)}`}`,
      ];
    return [
      ...comments,
      `if (${negated(standInFor(expression, rewrites), test)}) ${blockOf(this.draft, rest, at)}`,
    ];
  }

  private needsScope(node: ts.Node, branches: readonly ts.Node[]): boolean {
    const { alive, outerNames } = this.printing;
    const statements = branches.flatMap((branch) => (branch as ts.Block).statements ?? []);
    const lists = statements.filter(ts.isVariableStatement).map(({ declarationList }) => declarationList);
    if (statements.some(isUsing)) return true;
    const names = [
      ...lists
        .filter(({ flags }) => flags & ts.NodeFlags.BlockScoped)
        .flatMap(({ declarations }) => declarations.flatMap(({ name }) => boundNames(name)))
        .filter((name) => alive.has(name))
        .map(({ text }) => text),
      ...statements.flatMap((statement) => nameText(statement) ?? []),
    ];
    const isRival = (other: ts.Node): boolean =>
      ts.isIdentifier(other) &&
      names.includes(other.text) &&
      !contains(node, other) &&
      !(ts.isPropertyAccessExpression(other.parent) && other.parent.name === other);
    return names.length > 0 && (names.some((name) => outerNames.includes(name)) || [...alive].some(isRival));
  }
}

function negated(condition: ts.Node, code: string): string {
  if (ts.isPrefixUnaryExpression(condition) && code.startsWith("!")) return code.slice(1);
  return ts.isLeftHandSideExpression(condition) ? `!${code}` : `!(${code})`;
}

function inPlaceOf(read: ts.Node, code: string): string {
  const { parent } = read;
  if (ts.isShorthandPropertyAssignment(parent)) return `${read.getText()}: ${code}`;
  const isReceiver = ts.isPropertyAccessExpression(parent);
  const isOperand = ts.isBinaryExpression(parent)
    ? !isAssignment(parent)
    : ts.isPrefixUnaryExpression(parent);
  const isLoose = /^-| as [^]*[^"']$| as ["']/.test(code) || (isReceiver && /^\d/.test(code));
  return isLoose && (isReceiver || isOperand) ? `(${code})` : code;
}

function commentsAt(node: ts.Node, ranges: readonly ts.CommentRange[] = []): string[] {
  return ranges.map(({ pos, end }) => codeOf({ file: node.getSourceFile(), start: pos, end }));
}

/** The comments around the `else` that leads to a branch, and before its brace. */
function commentsOnBranch(branch: ts.Node): string[] {
  const { parent } = branch;
  if (!ts.isIfStatement(parent) || parent.expression === branch) return [];
  if (parent.elseStatement === branch && ts.isIfStatement(branch)) return [];
  const entered = parent.elseStatement === branch ? branch : parent;
  const outer = entered.parent;
  const aboveElse =
    ts.isIfStatement(outer) && outer.elseStatement === entered ? outer.thenStatement.end : undefined;
  const { text } = branch.getSourceFile();
  return [
    ...(aboveElse === undefined ? [] : (ts.getLeadingCommentRanges(text, aboveElse) ?? [])),
    ...(ts.isBlock(branch) ? commentsBefore(branch) : []),
  ].flatMap((range) => commentsAt(branch, [range]));
}

function joined(lines: readonly string[]): string {
  // In code without semicolons, a statement that starts with a bracket would continue its new neighbour.
  const guarded = lines.map((line, index) =>
    /^[([`]/.test(line) &&
    lines.slice(0, index).some((above) => /[^;}]$/.test(above) && !/^\/[/*]/.test(above))
      ? `;${line}`
      : line,
  );
  return guarded
    .filter((line, index) => line !== "" || lines[index - 1])
    .join("\n")
    .trim();
}

import type { Options } from "prettier";
import { ts } from "ts-morph";
import { memoized } from "../../memoized";
import { indentOf, startsLine } from "../../syntax/code";
import { walk } from "../../syntax/nodes";
import { type Votes, winners } from "./votes";

interface Habits {
  readonly indent: string;
  readonly singleQuote: boolean;
  readonly jsxSingleQuote: boolean;
  readonly semi: boolean;
  readonly bareMembers: boolean;
  readonly commaInLiterals: boolean;
  readonly commaInCalls: boolean;
  readonly bracketSpacing: boolean;
  readonly bracketSameLine: boolean;
  readonly arrowParens: "always" | "avoid";
  readonly experimentalOperatorPosition: "start" | "end";
  readonly endOfLine: "lf" | "crlf";
}

/** Prettier's options that come nearest to how some files are written, as far as they show. The first file counts most. */
export function observedOptions(files: readonly ts.SourceFile[]): Options {
  const { indent, bareMembers, commaInLiterals, commaInCalls, ...habits } = winners(files.map(votesIn));
  const hasCommas = commaInLiterals ?? commaInCalls;
  return {
    ...(bareMembers && { semi: false }),
    ...habits,
    ...(indent &&
      (indent.startsWith("\t") ? { useTabs: true } : { useTabs: false, tabWidth: indent.length })),
    ...(hasCommas !== undefined && { trailingComma: commaInCalls ? "all" : hasCommas ? "es5" : "none" }),
    // Commas in literals alone leave two choices, of which Prettier's default is the likelier.
    ...(hasCommas && commaInCalls === undefined && { trailingComma: "all" }),
  };
}

const votesIn = memoized((file: ts.SourceFile): Votes<Habits> => {
  const { text } = file;
  const votes: Votes<Habits> = {};
  const vote = <Habit extends keyof Habits>(habit: Habit, answer: Habits[Habit]): void =>
    void ((votes[habit] ??= []) as Habits[Habit][]).push(answer);
  walk(file, (node) => {
    const { parent } = node;
    // A string that holds a quote gets the other kind in any style.
    if (ts.isStringLiteral(node) && !/["']/.test(node.text))
      vote(ts.isJsxAttribute(parent) ? "jsxSingleQuote" : "singleQuote", text[node.end - 1] === "'");
    // Before a closing brace on the same line, even those who write semicolons leave them out.
    if (takesSemicolon(node) && !/^ *\}/.test(text.slice(node.end, node.end + 4)))
      vote("semi", text[node.end - 1] === ";" && !startsLine(file, node.end - 1));
    // A member of a type may end in a semicolon or a comma in any style.
    if (ts.isTypeElement(node) && /^[^;,]\r?\n/.test(text.slice(node.end - 1, node.end + 2)))
      vote("bareMembers", true);
    const list = commaListOf(node);
    const last = list?.at(-1);
    if (list && last && /^[ \t]*\r?\n/.test(text.slice(list.end, list.end + 4))) {
      const isCall = ts.isFunctionLike(node) || ts.isCallOrNewExpression(node);
      if (!ts.isParameter(last) || !last.dotDotDotToken)
        vote(isCall ? "commaInCalls" : "commaInLiterals", list.hasTrailingComma);
    } else if (last && text[node.end - 1] === "}" && !ts.isFunctionLike(node)) {
      vote("bracketSpacing", text[node.end - 2] === " ");
    }
    if (ts.isArrowFunction(node) && mayLackParentheses(node))
      vote(
        "arrowParens",
        text[node.parameters.pos - 1] === "(" && node.parameters.pos > node.pos ? "always" : "avoid",
      );
    if (ts.isBinaryExpression(node) && /^(&&|\|\||\?\?|\+)$/.test(node.operatorToken.getText())) {
      if (startsLine(file, node.operatorToken.getStart())) vote("experimentalOperatorPosition", "start");
      else if (startsLine(file, node.right.getStart())) vote("experimentalOperatorPosition", "end");
    }
    if (ts.isJsxOpeningElement(node) && node.attributes.properties.length > 1)
      if (startsLine(file, node.attributes.getStart()))
        vote("bracketSameLine", !startsLine(file, node.end - 1));
    const isNested = ts.isClassElement(node) || ts.isTypeElement(node) || (parent && ts.isBlock(parent));
    if (isNested && startsLine(file, node.getStart())) {
      const step = indentOf(node).slice(indentOf(parent).length);
      if (step) vote("indent", step);
    }
  });
  for (const lineEnd of text.match(/\r?\n/g) ?? []) vote("endOfLine", lineEnd === "\n" ? "lf" : "crlf");
  return votes;
});

export function commaListOf(node: ts.Node): ts.NodeArray<ts.Node> | undefined {
  if (ts.isFunctionLike(node)) return ts.isIndexSignatureDeclaration(node) ? undefined : node.parameters;
  if (ts.isCallOrNewExpression(node)) return node.arguments;
  if (ts.isObjectLiteralExpression(node)) return node.properties;
  if (ts.isEnumDeclaration(node)) return node.members;
  const hasElements =
    ts.isArrayLiteralExpression(node) ||
    ts.isTupleTypeNode(node) ||
    ts.isNamedImports(node) ||
    ts.isNamedExports(node);
  return hasElements ? node.elements : undefined;
}

function mayLackParentheses({ parameters, type, typeParameters }: ts.ArrowFunction): boolean {
  const [only] = parameters;
  return parameters.length === 1 && !type && !typeParameters && /^[\w$]+$/.test(only?.getText() ?? "");
}

function takesSemicolon(node: ts.Node): boolean {
  return (
    ts.isImportDeclaration(node) ||
    ts.isVariableStatement(node) ||
    ts.isExpressionStatement(node) ||
    ts.isReturnStatement(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isPropertyDeclaration(node)
  );
}

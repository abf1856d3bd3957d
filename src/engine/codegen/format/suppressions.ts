// Some code has to break a lint rule: a signature copied with its `any`, or a class of static methods that was asked
// for. Where the project keeps that rule, the line gets the comment that its owner would have to add.
import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import { memoized } from "../../memoized";
import type { Range } from "../../project/components";
import type { LintRule } from "../../project/formatters/eslint-config";
import { indentAt, lineEndAt, lineStartAt } from "../../syntax/code";
import {
  isFunctionNode,
  isParameterProperty,
  isStatic,
  nodeAt,
  someDescendant,
  walk,
} from "../../syntax/nodes";

/** For each rule, the part of a node that it reports. */
const offences = {
  "no-explicit-any": (node) => node.kind === ts.SyntaxKind.AnyKeyword && node,
  "no-empty-object-type": (node) =>
    ts.isTypeLiteralNode(node) &&
    node.members.length === 0 &&
    !ts.isIntersectionTypeNode(node.parent) &&
    node,
  "no-unsafe-function-type": (node) => ts.isTypeReferenceNode(node) && node.getText() === "Function" && node,
  "no-invalid-void-type": (node) =>
    node.kind === ts.SyntaxKind.VoidKeyword &&
    ts.isUnionTypeNode(node.parent) &&
    !node.parent.types.every((type) => /^(void|never|\w+<void>)$/.test(type.getText())) &&
    node,
  "no-non-null-assertion": (node) => ts.isNonNullExpression(node) && node,
  "no-extraneous-class": (node) => ts.isClassDeclaration(node) && isOnlyStatic(node) && (node.name ?? node),
  "no-empty-function": (node) =>
    isFunctionNode(node) &&
    /^\{\s*\}$/.test(node.body?.getText() ?? "") &&
    !node.parameters.some(isParameterProperty) &&
    node.body,
  "no-unused-vars": (node) => ts.isParameter(node) && isUnusedToTheEnd(node) && node.name,
} satisfies Partial<Record<LintRule, (node: ts.Node) => ts.Node | false | undefined>>;

type Rule = keyof typeof offences;

const rules = Object.keys(offences) as Rule[];

interface Offence {
  readonly rule: Rule;
  /** The start of its line. */
  readonly line: number;
  readonly isSuppressed: boolean;
}

/** The rules that a project keeps: its config or its comments name them, and no model breaks them unexcused. */
export function keptRules(
  models: readonly ts.SourceFile[],
  isOn: (rule: LintRule) => boolean | undefined,
): Rule[] {
  const isNamed = (rule: Rule): boolean =>
    // Such a comment is mostly about a name without the underscore that the rule is told to allow.
    rule !== "no-unused-vars" && models.some(({ text }) => text.includes(`@typescript-eslint/${rule}`));
  return rules.filter(
    (rule) =>
      (isOn(rule) ?? isNamed(rule)) &&
      models.flatMap(offencesIn).every((offence) => offence.rule !== rule || offence.isSuppressed),
  );
}

/** Adds a comment for each new offence, and drops one whose offence has moved to another line. */
export function suppressionEdits(
  file: ts.SourceFile,
  written: readonly Range[],
  kept: readonly Rule[],
): TextEdit[] {
  const { text } = file;
  const found = offencesIn(file).filter(({ rule }) => kept.includes(rule));
  const isWritten = (line: number): boolean =>
    written.some(({ start, end }) => start <= lineEndAt(text, line) && line < end);
  // The file had no such offence before, as it is one of the models.
  const open = found.filter(({ isSuppressed, line }) => !isSuppressed && takesComment(file, line));
  const added = [...new Set(open.map(({ line }) => line))].map((line): TextEdit => {
    const names = [
      ...new Set(
        open.filter((offence) => offence.line === line).map(({ rule }) => `@typescript-eslint/${rule}`),
      ),
    ].join(", ");
    const above = lineAbove(text, line);
    const directive = /^\s*\/\/\s*eslint-disable-next-line /.exec(above)?.[0];
    if (directive) {
      const start = lineStartAt(text, line - 1) + directive.length;
      return { start, end: start, text: `${names}, ` };
    }
    const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
    return {
      start: line,
      end: line,
      text: `${indentAt(file, line)}// eslint-disable-next-line ${names}${lineEnd}`,
    };
  });
  const stale = [
    ...text.matchAll(/^[ \t]*\/\/ eslint-disable-next-line @typescript-eslint\/([\w-]+)\r?\n/gm),
  ].flatMap(({ 0: comment, 1: rule, index }) => {
    const line = index + comment.length;
    const hasMoved =
      open.some((offence) => offence.rule === rule) && !found.some((offence) => offence.line === line);
    return hasMoved && isWritten(line) ? { start: index, end: line, text: "" } : [];
  });
  return [...added, ...stale];
}

const offencesIn = memoized((file: ts.SourceFile): Offence[] => {
  const { text } = file;
  const found: Offence[] = [];
  const blocks = [...text.matchAll(/\/\*\s*eslint-disable\s([^]*?)\*\//g)];
  const covers = (names: string | undefined, rule: Rule): boolean =>
    names !== undefined && (names.includes(rule) || !/\w/.test(names.replace(/--[^]*/, "")));
  walk(file, (node) => {
    for (const rule of rules) {
      const reported = offences[rule](node);
      if (!reported) continue;
      const line = lineStartAt(text, reported.getStart());
      const directives = [
        /eslint-disable-next-line(.*)/.exec(lineAbove(text, line))?.[1],
        /eslint-disable-line(.*)/.exec(text.slice(line, lineEndAt(text, line)))?.[1],
        ...blocks.filter(({ index }) => index < line).map(([, names]) => names),
      ];
      found.push({ rule, line, isSuppressed: directives.some((names) => covers(names, rule)) });
    }
  });
  return found;
});

function lineAbove(text: string, line: number): string {
  return line === 0 ? "" : text.slice(lineStartAt(text, line - 1), line);
}

/** In markup, a template or a comment, a new line would be content. */
function takesComment(file: ts.SourceFile, line: number): boolean {
  const first = line + indentAt(file, line).length;
  return (
    !/^(\*|<script)/.test(file.text.slice(first, first + 7)) &&
    !ts.findAncestor(
      nodeAt(file, first),
      (node) =>
        node.getStart() < first &&
        (ts.isJsxElement(node) ||
          ts.isJsxFragment(node) ||
          ts.isTemplateLiteral(node) ||
          ts.isStringLiteral(node)),
    )
  );
}

function isOnlyStatic({ members, heritageClauses }: ts.ClassDeclaration): boolean {
  return (
    !heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword) &&
    members.length > 0 &&
    members.every((member) =>
      ts.isConstructorDeclaration(member) ? !member.parameters.some(isParameterProperty) : isStatic(member),
    )
  );
}

/** Generated code marks a parameter that it does not use with an underscore. */
function isUnusedToTheEnd(parameter: ts.ParameterDeclaration): boolean {
  const owner = parameter.parent;
  const body = isFunctionNode(owner) && !ts.isSetAccessor(owner) ? owner.body : undefined;
  if (!body || !parameter.name.getText().startsWith("_")) return false;
  return owner.parameters
    .slice(owner.parameters.indexOf(parameter))
    .every(
      (other) =>
        ts.isIdentifier(other.name) &&
        !isParameterProperty(other) &&
        !someDescendant(body, (node) => ts.isIdentifier(node) && node.text === other.name.getText()),
    );
}

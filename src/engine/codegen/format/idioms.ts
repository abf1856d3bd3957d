// Choices that formatters leave open and lint rules often fix. Generated code takes them from the code around it.
import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import { memoized } from "../../memoized";
import type { Range } from "../../project/components";
import type { LintRule } from "../../project/formatters/eslint-config";
import { indentOf, lineEndAt, lineStartAt, startsLine } from "../../syntax/code";
import { hasModifier, isInJavaScript, someDescendant, walk } from "../../syntax/nodes";
import { type Votes, winners } from "../templates/votes";
import { widthOf } from "./line-width";

interface Idioms {
  readonly genericArrays: boolean;
  /** For elements such as unions and functions, which some spell otherwise than plain names. */
  readonly genericComplexArrays: boolean;
  readonly objectTypeAliases: boolean;
  readonly bracesOnShortBodies: boolean;
  readonly publicMethods: boolean;
  readonly publicAccessors: boolean;
  readonly publicFields: boolean;
  readonly publicParameters: boolean;
  readonly publicConstructors: boolean;
  /** Whether a body without braces is ever written on lines of its own. */
  readonly bareLongBodies: boolean;
}

export interface Generated {
  readonly file: ts.SourceFile;
  /** The text that the change wrote. */
  readonly written: readonly Range[];
  /** Whether the user wrote this code, which has only moved. */
  isMoved(code: string): boolean;
  /** The files to learn from, the nearest first. */
  readonly models: readonly ts.SourceFile[];
  /** Whether the linter is told to keep a rule. */
  keeps(rule: LintRule): boolean;
  readonly indent: string;
  readonly semicolon: string;
  lineWidth(): number;
}

/** The edits that give generated code the idioms of its models. */
export function idiomEdits(generated: Generated): TextEdit[] {
  const { file, written, models } = generated;
  const votes = models.map(votesIn);
  // Many projects mix these, so only a rule without exception counts.
  const examplesOf = (idiom: keyof Idioms): boolean[] => votes.flatMap((inFile) => inFile[idiom] ?? []);
  const aliases = examplesOf("objectTypeAliases");
  const braces = votes[0]?.bracesOnShortBodies ?? examplesOf("bracesOnShortBodies");
  const idioms = {
    ...winners(votes),
    objectTypeAliases:
      !generated.keeps("consistent-type-definitions") && aliases.length > 1 && aliases.every(Boolean),
    bracesOnShortBodies: braces.length > 0 && braces.every(Boolean),
  };
  const isArrayFormFixed = generated.keeps("array-type");
  const edits: TextEdit[] = [];
  walk(file, (node) => {
    if (!written.some(({ start, end }) => start < node.end && node.pos < end)) return false;
    if (!written.some(({ start, end }) => start <= node.getStart() && node.end <= end)) return true;
    edits.push(...requiredSpellingOf(node, generated));
    const wanted = [
      ...(isArrayFormFixed ? [] : arrayEdits(node, idioms)),
      ...aliasEdits(node, idioms, generated),
      ...braceEdits(node, idioms, generated),
      ...publicEdits(node, idioms),
    ];
    if (wanted.length > 0 && !generated.isMoved(node.getText())) edits.push(...wanted);
    return true;
  });
  // Of two insertions at the end of nested nodes, the inner one goes first.
  return [...edits.filter((edit) => !closes(edit)), ...edits.filter(closes).reverse()];
}

/** A copied type has left behind the comment that excused it, and so is respelled too. */
function requiredSpellingOf(node: ts.Node, generated: Generated): TextEdit[] {
  if (!ts.isTypeNode(node)) return [];
  const { text } = generated.file;
  const line = lineStartAt(text, node.getStart());
  if (text.slice(lineStartAt(text, Math.max(line - 1, 0)), lineEndAt(text, line)).includes("eslint-disable"))
    return [];
  if (asArrayType(node)) return generated.keeps("array-type") ? arrayEdits(node, {}) : [];
  const [only, another] = ts.isTypeLiteralNode(node) && !/\/[/*]/.test(node.getText()) ? node.members : [];
  const key = only && !another && ts.isIndexSignatureDeclaration(only) && only.parameters[0]?.type;
  if (!key || !generated.keeps("consistent-indexed-object-style") || ts.isTypeAliasDeclaration(node.parent))
    return [];
  const [open, close] = only.modifiers ? ["Readonly<Record<", ">>"] : ["Record<", ">"];
  return [
    { start: node.getStart(), end: key.getStart(), text: open },
    { start: key.end, end: only.type.getStart(), text: ", " },
    { start: only.type.end, end: node.end, text: close },
  ];
}

function closes({ text }: TextEdit): boolean {
  return /[>}\];]$/.test(text);
}

const votesIn = memoized((file: ts.SourceFile): Votes<Idioms> => {
  const votes: Votes<Idioms> = {};
  const vote = (idiom: keyof Idioms, answer: boolean): void => void (votes[idiom] ??= []).push(answer);
  walk(file, (node) => {
    const array = asArrayType(node);
    if (array) vote(isComplex(array.element) ? "genericComplexArrays" : "genericArrays", array.isGeneric);
    if (ts.isInterfaceDeclaration(node) && !node.heritageClauses && node.parent === file)
      vote("objectTypeAliases", false);
    if (ts.isTypeAliasDeclaration(node) && ts.isTypeLiteralNode(node.type)) vote("objectTypeAliases", true);
    for (const body of bodiesOf(node)) {
      const [only, another] = ts.isBlock(body) ? body.statements : [body];
      const isOneLiner = !!only && !another && !/\n|\/[/*]/.test(only.getFullText().trim());
      if (isOneLiner) vote("bracesOnShortBodies", ts.isBlock(body));
      if (!ts.isBlock(body) && body.getFullText().includes("\n")) vote("bareLongBodies", true);
    }
    const member = publicIdiomOf(node);
    if (member) vote(member, hasModifier(node, ts.SyntaxKind.PublicKeyword));
  });
  return votes;
});

interface ArrayType {
  readonly element: ts.TypeNode;
  readonly isGeneric: boolean;
  readonly isReadonly: boolean;
}

function asArrayType(node: ts.Node): ArrayType | undefined {
  const isReadonlyOperator = (type: ts.Node): type is ts.TypeOperatorNode =>
    ts.isTypeOperatorNode(type) && type.operator === ts.SyntaxKind.ReadonlyKeyword;
  const array = isReadonlyOperator(node) ? node.type : node;
  if (ts.isArrayTypeNode(array) && !isReadonlyOperator(node.parent)) {
    const { elementType } = array;
    const element = ts.isParenthesizedTypeNode(elementType) ? elementType.type : elementType;
    return { element, isGeneric: false, isReadonly: array !== node };
  }
  if (!ts.isTypeReferenceNode(node) || !/^(Readonly)?Array$/.test(node.typeName.getText())) return undefined;
  const [element] = node.typeArguments ?? [];
  return element && { element, isGeneric: true, isReadonly: node.typeName.getText() !== "Array" };
}

function isComplex(type: ts.TypeNode): boolean {
  return !/^[\w$.]+(\[\])*$/.test(type.getText());
}

function arrayEdits(node: ts.Node, idioms: Partial<Idioms>): TextEdit[] {
  const array = asArrayType(node);
  if (!array) return [];
  const { element, isGeneric, isReadonly } = array;
  const wantsGeneric =
    (isComplex(element) ? idioms.genericComplexArrays : undefined) ?? idioms.genericArrays ?? false;
  const isOperand = ts.isArrayTypeNode(node.parent) || ts.isIndexedAccessTypeNode(node.parent);
  if (wantsGeneric === isGeneric || (isGeneric && isReadonly && isOperand)) return [];
  const bindsTightly =
    !isComplex(element) ||
    ts.isTypeLiteralNode(element) ||
    ts.isTupleTypeNode(element) ||
    (ts.isTypeReferenceNode(element) && !asArrayType(element)?.isReadonly);
  const [open, close] = wantsGeneric
    ? [isReadonly ? "ReadonlyArray<" : "Array<", ">"]
    : [(isReadonly ? "readonly " : "") + (bindsTightly ? "" : "("), bindsTightly ? "[]" : ")[]"];
  return [
    { start: node.getStart(), end: element.getStart(), text: open },
    { start: element.end, end: node.end, text: close },
  ];
}

function aliasEdits(node: ts.Node, idioms: Partial<Idioms>, { semicolon }: Generated): TextEdit[] {
  if (!idioms.objectTypeAliases || !ts.isInterfaceDeclaration(node) || node.heritageClauses) return [];
  const isOpenToMerging = /\bmerge\b/i.test(node.getFullText());
  const usesThis = someDescendant(node, ({ kind }) => kind === ts.SyntaxKind.ThisType);
  if (isOpenToMerging || usesThis || hasModifier(node, ts.SyntaxKind.DefaultKeyword)) return [];
  const brace = node.members.pos - 1;
  return [
    { start: node.name.pos - "interface".length, end: node.name.pos, text: "type" },
    { start: brace, end: brace, text: "= " },
    { start: node.end, end: node.end, text: semicolon },
  ];
}

function bodiesOf(node: ts.Node): ts.Statement[] {
  if (ts.isIterationStatement(node, false)) return [node.statement];
  if (!ts.isIfStatement(node)) return [];
  const { thenStatement, elseStatement } = node;
  return elseStatement && !ts.isIfStatement(elseStatement) ? [thenStatement, elseStatement] : [thenStatement];
}

/** A body gets braces where the project always writes them, or where it will not fit on the line of its head. */
function braceEdits(node: ts.Node, idioms: Partial<Idioms>, generated: Generated): TextEdit[] {
  const bare = bodiesOf(node).filter((body) => !ts.isBlock(body) && !ts.isEmptyStatement(body));
  const isLong = (body: ts.Statement): boolean => {
    const { file } = generated;
    const { character } = file.getLineAndCharacterOfPosition(body.getStart());
    const line = file.text.slice(body.getStart() - character, body.end);
    return startsLine(file, body.getStart()) || line.includes("\n") || widthOf(line) > generated.lineWidth();
  };
  if (!idioms.bracesOnShortBodies && (idioms.bareLongBodies || !bare.some(isLong))) return [];
  const margin = `\n${indentOf(node)}`;
  return bare.flatMap((body) => [
    {
      start: body.pos,
      end: body.pos + body.getFullText().search(/\S/),
      text: ` {${margin}${generated.indent}`,
    },
    { start: body.end, end: body.end, text: `${margin}}` },
  ]);
}

/** Absent for what is not a public member of a TypeScript class. */
function publicIdiomOf(node: ts.Node): keyof Idioms | undefined {
  const isParameter = ts.isParameter(node) && ts.isParameterPropertyDeclaration(node, node.parent);
  if (!isParameter && !(ts.isClassElement(node) && ts.isClassLike(node.parent))) return undefined;
  const { name } = node as ts.NamedDeclaration;
  const isHidden =
    ts.getCombinedModifierFlags(node as ts.Declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier ||
    (name && ts.isPrivateIdentifier(name));
  if (isHidden || isInJavaScript(node)) return undefined;
  // Where `public` is its only modifier, a parameter has no choice.
  if (isParameter) return hasModifier(node, ts.SyntaxKind.ReadonlyKeyword) ? "publicParameters" : undefined;
  if (ts.isMethodDeclaration(node)) return "publicMethods";
  if (ts.isAccessor(node)) return "publicAccessors";
  if (ts.isPropertyDeclaration(node)) return "publicFields";
  return ts.isConstructorDeclaration(node) ? "publicConstructors" : undefined;
}

function publicEdits(node: ts.Node, idioms: Partial<Idioms>): TextEdit[] {
  const idiom = publicIdiomOf(node);
  if (!idiom || hasModifier(node, ts.SyntaxKind.PublicKeyword)) return [];
  if (!(idioms[idiom] ?? (idiom !== "publicConstructors" && idioms.publicMethods))) return [];
  const decorator = ts.canHaveDecorators(node) ? ts.getDecorators(node)?.at(-1) : undefined;
  const { text } = node.getSourceFile();
  const start = decorator ? decorator.end + text.slice(decorator.end).search(/\S/) : node.getStart();
  return [{ start, end: start, text: "public " }];
}

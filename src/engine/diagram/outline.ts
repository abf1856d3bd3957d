// What a class diagram shows of one file. Syntax only.
import { ts } from "ts-morph";
import type { Box, Member } from "../pictures";
import { basename } from "../project/paths";
import {
  hasModifier,
  isFunctionNode,
  isParameterProperty,
  isStatic,
  nameText,
  unwrap,
} from "../syntax/nodes";

/** A longer one is shown without its type arguments. */
const longestType = 22;

export interface OutlineMember extends Omit<Member, "change"> {
  /** Its overloads, or its accessors. */
  readonly nodes: readonly ts.Node[];
}

/** The declarations of one name, or all the statements of a file that declare nothing worth a box. */
export interface Unit {
  readonly name: string;
  readonly kind: Box["kind"];
  readonly file: ts.SourceFile;
  readonly nodes: readonly [ts.Node, ...ts.Node[]];
}

export function unitsOf(file: ts.SourceFile): Unit[] {
  const units = new Map<string, Unit & { nodes: [ts.Node, ...ts.Node[]] }>();
  for (const node of topLevelOf(file)) {
    const kind = kindOf(node);
    const name = kind === "file" ? basename(file.fileName) : (nameText(node) ?? "default");
    const known = units.get(name);
    if (known) known.nodes.push(node);
    else units.set(name, { name, kind, file, nodes: [node] });
  }
  return [...units.values()];
}

function topLevelOf({ statements }: ts.SourceFile | ts.ModuleBlock): ts.Node[] {
  return statements.flatMap((statement): readonly ts.Node[] => {
    if (ts.isModuleDeclaration(statement) && statement.body && ts.isModuleBlock(statement.body))
      return topLevelOf(statement.body);
    if (ts.isVariableStatement(statement)) return statement.declarationList.declarations;
    return ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement) ? [] : [statement];
  });
}

/** The value of a variable, and any other node itself. */
export function definitionOf(node: ts.Node): ts.Node {
  return ts.isVariableDeclaration(node) && node.initializer ? unwrap(node.initializer) : node;
}

function kindOf(declaration: ts.Node): Box["kind"] {
  const node = definitionOf(declaration);
  if (node !== declaration && nameText(declaration) === undefined) return "file";
  if (ts.isClassLike(node))
    return hasModifier(node, ts.SyntaxKind.AbstractKeyword) ? "abstract class" : "class";
  if (ts.isInterfaceDeclaration(node)) return "interface";
  if (ts.isTypeAliasDeclaration(node)) return "type";
  if (ts.isEnumDeclaration(node)) return "enum";
  if (ts.isFunctionLike(node)) return "function";
  const isMap = ts.isNewExpression(node) && node.expression.getText() === "Map";
  return ts.isObjectLiteralExpression(node) || isMap ? "table" : "file";
}

export function membersOf({ kind, nodes }: Unit): OutlineMember[] {
  const members = new Map<string, OutlineMember>();
  for (const node of kind === "file" ? [] : nodes.map(definitionOf).flatMap(partsOf)) {
    const member = memberAt(node, kind);
    const known = members.get(keyOf(member));
    members.set(keyOf(member), { ...member, nodes: [...(known?.nodes ?? []), node] });
  }
  return [...members.values()];
}

export function keyOf({ name, isStatic }: Pick<Member, "name" | "isStatic">): string {
  return `${isStatic ? "static " : ""}${name}`;
}

function partsOf(node: ts.Node): readonly ts.Node[] {
  if (ts.isClassLike(node)) {
    return node.members
      .filter((member) => member.name ?? ts.isConstructorDeclaration(member))
      .flatMap((member): ts.Node | ts.Node[] =>
        ts.isConstructorDeclaration(member)
          ? [...member.parameters.filter(isParameterProperty), member]
          : member,
      );
  }
  if (ts.isInterfaceDeclaration(node) || ts.isEnumDeclaration(node) || ts.isTypeLiteralNode(node))
    return node.members;
  if (ts.isObjectLiteralExpression(node)) return node.properties;
  if (ts.isTypeAliasDeclaration(node))
    return ts.isTypeLiteralNode(node.type) ? node.type.members : [node.type];
  return ts.isFunctionLike(node) ? [node] : [];
}

function memberAt(node: ts.Node, kind: Box["kind"]): Omit<OutlineMember, "nodes"> {
  const name =
    kind === "function" ? "" : ts.isConstructorDeclaration(node) ? "constructor" : (nameText(node) ?? "");
  const { type, initializer, questionToken } = node as Partial<ts.PropertyDeclaration>;
  const signature = [node, initializer].find(
    (part) => part && ts.isFunctionLike(part) && !ts.isAccessor(part),
  );
  const isCallable =
    signature && ts.isFunctionLike(signature) && (signature === node || isFunctionNode(signature));
  const result = isCallable ? signature.type : type;
  const parameters = isCallable ? `(${signature.parameters.flatMap(parameterText).join(", ")})` : "";
  const shownResult = result && result.kind !== ts.SyntaxKind.VoidKeyword ? `: ${shortText(result)}` : "";
  const text =
    name || isCallable ? `${name}${questionToken ? "?" : ""}${parameters}${shownResult}` : node.getText();
  return {
    name,
    text: text.replace(/\s+/g, " "),
    visibility: visibilityOf(node, name),
    isStatic: isStatic(node),
  };
}

function parameterText({ dotDotDotToken, name, type }: ts.ParameterDeclaration): string[] {
  if (!ts.isIdentifier(name)) return [type && ts.isTypeReferenceNode(type) ? shortText(type) : "{…}"];
  return name.text === "this" ? [] : [`${dotDotDotToken ? "..." : ""}${name.text}`];
}

function shortText(type: ts.TypeNode): string {
  const text = type.getText();
  return text.length > longestType && ts.isTypeReferenceNode(type) ? type.typeName.getText() : text;
}

function visibilityOf(node: ts.Node, name: string): Member["visibility"] {
  if (name.startsWith("#") || hasModifier(node, ts.SyntaxKind.PrivateKeyword)) return "private";
  return hasModifier(node, ts.SyntaxKind.ProtectedKeyword) ? "protected" : "public";
}

/** Equal for code that differs only in layout. */
export function fingerprintOf(nodes: readonly ts.Node[]): string {
  return nodes.map((node) => node.getText().replace(/^export\s|[\s,;]/g, "")).join();
}

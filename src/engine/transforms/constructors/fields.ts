import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { constructionEffects, type Effects, effectsOf } from "../../semantics/effects";
import { type ClassNode, extendsOf, instanceTypeOf } from "../../semantics/hierarchy";
import { symbolAt } from "../../semantics/symbols";
import {
  descendants,
  hasDecorators,
  hasModifier,
  isInJavaScript,
  isParameterProperty,
  isStatic,
  isWritten,
  nameText,
  pathOf,
  unwrap,
} from "../../syntax/nodes";

export type Constructor = ts.ConstructorDeclaration & { readonly body: ts.Block };
export type Initialised = ts.PropertyDeclaration & { readonly initializer: ts.Expression };

/** `this.name = value;` */
export interface Store {
  readonly name: string;
  readonly target: ts.PropertyAccessExpression;
  readonly value: ts.Expression;
}

/** The constructor that has the body. */
export function constructorOf(node: ClassNode): Constructor | undefined {
  return node.members.find(
    (member): member is Constructor => ts.isConstructorDeclaration(member) && !!member.body,
  );
}

export function isOwnAccess(node: ts.Node): node is ts.PropertyAccessExpression {
  return ts.isPropertyAccessExpression(node) && node.expression.kind === ts.SyntaxKind.ThisKeyword;
}

export function storeAt(statement: ts.Node): Store | undefined {
  if (!ts.isExpressionStatement(statement) || !ts.isBinaryExpression(statement.expression)) return undefined;
  const { left, operatorToken, right } = statement.expression;
  return operatorToken.kind === ts.SyntaxKind.EqualsToken && isOwnAccess(left)
    ? { name: left.name.text, target: left, value: right }
    : undefined;
}

export function superCallAt(statement: ts.Node): ts.CallExpression | undefined {
  const call = ts.isExpressionStatement(statement) ? unwrap(statement.expression) : statement;
  return ts.isCallExpression(call) && call.expression.kind === ts.SyntaxKind.SuperKeyword ? call : undefined;
}

/** The instance fields that have an initial value, in the order in which they get it. */
export function initialisedFieldsOf(node: ClassNode): Initialised[] {
  return node.members.filter(
    (member): member is Initialised =>
      ts.isPropertyDeclaration(member) && !isStatic(member) && !!member.initializer,
  );
}

/** The class's own declaration of an instance field. JavaScript need not have one. */
export function fieldNamed(
  node: ClassNode,
  name: string,
): ts.PropertyDeclaration | ts.ParameterDeclaration | undefined {
  const fields = node.members.filter(ts.isPropertyDeclaration).filter((member) => !isStatic(member));
  const parameters = constructorOf(node)?.parameters.filter(isParameterProperty) ?? [];
  return [...fields, ...parameters].find(
    (field) => nameText(field) === name && !hasModifier(field, ts.SyntaxKind.DeclareKeyword),
  );
}

/** Whether reading or writing the member runs no code. */
export function isDataAccess(project: Project, access: ts.PropertyAccessExpression): boolean {
  const symbol = symbolAt(project, access);
  const runsCode = (node: ts.Node): boolean =>
    ts.isAccessor(node) || ts.isMethodDeclaration(node) || ts.isMethodSignature(node) || hasDecorators(node);
  return symbol !== undefined && !symbol.declarations?.some(runsCode);
}

/** Whether the field may have been given its value by a base class. */
export function mayBeInherited(project: Project, node: ClassNode, name: string): boolean {
  if (!extendsOf(node) || fieldNamed(node, name)) return false;
  const bases = project.checker.getBaseTypes(instanceTypeOf(project, node) as ts.InterfaceType);
  return bases.length === 0 || bases.some((base) => base.flags & ts.TypeFlags.Any || base.getProperty(name));
}

/** Whether a declared field exists from the start, as in the standard, and not only once it is assigned. */
export function definesFields(project: Project, node: ClassNode): boolean {
  const {
    useDefineForClassFields,
    target = ts.ScriptTarget.Latest,
    outDir,
    noEmit,
    emitDeclarationOnly,
  } = project.optionsOf(pathOf(node));
  const runsAsWritten = isInJavaScript(node) && (!outDir || !!noEmit || !!emitDeclarationOnly);
  return useDefineForClassFields ?? (runsAsWritten || target >= ts.ScriptTarget.ES2022);
}

/** What constructing the base class does. */
export function baseEffects(project: Project, { parent }: Constructor): Effects {
  const base = extendsOf(parent);
  return base ? constructionEffects(project, base.expression) : 0;
}

/** The parameter whose value a read of `this.name` in the constructor gives. Syntax only. */
export function parameterBehind(
  owner: Constructor,
  read: ts.PropertyAccessExpression,
): ts.ParameterDeclaration | undefined {
  const name = read.name.text;
  const [write, another] = descendants(owner.body, isOwnAccess).filter(
    (access) => access.name.text === name && isWritten(access),
  );
  if (!write)
    return owner.parameters.find(
      (parameter) => isParameterProperty(parameter) && nameText(parameter) === name,
    );
  const store = owner.body.statements
    .filter(({ end }) => end <= read.pos)
    .map(storeAt)
    .find((other) => other?.target === write);
  return another
    ? undefined
    : owner.parameters.find((parameter) => parameter.name.getText() === store?.value.getText());
}

/** Whether fields get their initial values before the constructor's default values are computed. */
export function fieldsComeFirst(project: Project, node: ClassNode): boolean {
  const { target = ts.ScriptTarget.Latest } = project.optionsOf(pathOf(node));
  return (
    !extendsOf(node) &&
    definesFields(project, node) &&
    (isInJavaScript(node) || target >= ts.ScriptTarget.ES2022)
  );
}

export function effectsOfDefaults(project: Project, parameters: readonly ts.ParameterDeclaration[]): Effects {
  return effectsOf(
    project,
    parameters.flatMap(({ initializer }) => initializer ?? []),
  );
}

/** The variable and its default in `options ?? {}`. */
export function defaultingAt(value: ts.Expression): { name: string; fallback: ts.Expression } | undefined {
  if (!ts.isBinaryExpression(value) || !ts.isIdentifier(value.left)) return undefined;
  const { kind } = value.operatorToken;
  const isDefault = kind === ts.SyntaxKind.QuestionQuestionToken || kind === ts.SyntaxKind.BarBarToken;
  return isDefault ? { name: value.left.text, fallback: value.right } : undefined;
}

// What counts as a factory that only forwards to `new`.
import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { accessibilityOf } from "../../semantics/access";
import type { ClassNode } from "../../semantics/hierarchy";
import { ownConstructorsOf } from "../../semantics/signatures";
import { symbolAt } from "../../semantics/symbols";
import {
  type FunctionNode,
  hasDecorators,
  hasModifier,
  isFunctionNode,
  isStatic,
  nameText,
  unwrap,
} from "../../syntax/nodes";

export interface Forwarder {
  /** The method, function, variable or property that has the name. */
  readonly holder: ts.NamedDeclaration;
  readonly code: FunctionNode;
  /** The `new`, or the `Reflect.construct` that stands for one. */
  readonly creation: ts.NewExpression | ts.CallExpression;
  /** The class, as the factory spells it. */
  readonly constructed: ts.Expression;
  /** The constructor's arguments. */
  readonly passed: readonly ts.Expression[];
  /** Whether these are just the factory's own parameters, in their order. */
  readonly isVerbatim: boolean;
}

/** The function that a declaration is or holds. */
export function functionOf(holder: ts.Node): FunctionNode | undefined {
  if (ts.isMethodDeclaration(holder) || ts.isFunctionDeclaration(holder))
    return isFunctionNode(holder) ? holder : undefined;
  const holdsValue =
    ts.isVariableDeclaration(holder) || ts.isPropertyDeclaration(holder) || ts.isPropertyAssignment(holder);
  const value = holdsValue && nameText(holder) && holder.initializer && unwrap(holder.initializer);
  return value && isFunctionNode(value) ? value : undefined;
}

/** The method or function as a factory, if all that it does is return a `new`. Syntax only. */
export function forwarderAt(holder: ts.Node): Forwarder | undefined {
  const code = functionOf(holder);
  if (!code || code.asteriskToken || hasModifier(code, ts.SyntaxKind.AsyncKeyword) || hasDecorators(holder))
    return undefined;
  const creation = resultOf(code);
  const parameters = parametersOf(code);
  const common = { holder: holder as ts.NamedDeclaration, code };
  if (creation && ts.isNewExpression(creation)) {
    const passed = creation.arguments ?? [];
    const isVerbatim =
      passed.length === parameters.length &&
      !parameters.some(({ name }) => creation.expression.getText().split(".")[0] === name.getText()) &&
      parameters.every(
        ({ dotDotDotToken, name }, index) =>
          ts.isIdentifier(name) && passed[index]?.getText() === (dotDotDotToken ? "..." : "") + name.text,
      );
    return { ...common, creation, constructed: creation.expression, passed, isVerbatim };
  }
  if (!creation || !ts.isCallExpression(creation) || creation.expression.getText() !== "Reflect.construct")
    return undefined;
  const [constructed, list, newTarget] = creation.arguments;
  const [rest] = parameters;
  return constructed && !newTarget && rest?.dotDotDotToken && list?.getText() === rest.name.getText()
    ? { ...common, creation, constructed, passed: [list], isVerbatim: true }
    : undefined;
}

/** The name of a public static method that only passes its arguments on to the class's one constructor. */
export function forwardingMethodOf(node: ClassNode): string | undefined {
  const [constructor, overload] = ownConstructorsOf(node);
  const method = node.members.find((member) => {
    const forwarder =
      isStatic(member) && accessibilityOf(member) === "public" ? forwarderAt(member) : undefined;
    return (
      forwarder?.isVerbatim &&
      forwarder.constructed.getText() === nameText(node) &&
      forwarder.passed.length === constructor?.parameters.length
    );
  });
  return method?.name && ts.isIdentifier(method.name) && !overload ? method.name.text : undefined;
}

/** Whether a constructor's parameter falls back on the same value as the factory's. */
export function isSameDefault(
  project: Project,
  expression: ts.Expression,
  other?: ts.ParameterDeclaration,
): boolean {
  const tokensOf = (node: ts.Node): unknown[] => {
    if (ts.isStringLiteralLike(node)) return [`"${node.text}`];
    const children = node.getChildren().filter(({ kind }) => kind !== ts.SyntaxKind.CommaToken);
    if (children.length > 0) return children.flatMap(tokensOf);
    const declaration = ts.isIdentifier(node) ? symbolAt(project, node)?.valueDeclaration : undefined;
    const isShared = declaration && !ts.findAncestor(declaration, ts.isParameter);
    return [isShared ? declaration : node.getText()];
  };
  const [ours, theirs] = [tokensOf(expression), other?.initializer ? tokensOf(other.initializer) : []];
  return ours.length === theirs.length && ours.every((token, index) => token === theirs[index]);
}

/** Without a declaration of `this`. */
export function parametersOf(code: FunctionNode): ts.ParameterDeclaration[] {
  return code.parameters.filter(({ name }) => name.getText() !== "this");
}

/** The one expression that a function returns, directly or by way of a constant. */
function resultOf({ body }: FunctionNode): ts.Expression | undefined {
  if (!body || !ts.isBlock(body)) return body && unwrap(body);
  const [first, second, third] = body.statements;
  const last = second ?? first;
  if (!first || third || !last || !ts.isReturnStatement(last) || !last.expression) return undefined;
  if (!second) return unwrap(last.expression);
  const [variable, another] = ts.isVariableStatement(first) ? first.declarationList.declarations : [];
  const name = last.expression.getText();
  const isReturned = !another && variable?.name.getText() === name;
  const isRecursive = variable?.initializer?.getText().split(/\W/).includes(name);
  return isReturned && !isRecursive ? variable.initializer : undefined;
}

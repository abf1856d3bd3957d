import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { type ClassNode, isConcrete, typeDeclarationAt } from "../../semantics/hierarchy";
import { declarationAt } from "../../semantics/symbols";
import { walk } from "../../syntax/nodes";
import { keyedCaseAt } from "../branching/cases";
import { constantAt } from "../branching/constants";
import { forwardingMethodOf } from "./forwarder";

/** One key with its class. */
export interface Entry {
  /** A case, an if, a ternary, a property, a `[key, value]` pair, or a statement that registers it. */
  readonly node: ts.Node;
  /** A literal, the member of an enum, or a property's name. */
  readonly key: ts.Node;
  readonly keyValue: string | number;
  readonly product: ClassNode;
  /** The `new`, the call that stands for one, or the bare class. */
  readonly construction: ts.Expression;
  /** What the key is compared with. Absent in a table. */
  readonly subject?: ts.Expression;
}

export function valueOfKey(project: Project, key: ts.Node): string | number | undefined {
  if (ts.isIdentifier(key) && (key.parent as ts.NamedDeclaration).name === key) return key.text;
  if (ts.isStringLiteralLike(key)) return key.text;
  if (ts.isNumericLiteral(key)) return Number(key.text);
  // JavaScript keeps its keys in plain objects.
  const declaration = ts.isPropertyAccessExpression(key) ? declarationAt(project, key) : undefined;
  const named = declaration && ts.isPropertyAssignment(declaration) ? declaration.initializer : key;
  const value = ts.isExpression(named) ? constantAt(project, named)?.value : undefined;
  return typeof value === "string" || typeof value === "number" ? value : undefined;
}

/** The entries that a case, a branch, a table's item or a registration makes: one for each of its keys. */
export function entriesAt(project: Project, node: ts.Node): Entry[] {
  const branch = keyedCaseAt(node);
  const [tableKey, value] = tableEntryAt(node) ?? registrationAt(node) ?? [];
  const keys: readonly ts.Node[] = branch && !branch.isNegated ? branch.values : tableKey ? [tableKey] : [];
  return keys.flatMap((key) => {
    const keyValue = valueOfKey(project, key);
    const [found] =
      keyValue === undefined ? [] : constructionsIn(project, value ? [value] : (branch?.code ?? []), !branch);
    return found && keyValue !== undefined ? { node, key, keyValue, subject: branch?.key, ...found } : [];
  });
}

/** The key and the value of a property, or of a `[key, value]` pair in a list. */
export function tableEntryAt(node: ts.Node): [key: ts.Node, value: ts.Node] | undefined {
  if (ts.isArrayLiteralExpression(node) && ts.isArrayLiteralExpression(node.parent))
    return pairOf(node.elements);
  if (ts.isShorthandPropertyAssignment(node)) return [node.name, node.name];
  const isProperty =
    ts.isPropertyAssignment(node) ||
    (ts.isMethodDeclaration(node) && ts.isObjectLiteralExpression(node.parent));
  if (!isProperty) return undefined;
  const key = ts.isComputedPropertyName(node.name) ? node.name.expression : node.name;
  return [key, ts.isPropertyAssignment(node) ? node.initializer : node];
}

function registrationAt(node: ts.Node): [key: ts.Node, value: ts.Node] | undefined {
  const call = ts.isExpressionStatement(node) && ts.isCallExpression(node.expression) && node.expression;
  return call && /(^|\.)(set|add|register\w*)$/.test(call.expression.getText())
    ? pairOf(call.arguments)
    : undefined;
}

function pairOf([key, value, more]: readonly ts.Node[]): [ts.Node, ts.Node] | undefined {
  return key && value && !more ? [key, value] : undefined;
}

/** The outermost constructions of the project's classes in the code, the last first. */
export function constructionsIn(
  project: Project,
  code: readonly ts.Node[],
  takesBareClass: boolean,
): Pick<Entry, "product" | "construction">[] {
  const found: Pick<Entry, "product" | "construction">[] = [];
  for (const part of code) {
    walk(part, (node) => {
      const isReflective = ts.isCallExpression(node) && node.expression.getText() === "Reflect.construct";
      const callee =
        ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)
          ? node.expression
          : undefined;
      const owner = callee && typeDeclarationAt(project, callee.expression);
      const receiver =
        owner && isConcrete(owner) && forwardingMethodOf(owner) === callee.name.text
          ? callee.expression
          : undefined;
      const isBare =
        takesBareClass && node === part && (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node));
      const name = ts.isNewExpression(node)
        ? node.expression
        : isReflective
          ? node.arguments[0]
          : isBare
            ? node
            : receiver;
      const product = name && typeDeclarationAt(project, name);
      if (product && isConcrete(product) && project.isEditable(product))
        found.unshift({ product, construction: node as ts.Expression });
      return !name && !ts.isThrowStatement(node) && !(takesBareClass && ts.isObjectLiteralExpression(node));
    });
  }
  return found;
}

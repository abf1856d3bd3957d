import { camelCase, split } from "change-case";
import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { isScopeLookup } from "../../syntax/identifiers";
import { isWritten, nameText } from "../../syntax/nodes";
import { commonEnding } from "../products/names";

/** One place in several versions of some code, with the expression that each has there. */
export type Variation = readonly [ts.Expression, ...ts.Expression[]];

/**
 * The smallest expressions in which versions of some code differ, in source order. Absent if they differ in anything
 * else. Where `accepts` declines an expression, the one around it is tried.
 */
export function variationsIn(
  versions: readonly ts.Node[],
  areSame: (versions: readonly ts.Node[]) => boolean,
  accepts: (variation: Variation) => boolean = () => true,
): Variation[] | undefined {
  const [first, ...others] = versions;
  if (!first || areSame(versions)) return [];
  const children = versions.map(childrenOf);
  const [parts = []] = children;
  const isAligned =
    parts.length > 0 &&
    !ts.isFunctionLike(first) &&
    !ts.isClassLike(first) &&
    versions.every(({ kind }, index) => kind === first.kind && children[index]?.length === parts.length);
  const inParts = isAligned
    ? parts.map((_, at) =>
        variationsIn(
          children.flatMap((list) => list[at] ?? []),
          areSame,
          accepts,
        ),
      )
    : [undefined];
  if (inParts.every((found) => found !== undefined)) return inParts.flat();
  const isVariation = isValue(first) && others.every(isValue) && accepts([first, ...others]);
  return isVariation ? [[first, ...others]] : undefined;
}

/** With its tokens, but not a separator that may as well be left out. */
function childrenOf(node: ts.Node): ts.Node[] {
  const children = node.getChildren().filter((child) => !ts.isJSDoc(child));
  const last = children.at(-1)?.kind;
  const isOptional = last === ts.SyntaxKind.CommaToken || last === ts.SyntaxKind.SemicolonToken;
  return (isOptional ? children.slice(0, -1) : children).flatMap((child) =>
    child.kind === ts.SyntaxKind.SyntaxList ? childrenOf(child) : child,
  );
}

/** Whether any other expression with the same value could stand in its place. */
function isValue(node: ts.Node): node is ts.Expression {
  const { parent } = node;
  const isCalled =
    (ts.isCallOrNewExpression(parent) && parent.expression === node) || ts.isTaggedTemplateExpression(parent);
  return (
    ts.isExpression(node) &&
    !isCalled &&
    !isWritten(node) &&
    (parent as ts.NamedDeclaration).name !== node &&
    (!ts.isIdentifier(node) || isScopeLookup(node)) &&
    !(ts.isOptionalChain(node) && ts.isOptionalChain(parent)) &&
    ![ts.isSpreadElement, ts.isOmittedExpression].some((test) => test(node)) &&
    node.kind !== ts.SyntaxKind.SuperKeyword &&
    !ts.isDeleteExpression(parent) &&
    !ts.findAncestor(
      parent,
      (above) => ts.isTypeNode(above) || ts.isJsxElement(above) || ts.isJsxSelfClosingElement(above),
    )
  );
}

const operandRoles: Readonly<Record<string, string | undefined>> = {
  "*": "factor",
  "/": "divisor",
  "+": "offset",
  "-": "offset",
  "<": "limit",
  "<=": "limit",
  ">": "limit",
  ">=": "limit",
};

/** What the expressions are for, as a noun: after the property or parameter that gets them, or else what they are. */
export function roleOf({ checker }: Project, variation: Variation): string | undefined {
  const [first] = variation;
  const { parent } = first;
  const type = checker.getTypeAtLocation(first);
  if (type.getConstructSignatures().length > 0) return "class";
  const operator = ts.isBinaryExpression(parent) ? parent.operatorToken.getText() : "";
  const other = ts.isBinaryExpression(parent) && (parent.left === first ? parent.right : parent.left);
  const lastNameOf = (node: ts.Node): string => /[\w$]*$/.exec(node.getText())?.[0] ?? "";
  const roles = [
    ts.isPropertyAssignment(parent) && nameText(parent),
    ts.isCallOrNewExpression(parent) &&
      checker.getResolvedSignature(parent)?.parameters[parent.arguments?.indexOf(first) ?? -1]?.name,
    variation.every(ts.isIdentifier) && commonEnding(variation.map((node) => camelCase(node.getText()))),
    other && /^[=!]=/.test(operator) && lastNameOf(other) && `expected ${lastNameOf(other)}`,
    type.flags & ts.TypeFlags.NumberLike && operandRoles[operator],
    type.flags & ts.TypeFlags.StringLike && (operator === "+" || ts.isTemplateSpan(parent)) && "text",
  ];
  const role = roles.find(
    (name): name is string => !!name && !/^(.|value|data|args|items|rest)$/i.test(name),
  );
  // `expected` needs a noun.
  const noun =
    role?.endsWith("ed") &&
    split(
      checker.getContextualType(first)?.aliasSymbol?.name ?? /^(\w+)\./.exec(first.getText())?.[1] ?? "value",
    ).at(-1);
  return role && camelCase(`${role} ${noun || ""}`);
}

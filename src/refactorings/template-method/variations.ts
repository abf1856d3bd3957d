// A statement that the classes share but for an expression or two stays in the template, with a hook for each of those.
import { ts } from "ts-morph";
import { roleOf, type Variation, variationsIn } from "../../engine/patterns/choices/differences";
import type { Project } from "../../engine/project/project";
import { capturesOf } from "../../engine/semantics/captures";
import { isScopeLookup } from "../../engine/syntax/identifiers";
import {
  descendants,
  enclosingFunction,
  isInJavaScript,
  isThis,
  someDescendant,
  walk,
} from "../../engine/syntax/nodes";
import { takesTypeFromContext } from "../../engine/syntax/operands";
import { expressionTypeOf } from "../../engine/transforms/extract-function/result";
import { areSameTypes } from "./shared-types";

const mostVariations = 2;

/** In nodes: a shorter statement without a block may as well be repeated. */
const leastShared = 14;

/**
 * Where statements differ outside their blocks. Absent unless hooks can stand there and are worth it.
 */
export function hookableVariationsIn(
  project: Project,
  statements: readonly ts.Node[],
  areSame: (nodes: readonly ts.Node[]) => boolean,
): Variation[] | undefined {
  const variations = variationsIn(statements, areSame, (variation) => isHookable(project, variation));
  const varying = variations?.reduce((sum, [first]) => sum + sizeOf(first), 0) ?? 0;
  const shared = sizeOf(statements[0] as ts.Node) - varying;
  const isWorthIt =
    shared > varying && (shared >= leastShared || someDescendant(statements[0] as ts.Node, ts.isBlock));
  return isWorthIt && variations && variations.length <= mostVariations ? variations : undefined;
}

export function isTest(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isDoStatement(parent)) return true;
  if (ts.isConditionalExpression(parent) || ts.isForStatement(parent)) return parent.condition === node;
  const isLogical = ts.isBinaryExpression(parent) && /^(&&|\|\|)$/.test(parent.operatorToken.getText());
  const isNegation = ts.isPrefixUnaryExpression(parent) && parent.operator === ts.SyntaxKind.ExclamationToken;
  return (isLogical || isNegation || ts.isParenthesizedExpression(parent)) && isTest(parent);
}

function isHookable(project: Project, variation: Variation): boolean {
  const { checker } = project;
  const { inputs, awaits, yields, functionBound } = capturesOf(project, variation);
  const types = variation.map((node) => expressionTypeOf(checker, node));
  return (
    awaits.length + yields.length + functionBound.length === 0 &&
    !inputs.some(({ isWritten }) => isWritten) &&
    !variation.some((node) => takesTypeFromContext(node) || narrowsLaterCode(project, node)) &&
    !ts.isElementAccessExpression(variation[0].parent) &&
    (isInJavaScript(variation[0]) ||
      (areSameTypes(project, types) && !types.some(({ flags }) => flags & ts.TypeFlags.Any))) &&
    (isTest(variation[0]) || !!roleOf(project, variation))
  );
}

/** The compiler does not look into a hook, and so would no longer learn anything from the statement's test. */
function narrowsLaterCode({ checker }: Project, node: ts.Expression): boolean {
  const isReference = (part: ts.Node): part is ts.Expression =>
    ts.isPropertyAccessExpression(part) || isScopeLookup(part) || isThis(part);
  const tested = descendants(
    ts.isBinaryExpression(node.parent) || ts.isCallExpression(node.parent) ? node.parent : node,
    isReference,
  );
  const later = descendants(enclosingFunction(node) ?? node, isReference).filter(
    ({ pos }) => pos >= node.end,
  );
  return tested.some((reference) =>
    later.some(
      (use) =>
        use.getText() === reference.getText() &&
        !checker.isTypeAssignableTo(checker.getTypeAtLocation(reference), checker.getTypeAtLocation(use)),
    ),
  );
}

function sizeOf(root: ts.Node): number {
  let size = 0;
  walk(root, () => void size++);
  return size;
}

import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { isAssignment } from "../syntax/nodes";
import { takesElement } from "./collections";
import { declarationAt } from "./symbols";

/** The parameter, field or variable that a value is put into, also as an element. */
export function receiverOf(project: Project, value: ts.Node): ts.NamedDeclaration | undefined {
  const { checker } = project;
  const { parent } = value;
  const propertyOf = (owner: ts.Expression, name: string): ts.Declaration | undefined =>
    typed(checker.getContextualType(owner)?.getNonNullableType().getProperty(name)?.valueDeclaration);
  if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) || ts.isParameter(parent))
    return parent;
  if (isAssignment(parent)) {
    if (!ts.isExpressionStatement(parent.parent)) return undefined;
    if (ts.isElementAccessExpression(parent.left))
      return typed(declarationAt(project, parent.left.expression));
    const assigned = declarationAt(project, parent.left) as ts.VariableDeclaration | undefined;
    const isSlot = assigned && (ts.isVariableDeclaration(assigned) || ts.isPropertyDeclaration(assigned));
    return isSlot && !assigned.initializer ? assigned : typed(assigned);
  }
  if (ts.isArrayLiteralExpression(parent)) return typed(receiverOf(project, parent));
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
    return propertyOf(parent.parent, parent.name.getText());
  if (ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent))
    return propertyOf(parent.parent.parent, parent.parent.name.getText());
  return ts.isCallOrNewExpression(parent) ? typed(parameterFor(project, parent, value)) : undefined;
}

function typed(declaration: ts.Declaration | undefined): ts.Declaration | undefined {
  return (declaration as ts.VariableDeclaration | undefined)?.type && declaration;
}

function parameterFor(
  project: Project,
  call: ts.CallExpression | ts.NewExpression,
  argument: ts.Node,
): ts.Declaration | undefined {
  const passed: readonly ts.Node[] = call.arguments ?? [];
  const index = passed.indexOf(argument);
  const signature = project.checker.getResolvedSignature(call);
  if (index < 0 || !signature?.declaration || passed.slice(0, index).some(ts.isSpreadElement))
    return undefined;
  const callee = call.expression;
  if (
    ts.isPropertyAccessExpression(callee) &&
    takesElement.test(callee.name.text) &&
    project.isLibrary(signature.declaration.getSourceFile())
  ) {
    return declarationAt(project, callee.expression);
  }
  return (signature.parameters[index] ?? signature.parameters.at(-1))?.valueDeclaration;
}

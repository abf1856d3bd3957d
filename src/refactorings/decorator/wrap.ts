import { ts } from "ts-morph";
import type { Declared } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { blockOf, styled } from "../../engine/codegen/edits/statements";
import { refer } from "../../engine/codegen/imports/refer";
import { typeArgumentsTowards, withTypeArguments } from "../../engine/codegen/printing/supertypes";
import type { Project } from "../../engine/project/project";
import { overriddenMembersOf } from "../../engine/semantics/callees";
import { instanceTypeOf, typeDeclarationAt } from "../../engine/semantics/hierarchy";
import { referencesTo } from "../../engine/semantics/references";
import { declarationAt, lookUp, symbolOf } from "../../engine/semantics/symbols";
import { codeOf } from "../../engine/syntax/code";
import { freeName } from "../../engine/syntax/names";
import {
  descendants,
  enclosingFunction,
  type FunctionNode,
  hasModifier,
  isAssignment,
  isConst,
  isFunctionNode,
  isInJavaScript,
  parenthesized,
  refuse,
  unwrap,
} from "../../engine/syntax/nodes";
import type { Decorated } from "./base";
import { factoryName, productOf } from "./factory";
import { isInterface, requireTransparency, requireUncompared } from "./transparency";

/** The static method that gives the one decorator of an object. */
export const sharedWrap = "of";

/** Wraps all that the factories return. Tells whether any of that goes through the static method. */
export function wrapResults(
  draft: Draft,
  target: Decorated,
  decorator: Declared,
  factories: readonly FunctionNode[],
): boolean {
  const { project } = draft;
  const isWrappedAlready = (value: ts.Expression): boolean => {
    const inner = unwrap(ts.isAwaitExpression(value) ? value.expression : value);
    return (
      ts.isCallExpression(inner) &&
      factories.some((factory) => factory === project.checker.getResolvedSignature(inner)?.declaration)
    );
  };
  const { Null, Undefined, Never, Void } = ts.TypeFlags;
  const needsWrapping = (value: ts.Expression): boolean =>
    !(project.checker.getTypeAtLocation(value).flags & (Null | Undefined | Never | Void)) &&
    !isWrappedAlready(value);
  let isShared = false;
  for (const factory of factories) {
    if ((symbolOf(project, factory).declarations?.filter(ts.isFunctionLike).length ?? 0) > 1) {
      refuse(factory, `\`${factoryName(factory)}\` has overloads, whose results a decorator would not have.`);
    }
    requireTransparency(project, target, factory);
    for (const signature of [factory, ...contractsOf(project, factory)])
      declareResult(draft, target, signature);
    for (const value of resultsOf(factory, needsWrapping)) {
      requireUncompared(project, factory, value);
      isShared = wrapValue(draft, decorator, factory, value) || isShared;
      draft.rewrittenSites.push(value);
    }
  }
  return isShared;
}

function wrapValue(draft: Draft, decorator: Declared, factory: FunctionNode, value: ts.Expression): boolean {
  const { project } = draft;
  const { checker } = project;
  const type = checker.getTypeAtLocation(value);
  const awaited = checker.getAwaitedType(type) ?? type;
  const isShared = !isFresh(project, value);
  const name = refer(draft, decorator, value);
  const callee = isShared ? `${name}.${sharedWrap}` : `new ${name}`;
  const mayBeAbsent = awaited !== awaited.getNonNullableType();
  const made = freeName(
    "made",
    (preferred) => !!lookUp(project, preferred, value) || factory.getText().includes(preferred),
  );
  const wrapping = (product: string): string => `${mayBeAbsent ? `${product} && ` : ""}${callee}(${product})`;
  const operand = ts.isLeftHandSideExpression(value) ? codeOf(value) : `(${codeOf(value)})`;
  if (awaited !== type && !hasModifier(factory, ts.SyntaxKind.AsyncKeyword)) {
    if (!type.getProperty("then")) refuse(value, "This is a promise only at times, so it cannot be wrapped.");
    draft.replace(value, `${operand}.then((${made}) => ${wrapping(made)})`);
    return isShared;
  }
  const isAssigning = ts.isParenthesizedExpression(value) && isAssignment(value.expression);
  const code = awaited === type ? codeOf(isAssigning ? value.expression : value) : `await ${operand}`;
  if (!mayBeAbsent || (awaited === type && isReference(value))) {
    draft.replace(value, wrapping(code));
    return isShared;
  }
  const { parent } = parenthesized(value);
  if (ts.isConditionalExpression(parent))
    refuse(value, "This may be absent. Return it in a statement of its own, so that it can be checked.");
  const steps = styled(draft, `const ${made} = ${code};\nreturn ${wrapping(made)};`, value);
  if (ts.isReturnStatement(parent)) {
    draft.replace(parent, ts.isBlock(parent.parent) ? steps : blockOf(draft, steps, value));
  } else draft.replace(parenthesized(value), blockOf(draft, steps, value));
  return isShared;
}

function isReference(value: ts.Expression): boolean {
  return ts.isPropertyAccessExpression(value)
    ? isReference(value.expression)
    : ts.isIdentifier(value) || value.kind === ts.SyntaxKind.ThisKeyword;
}

/** Each value that may be returned. The branches of a `? :` are apart if only some are to be wrapped. */
function resultsOf(factory: FunctionNode, needsWrapping: (value: ts.Expression) => boolean): ts.Expression[] {
  const { body } = factory;
  if (!body) return [];
  const returned = ts.isBlock(body)
    ? descendants(body, ts.isReturnStatement).flatMap(
        (returnStatement) =>
          (enclosingFunction(returnStatement) === factory && returnStatement.expression) || [],
      )
    : [body];
  const partsOf = (value: ts.Expression): ts.Expression[] => {
    if (ts.isParenthesizedExpression(value) && !ts.isBinaryExpression(value.expression))
      return partsOf(value.expression);
    if (!ts.isConditionalExpression(value)) return needsWrapping(value) ? [value] : [];
    const branches = [value.whenTrue, value.whenFalse].map(unwrap);
    const parts = [value.whenTrue, value.whenFalse].flatMap(partsOf);
    const isUniform = branches.every((branch) => parts.some((part) => unwrap(part) === branch));
    return isUniform ? [value] : parts;
  };
  return returned.flatMap(partsOf);
}

/** Whether nobody else has the object, so that it cannot be returned twice. */
function isFresh(project: Project, value: ts.Expression): boolean {
  const inner = unwrap(value);
  if (ts.isConditionalExpression(inner))
    return isFresh(project, inner.whenTrue) && isFresh(project, inner.whenFalse);
  if (!ts.isIdentifier(inner)) return ts.isNewExpression(inner) || ts.isObjectLiteralExpression(inner);
  const variable = declarationAt(project, inner);
  if (!variable || !ts.isVariableDeclaration(variable) || !isConst(variable) || !variable.initializer)
    return false;
  const staysInside = referencesTo(project, variable).every(
    (use) => use === inner || ts.isPropertyAccessExpression(use.parent),
  );
  return (
    enclosingFunction(variable) === enclosingFunction(value) &&
    staysInside &&
    isFresh(project, variable.initializer)
  );
}

/** The signatures in interfaces and abstract classes that a method implements. */
function contractsOf(project: Project, factory: FunctionNode): ts.SignatureDeclaration[] {
  return overriddenMembersOf(project, factory)
    .filter((member) => ts.isFunctionLike(member))
    .filter((member) => !isFunctionNode(member as ts.Node));
}

/** A factory that promises a class has to promise the interface now. */
function declareResult(draft: Draft, target: Decorated, factory: ts.SignatureDeclaration): void {
  const { project } = draft;
  const product = productOf(project, factory);
  if (!product || isInterface(project, product, target) || isInJavaScript(factory)) return;
  const isWideEnough = project.checker.isTypeAssignableTo(instanceTypeOf(project, target), product);
  if (!isFunctionNode(factory) && isWideEnough) return;
  const name = refer(draft, target, factory, "type");
  if (factory.type) {
    const [written, another] = descendants(factory.type, ts.isTypeReferenceNode).filter(
      (typeReferenceNode) => project.checker.getTypeAtLocation(typeReferenceNode) === product,
    );
    const promised = written && !another && typeDeclarationAt(project, written.typeName);
    if (!written || !promised)
      refuse(
        factory.type,
        `\`${factoryName(factory)}\` promises more than \`${target.name.text}\`, which is all that a decorator is.`,
      );
    const given = new Map(
      promised.typeParameters?.map((typeParameter, index) => [
        typeParameter as ts.Node,
        written.typeArguments?.[index]?.getText() ?? typeParameter.default?.getText() ?? "unknown",
      ]),
    );
    draft.replace(
      written,
      withTypeArguments(name, typeArgumentsTowards(draft, promised, target, factory, given)),
    );
    return;
  }
  const returned = project.checker.getSignatureFromDeclaration(factory)?.getReturnType();
  const closing = factory.getChildren().find(({ kind }) => kind === ts.SyntaxKind.CloseParenToken);
  if (closing && !target.typeParameters && returned === product) {
    draft.insert(factory.getSourceFile(), closing.end, `: ${name}`);
  }
}

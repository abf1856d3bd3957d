import { ts } from "ts-morph";
import { isNameTaken } from "../../engine/codegen/edits/declarations";
import type { Declared } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { mayTryBetterForm } from "../../engine/codegen/edits/preference";
import { blockOf, insertAfter, styled } from "../../engine/codegen/edits/statements";
import { refer } from "../../engine/codegen/imports/refer";
import { typeArgumentsTowards, withTypeArguments } from "../../engine/codegen/printing/supertypes";
import { wordsOf } from "../../engine/codegen/signatures/names";
import type { Project } from "../../engine/project/project";
import { overriddenMembersOf } from "../../engine/semantics/callees";
import { instanceTypeOf, typeDeclarationAt } from "../../engine/semantics/hierarchy";
import { lookUp, symbolOf } from "../../engine/semantics/symbols";
import { codeOf } from "../../engine/syntax/code";
import { freeName, lowerFirst, upperFirst } from "../../engine/syntax/names";
import {
  descendants,
  enclosingFunction,
  type FunctionNode,
  hasModifier,
  isAssignment,
  isFunctionNode,
  isInJavaScript,
  parenthesized,
  refuse,
  statementOf,
  unwrap,
} from "../../engine/syntax/nodes";
import type { Decorated } from "./base";
import { factoryName, productOf } from "./factory";
import { type Holder, holderOf, isFresh, isSharedConstant, objectsKeptFor, returnedBy } from "./sharing";
import { isInterface, requireTransparency, requireUncompared } from "./transparency";

/** The static method that gives the one decorator of an object. */
export const sharedWrap = "of";

/** The values that were wrapped, and whether any of them goes through the static method. */
export interface Wrapping {
  readonly values: readonly ts.Expression[];
  readonly isShared: boolean;
}

/** Wraps all that the factories return: where it is returned or, if it is kept for the next call, where it is made. */
export function wrapResults(
  draft: Draft,
  target: Decorated,
  decorator: Declared,
  factories: readonly FunctionNode[],
): Wrapping {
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
  for (const factory of factories) {
    if ((symbolOf(project, factory).declarations?.filter(ts.isFunctionLike).length ?? 0) > 1) {
      refuse(factory, `\`${factoryName(factory)}\` has overloads, whose results a decorator would not have.`);
    }
    requireTransparency(project, target, factory);
    for (const signature of [factory, ...contractsOf(project, factory)])
      declareResult(draft, target, signature);
    for (const value of resultsOf(factory, needsWrapping)) requireUncompared(project, factory, value);
  }
  const results = factories.flatMap((factory) => resultsOf(factory, needsWrapping));
  const values = new Set<ts.Expression>();
  const constants = new Map<Holder, string>();
  let isShared = false;
  for (const result of results) {
    const holder = isFresh(project, result) ? undefined : holderOf(project, result);
    const kept = holder && objectsKeptFor(project, holder, results);

    const isStored =
      holder && kept && (kept.some((value) => values.has(value)) || mayHoldDecorator(draft, target, holder));
    if (!isStored && holder && isSharedConstant(project, holder, result)) {
      const name = constants.get(holder) ?? addDecoratedConstant(draft, decorator, holder, result);
      constants.set(holder, name);
      draft.replace(result, name);
      values.add(holder.initializer);
    } else {
      for (const value of isStored ? kept : [result]) {
        if (!values.has(value)) isShared = wrapValue(draft, decorator, value) || isShared;
        values.add(value);
      }
    }
    draft.rewrittenSites.push(result);
  }
  return { values: [...values], isShared };
}

/** Declares the decorator of an object that other code uses as well, and gives its name. */
function addDecoratedConstant(draft: Draft, decorator: Declared, holder: Holder, use: ts.Node): string {
  const object = holder.name.getText();
  const names = [lowerFirst(decorator.name), `decorated${upperFirst(object)}`];
  const name = freeName(wordsOf(decorator.name).length > 1 ? names : names.toReversed(), (preferred) =>
    isNameTaken(draft.project, preferred, use),
  );
  const statement = statementOf(holder);
  const code = `const ${name} = new ${refer(draft, decorator, statement)}(${object});`;
  insertAfter(draft, statement, styled(draft, code, statement));
  return name;
}

/** A holder that names the class is made to name the interface. */
function mayHoldDecorator(draft: Draft, target: Decorated, holder: Holder): boolean {
  const { project } = draft;
  const held = holder.type && project.checker.getTypeFromTypeNode(holder.type).getNonNullableType();
  if (!mayTryBetterForm(draft, holder)) return false;
  return (
    !holder.type ||
    !held ||
    isInterface(project, held, target) ||
    nameInterface(draft, target, holder.type, held)
  );
}

function wrapValue(draft: Draft, decorator: Declared, value: ts.Expression): boolean {
  const { project } = draft;
  const factory = enclosingFunction(value) ?? value;
  const { checker } = project;
  const type = checker.getTypeAtLocation(value);
  const awaited = checker.getAwaitedType(type) ?? type;
  const isShared = !isFresh(project, value);
  const name = refer(draft, decorator, value);
  const callee = isShared ? `${name}.${sharedWrap}` : `new ${name}`;
  const mayBeAbsent = awaited !== awaited.getNonNullableType();
  const made = freeName(
    ["made", "product", "undecorated"],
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
  const partsOf = (value: ts.Expression): ts.Expression[] => {
    if (ts.isParenthesizedExpression(value) && !ts.isBinaryExpression(value.expression))
      return partsOf(value.expression);
    if (!ts.isConditionalExpression(value)) return needsWrapping(value) ? [value] : [];
    const branches = [value.whenTrue, value.whenFalse].map(unwrap);
    const parts = [value.whenTrue, value.whenFalse].flatMap(partsOf);
    const isUniform = branches.every((branch) => parts.some((part) => unwrap(part) === branch));
    return isUniform ? [value] : parts;
  };
  return returnedBy(factory).flatMap(partsOf);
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
  if (factory.type) {
    if (nameInterface(draft, target, factory.type, product)) return;
    refuse(
      factory.type,
      `\`${factoryName(factory)}\` promises more than \`${target.name.text}\`, which is all that a decorator is.`,
    );
  }
  const returned = project.checker.getSignatureFromDeclaration(factory)?.getReturnType();
  const closing = factory.getChildren().find(({ kind }) => kind === ts.SyntaxKind.CloseParenToken);
  if (closing && !target.typeParameters && returned === product) {
    draft.insert(factory.getSourceFile(), closing.end, `: ${refer(draft, target, factory, "type")}`);
  }
}

/** Puts the interface in the place of the product in an annotation, if that names the product once. */
function nameInterface(draft: Draft, target: Decorated, annotation: ts.TypeNode, product: ts.Type): boolean {
  const { project } = draft;
  const [written, another] = descendants(annotation, ts.isTypeReferenceNode).filter(
    (reference) => project.checker.getTypeAtLocation(reference) === product,
  );
  const promised = written && !another && typeDeclarationAt(project, written.typeName);
  if (!written || !promised) return false;
  const given = new Map(
    promised.typeParameters?.map((typeParameter, index) => [
      typeParameter as ts.Node,
      written.typeArguments?.[index]?.getText() ?? typeParameter.default?.getText() ?? "unknown",
    ]),
  );
  const name = refer(draft, target, annotation, "type");
  draft.replace(
    written,
    withTypeArguments(name, typeArgumentsTowards(draft, promised, target, annotation, given)),
  );
  return true;
}

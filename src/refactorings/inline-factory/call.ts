import { ts } from "ts-morph";
import type { TextEdit } from "../../engine/api";
import type { Draft } from "../../engine/codegen/edits/draft";
import type { NestedEdits } from "../../engine/codegen/edits/nested-edits";
import { copyCode } from "../../engine/codegen/printing/copy-code";
import { copyWithTypeArguments } from "../../engine/codegen/printing/supertypes";
import { type Forwarder, parametersOf } from "../../engine/patterns/factories/forwarder";
import type { Project } from "../../engine/project/project";
import { hiddenMemberUses } from "../../engine/semantics/access";
import { capturesOf } from "../../engine/semantics/captures";
import { effectsOf, isDroppable } from "../../engine/semantics/effects";
import { typeDeclarationAt } from "../../engine/semantics/hierarchy";
import { declarationAt, localSymbolAt, lookUp } from "../../engine/semantics/symbols";
import { isErased } from "../../engine/syntax/identifiers";
import { importsOf } from "../../engine/syntax/imports";
import {
  contains,
  descendants,
  hasModifier,
  isConst,
  isInJavaScript,
  isStatic,
  pathOf,
  refuse,
  statementOf,
  unwrap,
} from "../../engine/syntax/nodes";
import { substitution } from "../../engine/syntax/operands";
import { substitutedArguments, takesArgumentsAsTheyAre } from "./arguments";

/** Turns one call of the factory into its `new`, or refuses. */
export function inlineCall(
  draft: Draft,
  forwarder: Forwarder,
  call: ts.CallExpression,
  nested: NestedEdits,
): void {
  const { project } = draft;
  const callee = unwrap(call.expression);
  const receiver =
    ts.isPropertyAccessExpression(callee) || ts.isElementAccessExpression(callee)
      ? callee.expression
      : undefined;
  if (ts.isOptionalChain(call)) refuse(call, "It is an optional call.");
  if (receiver && !isDroppable(effectsOf(project, [receiver])))
    refuse(call, `\`${receiver.getText()}\` would no longer be evaluated.`);
  const isKept = takesArgumentsAsTheyAre(project, forwarder, call);
  const defaults = parametersOf(forwarder.code).flatMap(({ initializer }, index) =>
    initializer && !call.arguments[index] ? initializer : [],
  );
  const copied = isKept ? [forwarder.constructed] : [forwarder.constructed, ...forwarder.passed, ...defaults];
  const edits = editsForContext(project, forwarder, copied, call, receiver);

  const opening = call.arguments.pos - 1;
  const between = call.getSourceFile().text.slice(call.expression.end, opening);
  const typeArguments = typeArgumentsAt(draft, forwarder, call);
  const list = isKept ? "" : `(${substitutedArguments(draft, forwarder, call, nested, edits).join(", ")})`;
  const head = `new ${classAt(draft, forwarder, call, receiver, edits)}${typeArguments ?? between}`;
  const annotation = annotationFor(draft, forwarder, call);
  nested.add(call, [
    ...annotation,
    { start: call.getStart(), end: isKept ? opening : call.end, text: head + list },
  ]);
}

/** Refuses code that means something else at the call, and replaces its `this`. */
function editsForContext(
  project: Project,
  { code, holder }: Forwarder,
  copied: readonly ts.Node[],
  call: ts.CallExpression,
  receiver: ts.Expression | undefined,
): TextEdit[] {
  const { inputs, thisUses, functionBound } = capturesOf(project, copied);
  if (functionBound[0]) refuse(call, `The factory uses \`${functionBound[0].getText()}\`.`);
  for (const { name, declaration, uses } of inputs.filter((input) => !contains(code, input.declaration))) {
    if (!lookUp(project, name, call)?.declarations?.includes(declaration) && !uses.every(isErased))
      refuse(call, `The factory uses \`${name}\`, which is out of reach here.`);
  }
  const [hidden] = hiddenMemberUses(project, copied, call);
  if (hidden) refuse(call, `The factory uses \`${hidden.name}\`, which is ${hidden.accessibility}.`);
  const isPlainReceiver =
    receiver && /^[\p{ID_Continue}$#.]+$/u.test(receiver.getText()) && receiver.getText() !== "super";
  const isBound = !ts.isArrowFunction(code) || (ts.isPropertyDeclaration(holder) && !isStatic(holder));
  if (thisUses.length > 0 && !(isPlainReceiver && isBound))
    refuse(call, "The factory uses `this`, which has no name here.");
  return thisUses.map((use) => substitution(use, receiver?.getText() ?? ""));
}

function classAt(
  draft: Draft,
  { constructed }: Forwarder,
  call: ts.CallExpression,
  receiver: ts.Expression | undefined,
  edits: readonly TextEdit[],
): string {
  const { project } = draft;
  const product = declarationAt(project, constructed);
  const isNamed =
    receiver && receiver.kind !== ts.SyntaxKind.ThisKeyword && receiver.kind !== ts.SyntaxKind.SuperKeyword;
  if (
    isNamed &&
    product &&
    declarationAt(project, receiver) === product &&
    !/\bimport\(|\(\)/.test(receiver.getText())
  )
    return receiver.getText();
  const root = descendants(call.expression, ts.isIdentifier)[0];
  const local = root && localSymbolAt(project, root)?.declarations?.[0];
  const source = local && statementOf(local);
  const isOnDemand =
    source &&
    ts.isVariableStatement(source) &&
    /\b(import|require)\s*\(/.test(source.getText()) &&
    !importsOf(call.getSourceFile()).some(({ statement }) => statement === source);
  if ((isOnDemand || /\bimport\s*\(/.test(call.expression.getText())) && pathOf(constructed) !== pathOf(call))
    refuse(call, "It loads the factory on demand, and an import of the class would load that at once.");
  const inside = edits.filter(({ start, end }) => constructed.getStart() <= start && end <= constructed.end);
  return copyCode(draft, constructed, call, inside);
}

/** Absent where the call's own, or its lack of them, will do. */
function typeArgumentsAt(
  draft: Draft,
  { code, creation, constructed }: Forwarder,
  call: ts.CallExpression,
): string | undefined {
  const { project } = draft;
  const returned = code.type && ts.isTypeReferenceNode(code.type) ? code.type : undefined;
  const returnsProduct =
    returned && typeDeclarationAt(project, returned.typeName) === declarationAt(project, constructed);
  const written = creation.typeArguments ?? (returnsProduct ? returned.typeArguments : undefined);
  const parameters = code.typeParameters ?? [];
  const isVerbatim =
    written?.map((type) => type.getText()).join() === parameters.map(({ name }) => name.text).join();
  if (isVerbatim || (!written && !call.typeArguments)) return undefined;
  if (!written || isInJavaScript(call)) return "";
  const bindings = new Map<ts.Node, string>(
    parameters.flatMap((parameter, index) => {
      const given = call.typeArguments?.[index];
      return given ? [[parameter, given.getText()] as const] : [];
    }),
  );
  if (
    capturesOf(project, written).inputs.some(
      ({ declaration }) => !bindings.has(declaration) && !isInScope(declaration, call),
    )
  )
    return "";
  return `<${written.map((type) => copyWithTypeArguments(draft, type, call, bindings)).join(", ")}>`;
}

function isInScope(declaration: ts.Node, at: ts.Node): boolean {
  return contains(declaration.parent, at);
}

/** A variable that took the factory's wider type, and may be given another value, keeps that type. */
function annotationFor(draft: Draft, { code, creation }: Forwarder, call: ts.CallExpression): TextEdit[] {
  const { checker } = draft.project;
  const { parent } = call;
  const isMutable = ts.isVariableDeclaration(parent)
    ? !isConst(parent)
    : ts.isPropertyDeclaration(parent) && !hasModifier(parent, ts.SyntaxKind.ReadonlyKeyword);
  const { name, type, questionToken } = parent as ts.PropertyDeclaration;
  if (!isMutable || type || !code.type || code.typeParameters || isInJavaScript(call)) return [];
  if (checker.getTypeAtLocation(creation).symbol === checker.getTypeFromTypeNode(code.type).symbol) return [];
  const { end } = questionToken ?? name;
  return ts.isNewExpression(creation)
    ? [{ start: end, end, text: `: ${copyCode(draft, code.type, call)}` }]
    : [];
}

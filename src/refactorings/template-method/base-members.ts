import { ts } from "ts-morph";
import type { TextEdit } from "../../engine/api";
import type { InsertionPoint } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { blockOf, styled } from "../../engine/codegen/edits/statements";
import { copyCode } from "../../engine/codegen/printing/copy-code";
import { printType, typeParametersOf } from "../../engine/codegen/printing/print-type";
import { forwardedParameters } from "../../engine/codegen/signatures/forwarding";
import type { Project } from "../../engine/project/project";
import { accessibilityOf } from "../../engine/semantics/access";
import { instanceTypeOf } from "../../engine/semantics/hierarchy";
import { symbolOf } from "../../engine/semantics/symbols";
import { returnedTypeOf } from "../../engine/semantics/type-flow";
import { indentOf, lineStartAt, spanOf, startsLine } from "../../engine/syntax/code";
import { spanWithComments } from "../../engine/syntax/comments";
import { hasModifier, isInJavaScript, modifierOf, nameText } from "../../engine/syntax/nodes";
import type { HookCode } from "./hook-code";
import type { Setting } from "./hook-signature";
import type { SharedMember } from "./members";
import { areSameTypes } from "./shared-types";
import type { Method } from "./siblings";

/** The first class's method, with calls in the place of its gaps. */
export function templateCode(
  { draft, methods, typeNames, at }: Setting,
  hooks: readonly HookCode[],
  isNew: boolean,
): string {
  const { project } = draft;
  const [first] = methods;
  const outcomes = new Set<string>();
  const edits = hooks.map((hook): TextEdit => {
    const { runs, next, blocks } = hook.hook.gap;
    const [run = []] = runs;
    const call = styled(draft, hook.call(outcomes), first.body);
    if (run[0]) return { ...spanWithComments(run[0], run.at(-1)), text: call };
    if (next) {
      const { file, start } = spanWithComments(next);
      if (!startsLine(file, start)) return { start, end: start, text: `${call.replace(/;?$/, ";")} ` };
      const lineStart = lineStartAt(file.text, start);
      return { start: lineStart, end: lineStart, text: `${indentOf(next)}${call}\n` };
    }
    const [block = first.body] = blocks;
    const above = block.statements.at(-1);
    if (!above) return { start: block.getStart(), end: block.end, text: blockOf(draft, call, at) };
    const { end } = spanWithComments(above);
    return { start: end, end, text: `\n${call}` };
  });
  for (const parameter of isInJavaScript(first) ? [] : first.parameters) {
    const types = methods
      .map((method) => method.parameters[first.parameters.indexOf(parameter)] ?? parameter)
      .map((counterpart) => project.checker.getTypeAtLocation(counterpart.type ?? counterpart));
    if (parameter.type && !areSameTypes(project, types))
      edits.push({
        ...spanOf(parameter.type),
        text: typeNames.shared(types, nameText(parameter) ?? "input", at),
      });
  }
  const returned = methods.map((method) => returnedTypeOf(project, method));
  if (first.type && !areSameTypes(project, returned)) {
    const promised = methods.flatMap((method) => inheritedResultOf(project, method) ?? []);
    const type = typeNames.shared(
      returned,
      "result",
      at,
      areSameTypes(project, promised) ? promised[0] : undefined,
    );
    edits.push({
      ...spanOf(first.type),
      text: hasModifier(first, ts.SyntaxKind.AsyncKeyword) ? `Promise<${type}>` : type,
    });
  }
  return movedCode(draft, first, at, edits, isNew);
}

/** What the method that this one overrides returns. */
function inheritedResultOf(project: Project, method: Method): ts.Type | undefined {
  const { checker } = project;
  const inherited = instanceTypeOf(project, method.parent)
    .getBaseTypes()?.[0]
    ?.getProperty(nameText(method) ?? "");
  const type = inherited && checker.getTypeOfSymbol(inherited).getCallSignatures()[0]?.getReturnType();
  return type && hasModifier(method, ts.SyntaxKind.AsyncKeyword) ? checker.getAwaitedType(type) : type;
}

export function movedCode(
  draft: Draft,
  member: ts.Node,
  at: InsertionPoint,
  edits: readonly TextEdit[],
  isNew: boolean,
): string {
  const hidden = modifierOf(member, ts.SyntaxKind.PrivateKeyword);
  const override = isNew ? undefined : modifierOf(member, ts.SyntaxKind.OverrideKeyword);
  const base =
    "kind" in at && ts.isClassLike(at) ? instanceTypeOf(draft.project, at).getBaseTypes()?.[0] : undefined;
  const changes = [
    ...(hidden ? [{ ...spanOf(hidden), text: "protected" }] : []),
    ...(override && !base?.getProperty(nameText(member) ?? "")
      ? [{ start: override.getStart(), end: override.end + 1, text: "" }]
      : []),
  ];
  return copyCode(draft, spanWithComments(member), at, [...changes, ...edits]);
}

export function isMethodMember({ declarations }: SharedMember): boolean {
  return declarations.some(ts.isMethodDeclaration);
}

/** From `protected` or `abstract` to its type. */
export function abstractMember({ draft, typeNames, at }: Setting, member: SharedMember): string {
  const { name, declarations, type } = member;
  const access = declarations.every((declaration) => accessibilityOf(declaration) === "public")
    ? "abstract"
    : "protected abstract";
  if (declarations.some(isInJavaScript)) return `abstract ${name}`;
  if (isMethodMember(member)) {
    const signatures = type.getCallSignatures().map((signature) => {
      const { declared } = typeParametersOf(draft, signature.getDeclaration().typeParameters, at);
      const parameters = forwardedParameters(draft, signature, at).map(({ typed }) => typed);
      return `${access} ${name}${declared}(${parameters.join(", ")}): ${printType(draft, signature.getReturnType(), at)}`;
    });
    return signatures.join(";\n");
  }
  const isFixed = declarations.some(
    (declaration) =>
      hasModifier(declaration, ts.SyntaxKind.ReadonlyKeyword) ||
      (ts.isGetAccessor(declaration) && symbolOf(draft.project, declaration).declarations?.length === 1),
  );
  const isOptional = declarations.some(
    (declaration) => (declaration as ts.PropertyDeclaration).questionToken,
  );
  const code = typeNames.print(type, at);
  return `${access} ${isFixed ? "readonly " : ""}${name}${isOptional ? "?" : ""}: ${isOptional ? code.replace(/ \| undefined$/, "") : code}`;
}

import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import { accessibilityOf } from "../../engine/semantics/access";
import { valuesAssignedTo } from "../../engine/semantics/constants";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { membersOf } from "../../engine/semantics/members";
import { qualified, referencesToMember } from "../../engine/semantics/references";
import { declarationAt } from "../../engine/semantics/symbols";
import { occurrences } from "../../engine/syntax/identifiers";
import { freeName, isDeclarationName, isMemberName, lowerFirst } from "../../engine/syntax/names";
import { contains, descendants, isFunctionNode, nameText, unwrap } from "../../engine/syntax/nodes";
import { withoutUndefined } from "../../engine/syntax/type-text";

/** A field that holds a function, or a collection of them, through which the class tells others of something. */
export interface Callback {
  /** In JavaScript it may be the `this.onDone` of an assignment. */
  readonly field: ts.Node;
  readonly event: string;
  /** Absent if the field has no type. */
  readonly signature?: ts.Signature;
  /** The event as `--events` takes it. */
  readonly text: string;
}

const callbackName =
  /^on(?=\p{Lu})|(Callback|Handler|Listener|Subscriber|Observer|Hook|Cb|Fn)s?$|^(callback|handler|listener|subscriber|observer|cb)s?$/gu;

/** As in `onclose`. */
const lowerCasePrefix = /^on(?!line|board|going|ce$|ly)(?=[a-z]{3,}$)/;

/** Those that others can set, or failing that all. A class also keeps functions for itself, such as one that cleans up. */
export function suggestedCallbacksOf(project: Project, target: ClassNode): Callback[] {
  const comesFromOutside = (value: ts.Node): boolean =>
    !ts.isCallExpression(value) &&
    descendants(value, ts.isIdentifier).some((name) => {
      const parameter = ts.findAncestor(declarationAt(project, name), ts.isParameter);
      return parameter?.parent.parent === target;
    });
  const isSetByOthers = ({ field }: Callback): boolean =>
    !ts.isPropertyDeclaration(field) ||
    accessibilityOf(field) !== "private" ||
    project.checker.getTypeAtLocation(field).getNonNullableType().getCallSignatures().length === 0 ||
    valuesAssignedTo(project, field).some(comesFromOutside);
  const all = callbacksOf(project, target);
  return all.some(isSetByOthers) ? all.filter(isSetByOthers) : all;
}

/** The callback that an event stands for, by the event's name or the field's. */
export function callbackFor(project: Project, target: ClassNode, event: string): Callback | undefined {
  const all = callbacksOf(project, target);
  return (
    all.find((callback) => callback.event === event) ??
    all.find(({ field }) => lowerCasePrefix.test(event) && nameText(field)?.replace(/^[#_]+/, "") === event)
  );
}

export function callbacksOf(project: Project, target: ClassNode): Callback[] {
  const events = new Set<string>();
  return membersOf(project, target).flatMap(({ key, symbol, isMethod, declarations: [first] }) => {
    const name = key.replace(/^[#_]+/, "");
    if (!first || isMethod || ts.isAccessor(first) || !contains(target, first) || !isMemberName(name))
      return [];
    const field = ts.isBinaryExpression(first) ? first.left : first;
    const type = project.checker.getTypeOfSymbol(symbol).getNonNullableType();
    const signature = signatureOf(project, first, type, name);
    const parameters = signature
      ? parametersOf(project, target, signature)
      : untypedParametersOf(project, field, type, name);
    if (parameters === undefined) return [];
    const event = freeName(
      [
        lowerFirst(name.replace(callbackName, "").replace(lowerCasePrefix, "")) || "change",
        name,
        `${name}Called`,
      ],
      (preferred) => events.has(preferred),
    );
    events.add(event);
    return { field, event, signature, text: `${event}(${parameters})` };
  });
}

/** For a field that only its name and a call show to be a callback. */
function untypedParametersOf(
  project: Project,
  field: ts.Node,
  type: ts.Type,
  name: string,
): string | undefined {
  const isUntyped =
    type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Never) || type.getSymbol()?.name === "Function";
  if (!isUntyped || name.search(callbackName) < 0) return undefined;
  const call = readsOf(project, field)
    .flatMap((read) =>
      ts.isCallExpression(read.parent) && read.parent.expression === read ? read.parent : [],
    )
    .at(0);
  const names = new Set<string>();
  for (const argument of call?.arguments ?? []) {
    const word = (ts.isIdentifier(argument) ? argument.text : nameText(argument)) ?? "";
    names.add(freeName(isDeclarationName(word) ? word : "value", (preferred) => names.has(preferred)));
  }
  return call && [...names].join(", ");
}

export function readsOf(project: Project, field: ts.Node): ts.Node[] {
  const name = nameText(field) ?? "";
  const symbol = ts.isPropertyAccessExpression(field)
    ? project.checker.getSymbolAtLocation(field)
    : undefined;
  const mentions = symbol
    ? occurrences(field.getSourceFile(), name).filter(
        (occurrence) =>
          project.checker.getSymbolAtLocation(occurrence)?.valueDeclaration === symbol.valueDeclaration,
      )
    : referencesToMember(project, field);
  return mentions
    .map(qualified)
    .filter((use) => ts.isPropertyAccessExpression(use) && use.expression.kind === ts.SyntaxKind.ThisKeyword);
}

function signatureOf(
  { checker }: Project,
  declaration: ts.Node,
  type: ts.Type,
  name: string,
): ts.Signature | undefined {
  const field = declaration as Partial<ts.PropertyDeclaration>;
  const written = ts.isBinaryExpression(declaration)
    ? declaration.right
    : ts.isParameter(declaration)
      ? undefined
      : field.initializer;
  const value = written && unwrap(written);
  const isMethod =
    value && isFunctionNode(value) && !/^(\{\s*\}|undefined|void 0)$/.test(value.body?.getText() ?? "");
  if (isMethod && !(field.type && name.search(callbackName) >= 0)) return undefined;

  const isCollection = /^(Readonly)?(Array|Set)$/.test(type.getSymbol()?.name ?? "");
  const held = isCollection ? checker.getTypeArguments(type as ts.TypeReference)[0] : type;
  const [signature, another] = held?.getCallSignatures() ?? [];
  if (!signature || another || signature.typeParameters) return undefined;
  // One whose result is used is a strategy, not a notification.
  const result = checker.getAwaitedType(signature.getReturnType()) ?? signature.getReturnType();
  const { Void, Undefined, Any, Unknown } = ts.TypeFlags;
  const ignorable = Void | Undefined | (name.search(callbackName) >= 0 ? Any | Unknown : 0);
  return (result.isUnion() ? result.types : [result]).every(({ flags }) => flags & ignorable)
    ? signature
    : undefined;
}

function parametersOf({ checker }: Project, target: ClassNode, signature: ts.Signature): string {
  return signature.parameters
    .map((symbol, index) => {
      const declaration =
        symbol.valueDeclaration && ts.isParameter(symbol.valueDeclaration)
          ? symbol.valueDeclaration
          : undefined;
      const plain = symbol.name.replace(/^_+/, "");
      const name = isDeclarationName(plain) ? plain : `value${index || ""}`;
      const head = `${declaration?.dotDotDotToken ? "..." : ""}${name}`;

      const isOptional = !!(declaration?.questionToken ?? declaration?.initializer);
      const written =
        declaration?.type && contains(target, declaration) ? declaration.type.getText() : undefined;
      const type =
        written ??
        checker.typeToString(
          checker.getTypeOfSymbol(symbol),
          undefined,
          ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope,
        );
      return `${head}${isOptional ? "?" : ""}: ${isOptional && !written ? withoutUndefined(type) : type}`;
    })
    .join(", ");
}

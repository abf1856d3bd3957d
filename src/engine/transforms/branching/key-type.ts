// The type by which the cases are looked up.
import { ts } from "ts-morph";
import type { Destination } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { printType } from "../../codegen/printing/print-type";
import type { Subject } from "../../patterns/branching/subject";
import type { Project } from "../../project/project";
import { stringLiteral } from "../../syntax/names";
import { isInJavaScript } from "../../syntax/nodes";
import { typeCode } from "../extract-function/types";
import type { Family } from "./family";
import { isKeyOptional, keyTypeAtStart } from "./key";

/** Where the moved code itself checks that the value is there, the lookup gets it unchecked. */
export function widerKeysOf(project: Project, { operations }: Family): { subject: Subject; type: ts.Type }[] {
  return operations
    .map((operation) => ({ subject: operation.subject, type: keyTypeAtStart(project, operation) }))
    .filter(({ subject, type }) => type !== subject.type);
}

/** A type that holds the subjects of all operations. */
export function keyTypeOf(draft: Draft, family: Family, destination: Destination): string {
  const { checker } = draft.project;
  const { operations, anchor } = family;
  if (isInJavaScript(anchor)) return "unknown";
  const subjects = [
    ...family.subjects.map((subject) => ({
      subject,
      type: checker.getBaseConstraintOfType(subject.type) ?? subject.type,
    })),
    ...widerKeysOf(draft.project, family),
  ];
  const widest = subjects.filter(({ type }, index) =>
    subjects.every(
      (other, at) =>
        !checker.isTypeAssignableTo(type, other.type) ||
        (at >= index && checker.isTypeAssignableTo(other.type, type)),
    ),
  );
  const code = widest
    .map(
      ({ subject, type }) =>
        (type === subject.type ? indexedType(draft, subject, destination) : undefined) ??
        typeCode(draft, type, destination, subject.declaration),
    )
    .join(" | ");
  const isOptional = operations.some((operation) => isKeyOptional(draft.project, operation));
  return isOptional && !/\b(undefined|any|unknown)\b/.test(code) ? `${code} | undefined` : code;
}

/** `Shape["kind"]` for a union without a name, so that the lookup follows when a value is added. */
function indexedType(
  draft: Draft,
  { type, key, tests, source, isComputed }: Subject,
  destination: Destination,
): string | undefined {
  if (isComputed || !type.isUnion() || type.flags & (ts.TypeFlags.EnumLiteral | ts.TypeFlags.Boolean))
    return undefined;
  if (type.aliasSymbol ?? type.getNonNullableType().aliasSymbol) return undefined;
  const [{ origin, root }] = tests;
  const element = [origin, root].find(ts.isBindingElement);
  const isPart = ts.isPropertyAccessExpression(source);
  const holder = isPart ? source.expression : element?.parent;
  const name = isPart ? source.name.text : (element?.propertyName?.getText() ?? key.replace(/.*\./, ""));
  return holder && propertyType(draft, holder, name, type, destination);
}

/** `Stay["vehicle"]["kind"]`, from the nearest holder whose type has a name. */
export function propertyType(
  draft: Draft,
  holder: ts.Node,
  name: string,
  type: ts.Type,
  destination: Destination,
): string | undefined {
  const { checker } = draft.project;
  const declared = checker.getTypeAtLocation(holder);
  const whole = checker.getBaseConstraintOfType(declared) ?? declared;
  const property = whole.getProperty(name);
  if (!property || checker.getTypeOfSymbol(property) !== type) return undefined;
  const isNamed =
    /^[\w$]+$/.test(checker.typeToString(whole)) &&
    whole.symbol?.valueDeclaration?.kind !== ts.SyntaxKind.ClassExpression;
  const outer = isNamed
    ? printType(draft, whole, destination)
    : ts.isPropertyAccessExpression(holder) &&
      propertyType(draft, holder.expression, holder.name.text, whole, destination);
  return outer ? `${outer}[${stringLiteral(name)}]` : undefined;
}

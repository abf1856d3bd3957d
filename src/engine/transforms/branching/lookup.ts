import { ts } from "ts-morph";
import type { Destination } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { constantCode } from "../../codegen/printing/constants";
import { printType } from "../../codegen/printing/print-type";
import type { Constant } from "../../patterns/branching/constants";
import type { Subject } from "../../patterns/branching/subject";
import type { Project } from "../../project/project";
import { symbolAt } from "../../semantics/symbols";
import { isMemberName, stringLiteral } from "../../syntax/names";
import { isInJavaScript, pathOf, statementOf, unwrap } from "../../syntax/nodes";
import { typeCode } from "../extract-function/types";
import type { Case, Family } from "./family";
import { isKeyOptional, keyTypeAtStart } from "./key";

/** How a value leads to its class, for the templates. */
export interface Lookup {
  /** A `record` makes the compiler check that every value has a class; a `switch` reads its keys only when called. */
  readonly kind: "record" | "map" | "switch" | "boolean";
  readonly keyType: string;
  readonly entries: readonly {
    readonly key: string;
    readonly property: string;
    readonly className: string;
  }[];
  /** The function that tells whether the record has a key. */
  readonly hasOwn: string;
}

export function lookupOf(
  draft: Draft,
  family: Family,
  names: ReadonlyMap<Case, string>,
  destination: Destination,
): Lookup {
  const { project } = draft;
  const values = family.cases.flatMap((owner) => owner.values.map((constant) => ({ constant, owner })));
  const entries = values.map(({ constant, owner }) => {
    const key = constantCode(draft, constant, destination);
    const property = constant.spelling
      ? `[${key}]`
      : isMemberName(String(constant.value))
        ? String(constant.value)
        : key;
    return { key, property, className: names.get(owner) ?? "" };
  });
  const origins = values.flatMap(({ constant }) => originOf(project, constant) ?? []);
  const isLate = (origin: ts.Node): boolean =>
    pathOf(origin) === pathOf(family.anchor) &&
    (destination.isNew || statementOf(origin).pos >= destination.near.pos);
  const keyType = keyTypeOf(draft, family, destination);
  const isKeyed =
    family.isClosed &&
    widerKeysOf(project, family).length === 0 &&
    !/\bundefined$/.test(keyType) &&
    values.every(({ constant: { value } }) => typeof value === "string" && value !== "__proto__");
  const kind = !family.fallback ? "boolean" : origins.some(isLate) ? "switch" : isKeyed ? "record" : "map";
  const object = project.checker.resolveName("Object", undefined, ts.SymbolFlags.Value, false);
  const isModern = object && project.checker.getTypeOfSymbol(object).getProperty("hasOwn");
  return {
    kind,
    keyType,
    entries: kind === "boolean" ? entries.toSorted((a, b) => b.key.localeCompare(a.key)) : entries,
    hasOwn: isModern ? "Object.hasOwn" : "Object.prototype.hasOwnProperty.call",
  };
}

/** The declaration of the enum or the constant by which the code names a value. */
export function originOf(project: Project, { spelling }: Constant): ts.Node | undefined {
  return (spelling && "kind" in spelling ? symbolAt(project, unwrap(spelling)) : spelling)?.declarations?.[0];
}

/** Where the moved code itself checks that the value is there, the lookup gets it unchecked. */
function widerKeysOf(project: Project, { operations }: Family): { subject: Subject; type: ts.Type }[] {
  return operations
    .map((operation) => ({ subject: operation.subject, type: keyTypeAtStart(project, operation) }))
    .filter(({ subject, type }) => type !== subject.type);
}

/** A type that holds the subjects of all operations. */
function keyTypeOf(draft: Draft, family: Family, destination: Destination): string {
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
  const { checker } = draft.project;
  if (isComputed || !type.isUnion() || type.flags & (ts.TypeFlags.EnumLiteral | ts.TypeFlags.Boolean))
    return undefined;
  if (type.aliasSymbol ?? type.getNonNullableType().aliasSymbol) return undefined;
  const [{ origin, root }] = tests;
  const element = [origin, root].find(ts.isBindingElement);
  const isPart = ts.isPropertyAccessExpression(source);
  const holder = isPart ? source.expression : element?.parent;
  const name = isPart ? source.name.text : (element?.propertyName?.getText() ?? key.replace(/.*\./, ""));
  const declared = holder && checker.getTypeAtLocation(holder);
  const whole = declared && (checker.getBaseConstraintOfType(declared) ?? declared);
  const property = whole?.getProperty(name);
  if (!whole || !property || checker.getTypeOfSymbol(property) !== type) return undefined;
  if (
    !/^[\w$]+$/.test(checker.typeToString(whole)) ||
    whole.symbol?.valueDeclaration?.kind === ts.SyntaxKind.ClassExpression
  )
    return undefined;
  return `${printType(draft, whole, destination)}[${stringLiteral(name)}]`;
}

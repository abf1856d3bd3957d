import { camelCase } from "change-case";
import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import type { Destination } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { constantCode } from "../../codegen/printing/constants";
import { copyCode } from "../../codegen/printing/copy-code";
import { hasOwnCode, type KeyTests, keyTestsOf } from "../../codegen/printing/key-tests";
import { printType } from "../../codegen/printing/print-type";
import type { Constant } from "../../patterns/branching/constants";
import type { Project } from "../../project/project";
import { symbolAt } from "../../semantics/symbols";
import { codeOf } from "../../syntax/code";
import { spanWithComments } from "../../syntax/comments";
import { isDeclarationName, isMemberName } from "../../syntax/names";
import { isInJavaScript, isWithin, pathOf, statementOf, unwrap } from "../../syntax/nodes";
import { substitution } from "../../syntax/operands";
import type { Operation } from "./case-body";
import type { Case, Family } from "./family";
import { holderReads } from "./holder";
import { keyCode } from "./key";
import { keyTypeOf, widerKeysOf } from "./key-type";
import type { Rejection } from "./other-values";

/** How a value leads to its case. */
export interface Lookup {
  /** A `record` makes the compiler check that every value has a case. So does a `switch`, which takes any kind of value and reads it only when called. */
  readonly kind: "record" | "map" | "switch" | "boolean";
  readonly keyType: string;
  readonly entries: readonly { readonly key: string; readonly property: string; readonly owner: Case }[];
  /** `Object.hasOwn`, or its older spelling. */
  readonly hasOwn: string;
  /** The tests of whether the record has the key, and of whether it has not. */
  testsOf(table: string): KeyTests;
  /** Whether it takes a function, and not just the record. */
  readonly needsFinder: boolean;
  /** What that function takes: the key, or its holder. */
  readonly parameter: string;
  readonly parameterType: string;
  /** The key, in that function. */
  readonly key: string;
  /** The statements that throw for any other value, or empty. */
  readonly rejection: string;
  /** Whether they declare something, and so need a block in a switch. */
  readonly rejectionDeclares: boolean;
}

export function lookupOf(
  draft: Draft,
  family: Family,
  noun: string,
  destination: Destination,
  movingAlong: readonly ts.Node[],
): Lookup {
  const { project } = draft;
  const { fallback, rejection } = family;
  const entries = family.cases.flatMap((owner) =>
    owner.values.map((constant) => {
      const key = constantCode(draft, constant, destination);
      const text = String(constant.value);
      const isBare = isMemberName(text) || /^\d+$/.test(key);
      return {
        key,
        property: constant.spelling || key.startsWith("-") ? `[${key}]` : isBare ? text : key,
        owner,
      };
    }),
  );
  const keyType = keyTypeOf(draft, family, destination);
  const kind = kindOf(project, family, keyType, destination);
  const [read] = rejection?.reads ?? [];
  const word = camelCase(noun);
  const parameter = read && ts.isIdentifier(read) ? read.text : isDeclarationName(word) ? word : "key";
  const [holder] = rejection?.readsHolder ? holderReads(rejection.operation) : [];
  const key =
    holder && rejection ? rejection.operation.subject.key.replace(/^.*(?=\.)/, parameter) : parameter;
  const values = family.cases.flatMap((owner) => owner.values.map(({ value }) => value));
  return {
    kind,
    keyType,
    entries: kind === "boolean" ? entries.toSorted((a, b) => b.key.localeCompare(a.key)) : entries,
    hasOwn: hasOwnCode(project),
    testsOf: (table) => keyTestsOf(project, table, key, values, !!fallback || !!rejection?.isReachable),
    needsFinder: kind !== "record" || !!fallback || !!rejection,
    parameter,
    parameterType:
      holder && !isInJavaScript(holder)
        ? printType(draft, project.checker.getTypeAtLocation(holder), destination)
        : keyType,
    key,
    rejection: rejection ? rejectionCode(draft, rejection, parameter, destination, movingAlong) : "",
    rejectionDeclares: !!rejection?.statements.some(ts.isVariableStatement),
  };
}

/** What an operation's function passes to the lookup, with the `edits` that fall inside it. */
export function lookupArgument(
  project: Project,
  { rejection }: Family,
  operation: Operation,
  edits: readonly TextEdit[],
): string {
  const { key, source } = operation.subject;
  const within = (node: ts.Node): TextEdit[] =>
    edits.filter(({ start, end }) => node.getStart() <= start && end <= node.end);
  if (!rejection?.readsHolder) return keyCode(project, operation, within(source));
  return ts.isPropertyAccessExpression(source)
    ? codeOf(source.expression, within(source.expression))
    : key.replace(/\.[^.]*$/, "");
}

function kindOf(project: Project, family: Family, keyType: string, destination: Destination): Lookup["kind"] {
  const { cases, anchor, isClosed, fallback, rejection } = family;
  const constants = cases.flatMap(({ values }) => values);
  const values = constants.map(({ value }) => value);
  if (!fallback && !rejection && values.length === 2 && values.every((value) => typeof value === "boolean"))
    return "boolean";
  const isLate = (origin?: ts.Node): boolean =>
    !!origin &&
    pathOf(origin) === pathOf(anchor) &&
    (destination.isNew || statementOf(origin).pos >= destination.near.pos);
  if (constants.some((constant) => isLate(originOf(project, constant)))) return "switch";
  if (!isClosed) return "map";
  const isPropertyKey = (value: unknown): boolean =>
    /^(string|number)$/.test(typeof value) && value !== "__proto__";
  const isKeyed =
    widerKeysOf(project, family).length === 0 &&
    !/\bundefined$/.test(keyType) &&
    values.every(isPropertyKey) &&
    new Set(values.map(String)).size === values.length;
  // Only a switch narrows the key to the `never` that an assertion takes.
  const assertsNever = rejection?.reads.some((read) => {
    const expected = project.checker.getContextualType(read);
    return (
      !ts.isAssertionExpression(read.parent) && !!expected && (expected.flags & ts.TypeFlags.Never) !== 0
    );
  });
  return isKeyed && !assertsNever ? "record" : "switch";
}

export function rejectionCode(
  draft: Draft,
  { statements, reads }: Rejection,
  parameter: string,
  destination: Destination,
  movingAlong: readonly ts.Node[],
): string {
  const lines = statements.map((statement) => {
    const start = statement.getStart();
    const edits = reads
      .filter((read) => isWithin([statement], read))
      .map((read) => substitution(read, parameter));
    if (statement === statements.at(-1) && ts.isExpressionStatement(statement))
      edits.unshift({ start, end: start, text: "return " });
    return copyCode(draft, spanWithComments(statement), destination, edits, movingAlong);
  });
  return lines.join("\n");
}

/** The declaration of the enum or the constant by which the code names a value. */
export function originOf(project: Project, { spelling }: Constant): ts.Node | undefined {
  return (spelling && "kind" in spelling ? symbolAt(project, unwrap(spelling)) : spelling)?.declarations?.[0];
}

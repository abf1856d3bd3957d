// Which keys the table has, and what kind of table that makes it.
import { ts } from "ts-morph";
import type { Destination } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { constantType } from "../../engine/codegen/printing/constants";
import { printType } from "../../engine/codegen/printing/print-type";
import { branchingsOf } from "../../engine/patterns/branching/branchings";
import { isNullish } from "../../engine/patterns/branching/comparisons";
import { type Constant, constantAt, constantsOfType } from "../../engine/patterns/branching/constants";
import { Subject } from "../../engine/patterns/branching/subject";
import { mayEscapeItsType } from "../../engine/patterns/branching/unchecked-values";
import { isThrown, type ValueChoice } from "../../engine/patterns/value-choices";
import type { Project } from "../../engine/project/project";
import { capturesOf } from "../../engine/semantics/captures";
import { alternativesOf, isPrimitive, valuesAssignedTo } from "../../engine/semantics/constants";
import { effectsOf, isInvariant, isRepeatable } from "../../engine/semantics/effects";
import { declarationAt } from "../../engine/semantics/symbols";
import { enclosingFunction, isInJavaScript, refuse, unwrap } from "../../engine/syntax/nodes";
import { propertyType } from "../../engine/transforms/branching/key-type";
import { typeCode } from "../../engine/transforms/extract-function/types";
import { codeForOthers, narrowedReadsIn } from "./narrowing";

export interface Entry {
  /** Absent for a member of the type that the default stood for. */
  readonly label?: ts.Expression;
  /** Absent where only the running program knows the label's value. */
  readonly constant?: Constant;
  readonly values: readonly ts.Expression[];
}

export interface Keys {
  /** A `record` has every key of its type. A `map` takes keys of any kind, and none from a prototype. */
  readonly kind: "record" | "partial" | "map";
  readonly entries: readonly Entry[];
  readonly type: ts.Type;
  /** The `null` and `undefined` of the key's type, which a record leaves out. */
  readonly absent: readonly string[];
  /** Whether a record has to be asked if it has the key at all, as one that the type rules out may come. */
  readonly isChecked: boolean;
  /** Whether the program shows that such a key can arrive. */
  readonly mayEscape: boolean;
  /** The key or its holder, if the code for other keys needs the compiler to narrow it. */
  readonly guarded?: ts.Expression;
  /** Whether the record lacks members of the key's type. */
  readonly isSubset: boolean;
}

/** Up to this many members that the default stood for get an entry, so that a new member needs one too. */
const mostFilledIn = 3;

/** A record has no key for `null` or `undefined`. Where their case completes a switch, it serves as the default. */
export function withAbsentAsDefault(project: Project, choice: ValueChoice): ValueChoice {
  const { key, rows, otherValues, otherCode } = choice;
  const isAbsent = (label: ts.Expression): boolean => isNullish(label.getText());
  const [row, another] = rows.filter(({ labels }) => labels.some(isAbsent));
  if (!row || another || otherValues || otherCode.length > 0 || row.values.some(isThrown)) return choice;
  const { listed, isClosed } = constantsOfType(project, project.checker.getTypeAtLocation(key));
  const named = rows.flatMap(({ labels }) => labels.flatMap((label) => constantAt(project, label) ?? []));
  if (!isClosed || !listed.every(({ value }) => named.some((label) => label.value === value))) return choice;
  const present = rows.map(({ labels, values }) => ({
    labels: labels.filter((label) => !isAbsent(label)),
    values,
  }));
  return { ...choice, rows: present.filter(({ labels }) => labels.length > 0), otherValues: row.values };
}

export function keysOf(project: Project, choice: ValueChoice): Keys {
  const { checker } = project;
  const { key, otherValues, otherCode } = choice;
  const declared = checker.getTypeAtLocation(key);
  const type = checker.getBaseConstraintOfType(declared) ?? declared;
  const named = entriesOf(project, choice);
  const subject = subjectOf(project, choice);
  requireOneLookup(project, choice, named, subject);

  const { listed, isClosed } = constantsOfType(project, type);
  const absent = listed.filter(({ value }) => value == null).map(({ value }) => String(value));
  const values = named.map(({ constant }) => constant?.value);
  const isKeyed = [...values, ...listed.flatMap(({ value }) => value ?? [])].every(isPropertyKey);
  const isUniform = new Set(listed.flatMap(({ value }) => (value == null ? [] : typeof value))).size === 1;
  const plain = { entries: named, type, absent, isChecked: false, isSubset: false };
  if (!isClosed || !isKeyed || !isUniform)
    return { ...plain, kind: "map", entries: firstWins(project, named), mayEscape: false };

  const { strict = true, strictNullChecks = strict } = project.optionsOf(key.getSourceFile().fileName);
  const mayEscape = !strictNullChecks || !subject || mayEscapeItsType(project, subject);
  const base = { ...plain, mayEscape };
  const missing = listed.filter(({ value }) => value != null && !values.includes(value));
  const rest = codeForOthers(choice);
  const narrowed = isInJavaScript(key) ? undefined : narrowedReadsIn(project, choice, rest).at(-1);
  if (narrowed) {
    const read = unwrap(key);
    const isHolder = ts.isPropertyAccessExpression(read) && narrowed.getText() !== read.getText();
    const guarded = isHolder ? read.expression : key;
    return { ...base, kind: "record", isChecked: true, guarded, isSubset: missing.length > 0 };
  }
  if (missing.length === 0) {
    const isShared = named.some((entry) => entry.values[0] === otherValues?.[0]);
    const hasOwnCode = otherCode.length > 0 || !!otherValues || (rest.length > 0 && absent.length === 0);
    const isOnlyForOthers = hasOwnCode && !isShared && absent.length === 0;
    return { ...base, kind: "record", isChecked: mayEscape || isOnlyForOthers };
  }
  const isData = (value: ts.Expression): boolean =>
    isInvariant(project, value) &&
    isPrimitive(project, value) &&
    capturesOf(project, [value]).inputs.length === 0;
  const isLastMember = missing.length === 1 && absent.length === 0 && !mayEscape;
  const isFilledIn = otherValues?.every(isData)
    ? missing.length <= mostFilledIn
    : isLastMember && !named.every((entry) => entry.values.every(isData));
  if (otherValues && isFilledIn) {
    const filled = missing.map((constant) => ({ constant, values: otherValues }));
    return { ...base, kind: "record", entries: [...named, ...filled], isChecked: mayEscape };
  }
  const isInherited = listed.some(({ value }) => String(value) in Object.prototype);
  return { ...base, kind: mayEscape || isInherited || absent.length > 0 ? "map" : "partial" };
}

/** Both are empty in JavaScript. */
export interface KeyTypes {
  readonly ofTable: string;
  /** Of the value that is looked up. */
  readonly ofKey: string;
}

export function keyTypesOf(
  draft: Draft,
  { key }: ValueChoice,
  { kind, type, entries, isSubset }: Keys,
  at: Destination,
): KeyTypes {
  if (isInJavaScript(key)) return { ofTable: "", ofKey: "" };
  const { checker } = draft.project;
  const read = unwrap(key);
  const spell = (part: ts.Type): string => {
    const isNameless = part.isUnion() && !part.aliasSymbol && !(part.flags & ts.TypeFlags.EnumLiteral);
    const indexed =
      isNameless && ts.isPropertyAccessExpression(read) && !part.getNonNullableType().aliasSymbol
        ? propertyType(draft, read.expression, read.name.text, part, at)
        : undefined;
    const isSpelledOut = isNameless && !indexed && part.types.length > mostFilledIn && kind !== "record";
    const wider = checker.getBaseTypeOfLiteralType(part);
    if (isSpelledOut && !(wider.isUnion() && wider.types.length === part.types.length))
      return printType(draft, wider, at);
    return indexed ?? typeCode(draft, part, at, declarationAt(draft.project, read));
  };
  if (type.flags & ts.TypeFlags.Any) return { ofTable: "unknown", ofKey: "unknown" };
  const ofKey = spell(type);
  if (kind === "map") return { ofTable: ofKey, ofKey };
  const listed = entries.flatMap(({ constant }) => (constant ? constantType(draft, constant, at) : []));
  return { ofTable: isSubset ? listed.join(" | ") : spell(type.getNonNullableType()), ofKey };
}

function isPropertyKey(value: unknown): boolean {
  return typeof value === "number" || (typeof value === "string" && value !== "__proto__");
}

/** A label that an earlier one hides has no entry. */
function entriesOf(project: Project, { rows }: ValueChoice): Entry[] {
  const entries = rows.flatMap(({ labels, values }) =>
    labels.map((label) => ({ label, constant: constantAt(project, label), values })),
  );
  const changing = entries.find(({ label, constant }) => !constant && !isSettled(project, label));
  if (changing)
    refuse(changing.label, `\`${changing.label.getText()}\` is not a constant, so it cannot be a key.`);
  const identities = entries.map(({ label, constant }) =>
    constant ? `${typeof constant.value} ${constant.value}` : label.getText(),
  );
  return entries.filter((_, index) => identities.indexOf(identities[index] ?? "") === index);
}

function isSettled(project: Project, label: ts.Expression): boolean {
  const { inputs, thisUses } = capturesOf(project, [label]);
  const node = unwrap(label);
  if (inputs.length + thisUses.length > 0 || /\bNaN$/.test(node.getText())) return false;
  if (isInvariant(project, node)) return true;
  const member = declarationAt(project, node);
  if (!ts.isPropertyAccessExpression(node)) return !member || !ts.isVariableDeclaration(member);
  const isSetOnce =
    !member ||
    (!ts.isAccessor(member) && valuesAssignedTo(project, member).every(({ parent }) => parent === member));
  return isSetOnce && isSettled(project, node.expression);
}

/** Of two equal keys a map keeps the last, and a switch takes the first. Computed numbers and strings may be equal. */
function firstWins(project: Project, entries: readonly Entry[]): readonly Entry[] {
  const mayRepeat = ({ label, constant }: Entry): boolean =>
    !constant &&
    !!label &&
    isPrimitive(project, label) &&
    !(project.checker.getTypeAtLocation(label).flags & ts.TypeFlags.ESSymbolLike);
  return entries.some(mayRepeat) ? entries.toReversed() : entries;
}

function subjectOf(project: Project, { key }: ValueChoice): Subject | undefined {
  const owner = enclosingFunction(key);
  const tests = owner ? branchingsOf(owner).flatMap((branching) => branching.tests) : [];
  const test = tests.find(({ read }) => read === unwrap(key));
  return owner && test && new Subject(project, owner, [test]);
}

/** Refuses comparisons that one strict lookup cannot stand for. */
function requireOneLookup(
  project: Project,
  { key, code, uses, isLoose }: ValueChoice,
  entries: readonly Entry[],
  subject: Subject | undefined,
): void {
  const { checker } = project;
  const isOneSwitch =
    ts.isSwitchStatement(code[0]) && !code.slice(1).some((next) => !ts.isReturnStatement(next));
  if (!isOneSwitch && !isRepeatable(effectsOf(project, [key])))
    refuse(key, `Reading \`${key.getText()}\` has effects, and one lookup would read it less often.`);
  const goesOn = code.filter(ts.isIfStatement).length > 1 && uses[0]?.operator !== "return";
  if (goesOn && !isInvariant(project, key) && (!subject || code.some((part) => subject.mayChangeIn(part))))
    refuse(key, `One branch may change \`${key.getText()}\` before the next is tested.`);
  const hasOneType = (name: string, flags: ts.TypeFlags): boolean =>
    entries.every(({ constant }) => typeof constant?.value === name) &&
    alternativesOf(checker, checker.getTypeAtLocation(key).getNonNullableType()).every(
      (part) => part.flags & flags,
    );
  const isWord = ({ constant }: Entry): boolean =>
    typeof constant?.value === "string" && Number.isNaN(Number(constant.value));
  const isExact =
    hasOneType("string", ts.TypeFlags.StringLike) ||
    hasOneType("number", ts.TypeFlags.NumberLike) ||
    (isPrimitive(project, key) && entries.every(isWord));
  if (isLoose && !isExact)
    refuse(key, `\`==\` converts \`${key.getText()}\`, and a table does not. Compare with \`===\` first.`);
}

import { ts } from "ts-morph";
import { addDeclarations, declare, isNameTaken } from "../../engine/codegen/edits/declarations";
import { destinationAt } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { addMembers } from "../../engine/codegen/edits/members";
import { mayTryBetterForm } from "../../engine/codegen/edits/preference";
import { constantCode } from "../../engine/codegen/printing/constants";
import { copyCode } from "../../engine/codegen/printing/copy-code";
import { type KeyTests, keyTestsOf } from "../../engine/codegen/printing/key-tests";
import { functionAtCursor, nounOf } from "../../engine/patterns/branching/branchings";
import { isLadderStart } from "../../engine/patterns/branching/ladders";
import { isOnHeadOrCondition } from "../../engine/patterns/branching/nearness";
import { isThrown, type ValueChoice, valueChoicesIn } from "../../engine/patterns/value-choices";
import { type Cursor, nodeAtCursor } from "../../engine/semantics/cursor";
import { requireFreeMemberName } from "../../engine/semantics/member-names";
import { refuseAt } from "../../engine/semantics/targets";
import { defineRefactoring } from "../../engine/session/refactoring";
import { isMemberName, requireDeclarationName } from "../../engine/syntax/names";
import {
  contains,
  enclosingFunction,
  isInJavaScript,
  isWithin,
  pathOf,
  refuse,
  unwrap,
} from "../../engine/syntax/nodes";
import { commentsOf } from "./comments";
import { type Frame, frameOf } from "./frame";
import { guardOf } from "./guard";
import { type Entry, keysOf, keyTypesOf, withAbsentAsDefault } from "./keys";
import { Lookup, objectOf } from "./lookup";
import { tableNameFor, typeNameFor, valueNounsFor } from "./names";
import { lastStaticField, placeOfTable } from "./placement";
import { constantsTypeOf, valueTypeOf } from "./value-type";
import { entryCode, functionType, sharedFunctionsOf, valuesOf } from "./values";

const longestInlineType = 50;

export const lookupTable = defineRefactoring<ValueChoice, { readonly name: string }>({
  id: "lookup-table",
  title: "Replace Switch with Lookup Table",
  kind: "rewrite",
  summary: "Turns branches that only pick values into one typed table.",
  offeredAt: (cursor) =>
    isOnHeadOrCondition(cursor) &&
    valueChoicesIn(enclosingFunction(cursor.node) ?? cursor.file).some(({ code }) =>
      isWithin(code, cursor.node),
    ),
  findTarget: choiceAtCursor,
  options: {
    name: {
      kind: "text",
      title: "Table name",
      description: "The name of the table.",
      default: "after the value and the key: colorByStatus",
      suggest: ({ project, target }) => tableNameFor(project, withAbsentAsDefault(project, target)),
      check: requireDeclarationName,
    },
  },
  plan(target, { name }, draft) {
    const choice = withAbsentAsDefault(draft.project, target);
    const frame = frameOf(draft.project, choice);
    const isDone =
      frame &&
      !frame.isUnresolved &&
      mayTryBetterForm(draft, choice.code[0]) &&
      !draft.tentatively(() => replaceWithTable(draft, choice, name, frame));
    if (!isDone) replaceWithTable(draft, choice, name);
    if (frame?.isUnresolved)
      draft.note(
        `The table could hold just \`${frame.constants[0].getText()}\` and its like, if their types could be resolved. Install the project's dependencies.`,
      );
  },
});

/** The branches at the cursor, or else the only ones of the function or file that it names. */
function choiceAtCursor(cursor: Cursor): ValueChoice {
  const all = valueChoicesIn(cursor.file);
  const isBranch = (node: ts.Node): node is ts.Node =>
    isLadderStart(node) || ts.isConditionalExpression(node);
  const branch = nodeAtCursor(cursor, isBranch);
  const startsAtLine = ({ code: [first] }: ValueChoice): boolean =>
    !!cursor.line && cursor.line.start <= first.pos && first.pos <= cursor.line.end && ts.isExpression(first);
  const pointed = all.findLast(({ code }) => isWithin(code, branch ?? cursor.node)) ?? all.find(startsAtLine);
  if (pointed) return pointed;
  if (branch) {
    refuse(
      branch,
      "These branches do more than pick a value by comparing one key with constants. strategy can move branches that do more.",
    );
  }
  const scope = functionAtCursor(cursor) ?? cursor.file;
  const [only, another] = all.filter(({ key }) => contains(scope, key));
  if (another) refuseAt(cursor, "Several branchings here only pick values. Aim at the line of one.");
  return only ?? refuseAt(cursor, "No switch, ladder or chain of `?:` here only picks values.");
}

function replaceWithTable(draft: Draft, written: ValueChoice, name: string, frame?: Frame): void {
  const { project } = draft;
  const choice = frame?.choice ?? written;
  const nouns = valueNounsFor(project, written, frame);
  const { key, uses } = choice;
  const keys = keysOf(project, choice);
  const values = valuesOf(project, choice, keys.entries);
  const labels = keys.entries.flatMap(({ label }) => label ?? []);
  const eager = [...labels, ...(values.isLazy ? [] : values.all)];
  const { statement, side, host } = placeOfTable(project, key, [...labels, ...values.all], eager);
  const at = destinationAt(project, pathOf(key), statement, false);
  const isTyped = !isInJavaScript(key);
  const field = isTyped ? name : `#${name}`;
  if (host) requireFreeMemberName(project, host, field, "static");
  else if (isNameTaken(project, name, key))
    refuse(key, `The name \`${name}\` is already in use. Choose another with --name.`);
  else declare(draft, at, name);

  const columns = uses.length > 1 ? uses.map(({ target }) => nounOf(target?.getText() ?? "")) : [];
  if (new Set(columns).size < columns.length) refuse(key, "The branches set several things of one name.");
  const keyTypes = keyTypesOf(draft, choice, keys, at);
  const guard = host ? undefined : guardOf(draft, choice, keys, keyTypes, at);
  const tableName = host ? `${host.name?.text}.${field}` : name;
  const constants = keys.entries.map(({ constant }) => constant?.value);
  const testsOf = (code: string): KeyTests => keyTestsOf(project, tableName, code, constants, keys.mayEscape);
  const table = {
    name: tableName,
    keys,
    values,
    columns,
    guard: guard?.name ?? "",
    testsOf,
    nouns,
    frame,
  };
  const lookup = new Lookup(draft, choice, table);
  const comments = commentsOf(choice, keys.entries, [...labels, ...values.all, ...lookup.copied]);

  const valueType = (): string => {
    if (frame) return constantsTypeOf(draft, frame.constants, at);
    const types = (uses.length > 0 ? uses : [choice.code[0] as ts.Expression]).map((place, column) => {
      const cells =
        uses.length > 1 ? keys.entries.flatMap((entry) => entry.values[column] ?? []) : values.all;
      return valueTypeOf(
        draft,
        place,
        cells.filter((value) => !isThrown(value)),
        values.isLazy,
        at,
      );
    });
    if (columns.length > 0) return objectOf(columns, types);
    return values.isLazy ? functionType(draft, choice, values, types.join(), at) : types.join();
  };
  const type = isTyped ? valueType() : "unknown";
  const sharing = host ? [] : sharedFunctionsOf(draft, values, keys.entries, key, at);
  const needsAlias =
    (values.isLazy || !!frame) && isTyped && !host && (sharing.length > 0 || type.length > longestInlineType);
  const aliasName = needsAlias ? declare(draft, at, typeNameFor(project, nouns, key), "type").name : "";
  const entryData = (entry: Entry): object => {
    const { label, constant = { value: undefined } } = entry;
    const code = label ? copyCode(draft, label, at) : constantCode(draft, constant, at);
    const text = String(constant.value);
    const isComputed = !!constant.spelling || !/^["'\d]/.test(code) || (!!label && unwrap(label) !== label);
    const cells = entry.values.map(
      (value) =>
        sharing.find((other) => other.value === value)?.name ?? entryCode(draft, values, entry, value, at),
    );
    return {
      key: code,
      property: isComputed ? `[${code}]` : isMemberName(text) ? text : code,
      value: columns.length > 0 ? objectOf(columns, cells) : cells.join(),
      above: comments.get(entry)?.above.join("\n") ?? "",
      behind: comments.get(entry)?.behind.join(" ") ?? "",
    };
  };
  const data = {
    name: host ? field : name,
    modifiers: host ? (isTyped ? "private static readonly" : "static") : "const",
    kind: keys.kind,
    keyType: keyTypes.ofTable || "unknown",
    valueType: aliasName || type,
    aliased: aliasName && type,
    shared: sharing.map((other) => ({ name: other.name, value: other.code })),
    entries: keys.entries.map(entryData),
    guard: guard && { ...guard, test: testsOf(guard.key).has },
    absent: keys.absent,
  };
  const code = draft.render("lookup-table/table", data, host ?? at);
  if (host) addMembers(draft, host, code, lastStaticField(host));
  else addDeclarations(draft, at, code, side);
  lookup.write(comments.get(undefined)?.above ?? []);
  draft.rewrittenSites.push(key);
  if (choice.otherValues && keys.kind === "record" && !keys.isChecked && keys.absent.length === 0)
    draft.note(`A value that the type of \`${key.getText()}\` rules out no longer gets the default.`);
}

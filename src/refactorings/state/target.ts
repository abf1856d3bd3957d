import { ts } from "ts-morph";
import { UsageError } from "../../engine/errors";
import {
  type Branching,
  branchingAtCursor,
  fieldsAndMethodsOf,
  functionAtCursor,
} from "../../engine/patterns/branching/branchings";
import { constantsOfType } from "../../engine/patterns/branching/constants";
import {
  isScope,
  type ParallelSwitches,
  switchesOf,
} from "../../engine/patterns/branching/parallel-switches";
import {
  looksLikeStatus,
  type StatusField,
  statusFieldsOf,
} from "../../engine/patterns/branching/status-fields";
import { pathAt } from "../../engine/patterns/branching/tests";
import type { Project } from "../../engine/project/project";
import { type Cursor, nodeAtCursor } from "../../engine/semantics/cursor";
import { declaredName } from "../../engine/semantics/symbols";
import { classAtCursor } from "../../engine/semantics/targets";
import { listed } from "../../engine/syntax/names";
import {
  contains,
  descendants,
  isInJavaScript,
  isWritten,
  nameText,
  refuse,
  someDescendant,
} from "../../engine/syntax/nodes";

/** A field of a class, or outside a class a variable or a property. */
type Status = StatusField | ParallelSwitches;

export interface StateTarget {
  readonly cursor: Cursor;
  /** Absent in a function, and in a file that has no class yet. */
  readonly host?: ts.ClassLikeDeclaration;
  /** The fields that can have states, the likeliest first. */
  readonly fields: readonly Status[];
  /** The field that the cursor is on. */
  readonly pointedAt?: string;
}

export function stateTargetAt(cursor: Cursor, project: Project): StateTarget {
  const fieldsOf = (classNode: ts.ClassLikeDeclaration): StatusField[] =>
    statusFieldsOf(classNode).filter((field) => takesFewValues(project, field));
  const isInClass = nodeAtCursor(cursor, ts.isClassLike) !== undefined;
  const variables = isInClass ? [] : statusVariablesAt(cursor, project);
  if (variables.length > 0) return { cursor, fields: variables };
  const classes = descendants(cursor.file, ts.isClassLike);
  const isNamed = classes.some((clas) => (clas.parent as ts.NamedDeclaration).name === cursor.node);
  const machines = isInClass || isNamed ? [] : classes.filter((clas) => fieldsOf(clas).length > 0);
  const host =
    isInClass || isNamed ? classAtCursor(cursor, project) : machines.length === 1 ? machines[0] : undefined;
  if (!host) return { cursor, fields: [] };
  const fields = fieldsOf(host);
  const isPointedAt = (node: ts.Node): boolean =>
    contains(node, cursor.node) ||
    (!!cursor.line && cursor.line.start <= node.getStart() && node.end <= cursor.line.end);
  const members = fieldsAndMethodsOf(host).filter(isPointedAt);
  const tested = fields
    .flatMap(({ branchings }) => branchings)
    .filter(({ owner }) => members.some((member) => contains(member, owner)));
  const branching = branchingAtCursor(cursor, tested) ?? tested[0];
  const properties =
    cursor.node === host.name
      ? []
      : members.filter((member) => ts.isPropertyDeclaration(member) || ts.isParameter(member));
  const pointedAt =
    fields.find(({ name }) => members.some((member) => nameText(member) === name.split(".")[0]))?.name ??
    branching?.key.slice("this.".length) ??
    (cursor.line ? undefined : properties.map(nameText)[0]);
  return { cursor, host, fields, pointedAt };
}

/** What the function at the cursor both branches on and changes. */
function statusVariablesAt(cursor: Cursor, project: Project): Status[] {
  const owner = cursor.node === cursor.file ? undefined : functionAtCursor(cursor);
  if (!owner) return [];
  const scope = ts.findAncestor(owner, isScope) ?? cursor.file;
  const isChanged = ({ key }: Branching): boolean =>
    someDescendant(scope, (node) => pathAt(node)?.key === key && isWritten(node));
  return switchesOf(scope).filter(
    ({ branchings }) =>
      branchings.some((branching) => contains(branching.owner, owner) || contains(owner, branching.owner)) &&
      branchings.some(isChanged) &&
      constantsOfType(project, project.checker.getTypeAtLocation(branchings[0].tests[0].read)).isClosed,
  );
}

/** `text` may come with `this.`, and without the `#` or `_` of a private field. */
export function fieldNamed({ host, fields, cursor }: StateTarget, text: string): Status {
  const name = text.replace(/^this\./, "");
  const isMeant = (other: string): boolean => other.replace(/^[#_]/, "") === name.replace(/^[#_]/, "");
  const field =
    fields.find((statusField) => statusField.name === name) ??
    fields.find((statusField) => isMeant(statusField.name.replace(/\..*/, "")));
  if (field) return field;
  if (!host && fields.length > 0)
    throw new UsageError(
      `The status here is ${listed(fields.map((status) => status.name))}, not \`${name}\`.`,
    );
  if (!host) refuse(cursor.node, "There is no class here.");
  const others =
    fields.length > 0
      ? ` Its methods branch on ${listed(fields.map((statusField) => statusField.name))}.`
      : "";
  const tested = statusFieldsOf(host).find((statusField) => isMeant(statusField.name));
  if (tested)
    refuse(tested.declaration ?? host, `\`${name}\` is not a literal union, an enum or a boolean.${others}`);
  const member = fieldsAndMethodsOf(host).find((fieldsAndMethod) => isMeant(nameText(fieldsAndMethod) ?? ""));
  if (member) refuse(member, `No method of \`${declaredName(host)}\` branches on \`${name}\`.${others}`);
  throw new UsageError(`\`${declaredName(host)}\` has no field \`${name}\`.${others}`);
}

function takesFewValues(project: Project, field: StatusField): boolean {
  const read = field.branchings[0]?.tests[0].read;
  if (!read) return false;
  const atRead = project.checker.getTypeAtLocation(read);
  // An assignment above the first test narrows the field to that one value.
  const type = atRead.isUnion() ? atRead : project.checker.getTypeAtLocation(field.declaration ?? read);
  const { listed: values, isClosed } = constantsOfType(project, type);
  const isCompared = field.branchings.some(({ tests }) =>
    tests.some(({ constants }) => constants.length > 0),
  );
  if (isClosed) return values.length > 1 || isCompared;
  // An object that is compared with null, or with one special instance, is data.
  const hasOnlyAbsence = values.every(({ value }) => value == null) && !isInJavaScript(read);
  if (hasOnlyAbsence && type.getNonNullableType().flags & ts.TypeFlags.Object) return false;
  return looksLikeStatus(field) && (isCompared || isInJavaScript(read));
}

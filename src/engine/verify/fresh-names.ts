import { ts } from "ts-morph";
import type { FileChange, TextEdit } from "../api";
import type { Project } from "../project/project";
import { isLocalDeclaration } from "../semantics/captures";
import { referencesTo } from "../semantics/references";
import { applyEdits } from "../syntax/code";
import { isBinding, occurrences } from "../syntax/identifiers";
import { freeName, upperFirst } from "../syntax/names";
import { isParameterProperty } from "../syntax/nodes";
import { substitution } from "../syntax/operands";
import type { Capture } from "./bindings";

/** The changes with a fresh name for each new local that captures a name. Absent if a capture is of another kind. */
export function withFreshNames(
  after: Project,
  changes: readonly FileChange[],
  captures: readonly Capture[],
): FileChange[] | undefined {
  const renames = new Map<string, TextEdit[]>();
  for (const declaration of new Set(captures.map((capture) => capture.declaration))) {
    const { name } = (declaration ?? {}) as ts.NamedDeclaration;
    if (
      !declaration ||
      !name ||
      !isBinding(name) ||
      !isLocalDeclaration(declaration) ||
      isParameterProperty(declaration)
    )
      return undefined;
    const file = declaration.getSourceFile();
    const taken = name.getText();
    const fresh = freeName(
      [`local${upperFirst(taken)}`, `${taken}Value`],
      (candidate) => occurrences(file, candidate).length > 0,
    );
    const uses = referencesTo(after, declaration).filter(
      (use) => !captures.some((capture) => capture.use === use),
    );
    const isShorthand =
      ts.isBindingElement(declaration) &&
      ts.isObjectBindingPattern(declaration.parent) &&
      !declaration.propertyName;
    renames.set(file.fileName, [
      ...(renames.get(file.fileName) ?? []),
      { start: name.getStart(), end: name.end, text: isShorthand ? `${taken}: ${fresh}` : fresh },
      ...uses.map((use) => substitution(use, fresh)),
    ]);
  }
  const renamed = changes.flatMap((change) => withRenames(change, renames.get(change.path) ?? []) ?? []);
  return renamed.length === changes.length ? renamed : undefined;
}

/** Absent if a rename lies in code that was kept: the user's names stay. */
function withRenames(change: FileChange, renames: readonly TextEdit[]): FileChange | undefined {
  const after = applyEdits(change.after, renames);
  let shift = 0;
  const edits = change.edits.map((edit) => {
    const offset = edit.start + shift;
    shift += edit.text.length - (edit.end - edit.start);
    const inside = renames
      .map(({ start, end, text }) => ({ start: start - offset, end: end - offset, text }))
      .filter(({ start, end }) => start >= 0 && end <= edit.text.length);
    return { ...edit, text: applyEdits(edit.text, inside) };
  });
  return change.before === undefined || applyEdits(change.before, edits) === after
    ? { ...change, after, edits }
    : undefined;
}

import { ts } from "ts-morph";
import type { FileChange, TextEdit } from "../api";
import type { Project } from "../project/project";
import { isLocalDeclaration } from "../semantics/captures";
import { referencesTo } from "../semantics/references";
import { rangesAfter, withFurtherEdits } from "../syntax/changes";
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
  // The user's own names stay.
  const isInNewText = ({ path, before, edits }: FileChange): boolean =>
    before === undefined ||
    (renames.get(path) ?? []).every((rename) =>
      rangesAfter(edits).some(({ start, end }) => start <= rename.start && rename.end <= end),
    );
  return changes.every(isInNewText)
    ? changes.map((change) => withFurtherEdits(change, renames.get(change.path) ?? []))
    : undefined;
}

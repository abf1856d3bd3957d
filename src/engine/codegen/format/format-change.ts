import { ts } from "ts-morph";
import type { FileChange, TextEdit } from "../../api";
import { scriptsOf } from "../../project/components";
import { formattersOf } from "../../project/formatters";
import { isComponentPath, isJavaScriptPath, isSourcePath } from "../../project/paths";
import type { Project } from "../../project/project";
import { indentAt, lineEndAt, lineStartAt, shiftOffset } from "../../syntax/code";
import { nodeAt, statementOf } from "../../syntax/nodes";
import { onlyRespellsSites } from "../../syntax/respelling";
import { layoutEdits, type ScriptChange, type Surroundings } from "./format-script";
import { formatterLayouts, type Layout, lineWidthOf, observedLayout, statedOptions } from "./layouts";
import { widthOf } from "./line-width";
import { parseScript } from "./script";

/**
 * The edits that give a change the project's layout, in the offsets of its new text. A file that was formatted stays
 * so. In any other, only lines that the change touches are laid out. `model` is the file, or one like a new file.
 */
export function formattingOf(
  project: Project,
  change: FileChange,
  model: ts.SourceFile,
  isMoved: (statement: string) => boolean,
): TextEdit[] {
  const { path } = change;
  if (keepsItsLayout(project, change, model)) return [];
  const ownLayout = (): Layout => observedLayout(project, path, model);
  const configured = formatterLayouts(project, path, model);
  const surroundings: Surroundings = {
    // Without a formatter, the code that moves to a new file keeps the layout that it was given by hand.
    candidates: configured.length > 0 ? configured : change.before?.trim() ? [ownLayout()] : [],
    mayReflowAll: !formattersOf(project, path)[0]?.ignoresFile,
    ownLayout,
    parse: (text, kind) =>
      isComponentPath(path) || text === "" ? parseScript(text, kind) : project.syntaxOf(path, text),
    isMoved,
  };
  // Whether a file ends in a line break is no part of the change.
  const isUnended = !!change.before?.trim() && !change.after.endsWith("\n");
  const unended = ({ start, end, text }: TextEdit): TextEdit => ({
    start,
    end,
    text: isUnended && end === change.after.length ? text.replace(/\r?\n$/, "") : text,
  });
  const edits = scriptChangesOf(change).flatMap(({ offset, ...script }) =>
    layoutEdits(script, surroundings).map(({ start, end, text }) => ({
      start: start + offset,
      end: end + offset,
      text,
    })),
  );
  return edits.map(unended).filter(({ start, end, text }) => start < end || text);
}

/** Most files of a large change only have `new A` turned into `A.create` on short lines, and need no formatter. */
function keepsItsLayout(
  project: Project,
  { path, before, after, edits }: FileChange,
  file: ts.SourceFile,
): boolean {
  if (before === undefined || !onlyRespellsSites(before, edits)) return false;
  const { printWidth, tabWidth } = statedOptions(project, path);
  return edits.every(({ start, end, text }) => {
    const offset = shiftOffset(start, edits);
    const width = widthOf(after.slice(lineStartAt(after, offset), lineEndAt(after, offset)), tabWidth);
    const site = ts.findAncestor(nodeAt(file, start), ts.isNewExpression);
    const statement = statementOf(nodeAt(file, start)).getText();
    // What was too long for one line still is. But a call that is assigned may break otherwise than a `new`.
    const staysBroken = text.length >= end - start && !!site && isPassedOn(site);
    // One more call can make a formatter break a chain of calls.
    return (
      (width <= (printWidth ?? 80) || (!printWidth && width <= lineWidthOf(project, path, file))) &&
      !/\)[!?]*\s*\./.test(statement) &&
      (staysBroken || !statement.includes("\n"))
    );
  });
}

function isPassedOn(site: ts.NewExpression): boolean {
  const { parent } = site;
  const isArgument =
    ts.isCallExpression(parent) && parent.expression !== site && ts.isStatement(parent.parent);
  return ts.isThrowStatement(parent) || ts.isReturnStatement(parent) || isArgument;
}

function scriptChangesOf({ path, before, after, edits }: FileChange): (ScriptChange & { offset: number })[] {
  if (isSourcePath(path)) {
    const kind = isJavaScriptPath(path)
      ? ts.ScriptKind.JSX
      : path.endsWith("x")
        ? ts.ScriptKind.TSX
        : ts.ScriptKind.TS;
    const allEdits = before === undefined ? [{ start: 0, end: 0, text: after }] : edits;
    return [{ kind, before: before ?? "", after, edits: allEdits, offset: 0 }];
  }
  if (!isComponentPath(path) || before === undefined) return [];
  const newScripts = scriptsOf(path, after);
  return scriptsOf(path, before).flatMap(({ start, end, kind }, index) => {
    const inside = edits.filter((edit) => start <= edit.start && edit.end <= end);
    const script = newScripts[index];
    if (!script || inside.length === 0) return [];
    const text = before.slice(start, end);
    return {
      kind,
      before: text,
      after: after.slice(script.start, script.end),
      edits: inside.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start })),
      margin: indentAt({ text }, text.search(/\S/)),
      offset: script.start,
    };
  });
}

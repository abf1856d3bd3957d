import { ts } from "ts-morph";
import { cursorAt } from "../semantics/cursor";
import type { Refactoring } from "./refactoring";

let lastParsed: ts.SourceFile | undefined;

/** One file's syntax. The last one is kept, as the cursor moves more often than the text changes. */
export function parseAlone(path: string, text: string): ts.SourceFile {
  const last = lastParsed;
  if (last?.fileName === path && last.text === text) return last;
  // An update uses up the old tree, also one that fails.
  lastParsed = undefined;
  if (last?.fileName === path) lastParsed = ts.updateSourceFile(last, text, changeBetween(last.text, text));
  else {
    const parsing = {
      languageVersion: ts.ScriptTarget.Latest,
      jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    };
    lastParsed = ts.createSourceFile(path, text, parsing, true);
  }
  return lastParsed;
}

function changeBetween(old: string, text: string): ts.TextChangeRange {
  const shared = Math.min(old.length, text.length);
  let [start, tail] = [0, 0];
  while (start < shared && old[start] === text[start]) start++;
  while (tail < shared - start && old[old.length - 1 - tail] === text[text.length - 1 - tail]) tail++;
  return { span: { start, length: old.length - tail - start }, newLength: text.length - tail - start };
}

/** What belongs in the Refactor menu at an offset. */
export function offeredRefactorings(
  refactorings: readonly Refactoring[],
  path: string,
  text: string,
  offset: number,
  end?: number,
): Refactoring[] {
  const file = parseAlone(path, text);
  const cursor = cursorAt(file, { offset, end });
  return file.isDeclarationFile ? [] : refactorings.filter((refactoring) => refactoring.offeredAt(cursor));
}

import { ts } from "ts-morph";
import { cursorAt } from "./cursor";
import type { Refactoring } from "./refactoring";

let lastParsed: ts.SourceFile | undefined;

/** One file's syntax. The last one is kept, as the cursor moves more often than the text changes. */
export function parseAlone(path: string, text: string): ts.SourceFile {
  if (lastParsed?.fileName !== path || lastParsed.text !== text) {
    const parsing = {
      languageVersion: ts.ScriptTarget.Latest,
      jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    };
    lastParsed = ts.createSourceFile(path, text, parsing, true);
  }
  return lastParsed;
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

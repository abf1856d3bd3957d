import path from "node:path";
import { parseAlone } from "../../src/engine/session/offers";
import { Session } from "../../src/engine/session/session";
import { type Hint, hintSettings } from "../../src/hints/api";
import { hintsInFile } from "../../src/hints/file-rules";
import { scan } from "../../src/hints/scan";
import type { Task } from "./result";
import { parseSources } from "./syntax";

/** The fix of every hint that a user could see: a scan's, and those that show only while typing. */
export function hintTasks(packageId: string, dir: string): Task[] {
  const settings = hintSettings(() => undefined);
  const scanned = scan(new Session(), { paths: [dir], settings, cwd: dir, folders: [dir] });
  const keyOf = (hint: Hint): string => [hint.rule, hint.path, hint.line, hint.column].join();
  const known = new Set(scanned.map(keyOf));
  const typed = parseSources(dir)
    .flatMap(({ fileName, text }) => hintsInFile(parseAlone(path.join(dir, fileName), text), settings))
    .filter((hint) => !known.has(keyOf(hint)));
  const taskOf = (hint: Hint, group: string): Task => ({
    refactoring: hint.refactoring,
    packageId,
    hint: { group, message: hint.message },
    target: {
      file: path.relative(dir, hint.path),
      name: hint.rule,
      position: { line: hint.line, column: hint.column },
      options: hint.fixes[0]?.options,
    },
  });
  return [
    ...scanned.map((hint) => taskOf(hint, hint.rule)),
    ...typed.map((hint) => taskOf(hint, "only while typing")),
  ];
}

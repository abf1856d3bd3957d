import { extname } from "node:path";
import { parseSections, type Case, type Files } from "../../test/support/case-file";
import { codeBlock, paragraphs } from "./markdown";

/** A fixture as a worked example: the files that change, the command with its messages, and the result. */
export function example({ files, expected, after }: Case): string {
  const { head: transcript, files: results } = parseSections(expected);
  const changed = only(results, (path) => !path.startsWith("output of "));
  const session = transcript
    .replace(/^exit \d\n/gm, "")
    .replace(/^\$ (?:patternsmith )?(.*)$/gm, "$ patternsmith $1 --write");
  return paragraphs(
    "## Example",
    listing(only(files, (path) => path in changed)),
    codeBlock("console", session),
    listing(changed, (path) => (path in files ? "after" : "new")),
    after && "The result in use:",
    after && codeBlock(languageOf(after.path), after.text),
    after && codeBlock("text", results[`output of ${after.path}`] ?? ""),
  );
}

function only(files: Files, keep: (path: string) => boolean): Files {
  return Object.fromEntries(Object.entries(files).filter(([path]) => keep(path)));
}

function listing(files: Files, stateOf: (path: string) => string = () => "before"): string {
  return paragraphs(
    ...Object.entries(files).flatMap(([path, text]) => [
      `\`${path}\`, ${stateOf(path)}:`,
      codeBlock(languageOf(path), text),
    ]),
  );
}

function languageOf(path: string): string {
  return extname(path).replace(/^\.[cm]?/, "");
}

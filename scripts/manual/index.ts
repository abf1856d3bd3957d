import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { refactorings } from "../../src/refactorings";
import { parseCase, type Case } from "../../test/support/case-file";
import { root } from "../paths";
import { paragraphs, table } from "./markdown";
import { page } from "./page";

const notice =
  "<!-- Made by `npm run generate` from the refactorings, their manual.txt fixtures and their templates. -->";

/** The manual's pages, by their path in the repository. */
export function manualPages(): Record<string, string> {
  const pages = [
    ["README", index()],
    ...refactorings.map((each) => [each.id, page(each, manualCase(each.id))]),
  ];
  return Object.fromEntries(
    pages.map(([name, text]) => [`docs/refactorings/${name}.md`, `${paragraphs(notice, text)}\n`]),
  );
}

export function manualCase(id: string): Case | undefined {
  const file = join(root, "test/fixtures", id, "manual.txt");
  return existsSync(file) ? parseCase(readFileSync(file, "utf8")) : undefined;
}

function index(): string {
  const rows = refactorings.map(({ id, title, summary }) => [`[${title}](${id}.md)`, `\`${id}\``, summary]);
  return paragraphs("# Refactorings", table(["refactoring", "command line", "what it does"], rows));
}

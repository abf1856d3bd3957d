import { getLibFiles } from "@ts-morph/common";
import { ts } from "ts-morph";
import { parseSource } from "./components";
import { isLazyBarrel } from "./lazy-barrel";
import { isJavaScriptPath, isLibraryPath, libFolder } from "./paths";

let libFiles: Map<string, { readonly text: string }> | undefined;
const libTexts = new Map<string, string | undefined>();

export function libText(path: string): string | undefined {
  libFiles ??= new Map(getLibFiles().map((file) => [`${libFolder}/${file.fileName}`, file]));
  if (!libTexts.has(path)) libTexts.set(path, libFiles.get(path)?.text);
  return libTexts.get(path);
}

/** Parsed files, kept between requests and shared by programs whose options parse and bind them alike. */
export class ParseCache {
  private readonly files = new Map<string, { text: string; file: ts.SourceFile }>();
  private readonly drafts = new Set<string>();

  parse(
    path: string,
    text: string,
    parsing: ts.CreateSourceFileOptions,
    options: ts.CompilerOptions,
    isDraft: boolean,
  ): ts.SourceFile {
    const settings = /\.d\.[cm]?ts$/.test(path)
      ? []
      : [
          options.target,
          options.module,
          options.moduleDetection,
          options.jsx,
          options.noFallthroughCasesInSwitch,
        ];
    const key = [path, isDraft, parsing.impliedNodeFormat, ...settings].join("|");
    const known = this.files.get(key);
    if (known?.text === text) return known.file;
    const file = parseSource(path, text, {
      ...parsing,
      // The links in a library's comments matter to nobody here.
      jsDocParsingMode:
        isLibraryPath(path) && !isJavaScriptPath(path)
          ? ts.JSDocParsingMode.ParseNone
          : ts.JSDocParsingMode.ParseForTypeErrors,
    });
    if (isLazyBarrel(file)) return file;
    this.files.set(key, { text, file });
    if (isDraft) this.drafts.add(key);
    return file;
  }

  /** Forgets the texts that plans proposed. */
  dropDrafts(): void {
    for (const key of this.drafts) this.files.delete(key);
    this.drafts.clear();
  }
}

import type { FileStore } from "./file-store";

const starPattern = /\bexport\s*\*\s*from\s*["']([^"'\n]+)["']/g;
/** An export list, or a declaration's words up to and a little past its name. */
const exportPattern = /\bexport\b\s*(?:(?:type\s*)?\{[^}]*|[\p{ID_Continue}$*\s]+)/gu;
const wordPattern = /[\p{ID_Continue}$]+/gu;

export function hasStarExport(text: string): boolean {
  return text.search(starPattern) >= 0;
}

/** Which names a module seems to export, through its `export *` too. A guess from the text, to be confirmed. */
export class ExportIndex {
  private readonly declared = new Map<string, { names: string[]; starred: string[] }>();
  private readonly offered = new Map<string, ReadonlySet<string>>();

  constructor(
    private readonly store: FileStore,
    /** The user's file that a specifier leads to. */
    private readonly resolve: (specifier: string, from: string) => string | undefined,
  ) {}

  seemsToExport(specifier: string, from: string, name: string): boolean {
    const module = this.resolve(specifier, from);
    if (module === undefined) return false;
    if (!this.offered.has(module)) this.offered.set(module, this.namesOfferedBy(module));
    return this.offered.get(module)?.has(name) === true;
  }

  forget(file: string): void {
    this.declared.delete(file);
    this.offered.clear();
  }

  private namesOfferedBy(module: string): Set<string> {
    const offered = new Set<string>();
    const files = new Set([module]);
    for (const file of files) {
      const direct = this.declared.get(file) ?? this.scan(file);
      this.declared.set(file, direct);
      for (const name of direct.names) offered.add(name);
      for (const starred of direct.starred) files.add(starred);
    }
    return offered;
  }

  private scan(file: string): { names: string[]; starred: string[] } {
    const text = this.store.readSource(file) ?? "";
    return {
      names: text.match(exportPattern)?.join(" ").match(wordPattern) ?? [],
      starred: [...text.matchAll(starPattern)].flatMap(
        ([, specifier = ""]) => this.resolve(specifier, file) ?? [],
      ),
    };
  }
}

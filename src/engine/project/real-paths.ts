import { type Disk, type Entry, realDisk } from "./disk";
import { absolute, ancestors, basename, dirname, join } from "./paths";

/**
 * Gives all spellings of a file the same path: links are followed, and each name has the case that it is stored in.
 * It keeps its answers, so it is for one look at the disk.
 */
export class RealPaths {
  private readonly known = new Map<string, string>();
  private readonly listings = new Map<string, ReadonlyMap<string, Entry>>();
  private readonly links = new Map<string, string | undefined>();
  private readonly caseRules = new Map<string, boolean>();

  constructor(private readonly disk: Disk = realDisk) {}

  /** For a file that does not exist, the path that it would have. */
  of(path: string): string {
    let real = this.known.get(path);
    if (real === undefined) this.known.set(path, (real = this.find(path)));
    return real;
  }

  /** For a file whose place matters even if it is a link, as a tsconfig's does. */
  keepingLink(path: string): string {
    const spelled = join(this.of(dirname(path)), basename(path));
    return this.listingOf(dirname(spelled)).get(basename(path))?.isSymbolicLink() ? spelled : this.of(path);
  }

  /** Sorted by name. */
  entries(folder: string): Entry[] {
    return [...this.listingOf(this.of(folder)).values()];
  }

  /** Whether the file system takes `a.ts` for `A.ts` in this folder. */
  ignoresCase(folder: string): boolean {
    if (!this.caseRules.has(folder)) this.caseRules.set(folder, this.answersToOtherCase(this.of(folder)));
    return this.caseRules.get(folder) === true;
  }

  /** The links that were followed, and lead elsewhere now. */
  movedLinks(): string[] {
    return [...this.links].filter(([link, led]) => this.disk.followLinks(link) !== led).map(([link]) => link);
  }

  private find(path: string): string {
    if (dirname(path) === path) return this.disk.followLinks(path) ?? absolute(path);
    const folder = this.of(dirname(path));
    const name = this.storedName(folder, basename(path));
    const spelled = join(folder, name);
    if (this.listingOf(folder).get(name)?.isSymbolicLink() === false) return spelled;
    const led = this.disk.stat(spelled) && this.disk.followLinks(spelled);
    if (this.listingOf(folder).has(name)) this.links.set(spelled, led);
    return led === undefined || led === spelled ? spelled : this.of(led);
  }

  private storedName(folder: string, name: string): string {
    const listing = this.listingOf(folder);
    if (listing.has(name) || !this.disk.stat(join(folder, name))) return name;
    const folded = (text: string): string => text.normalize().toLowerCase();
    return [...listing.keys()].find((stored) => folded(stored) === folded(name)) ?? name;
  }

  private answersToOtherCase(start: string): boolean {
    for (const folder of ancestors(start)) {
      const listing = this.listingOf(folder);
      for (const [name, entry] of listing) {
        const other = name.replace(/[a-z]/i, (letter) =>
          letter < "a" ? letter.toLowerCase() : letter.toUpperCase(),
        );
        if (other !== name && !entry.isSymbolicLink())
          return !listing.has(other) && this.disk.stat(join(folder, other)) !== undefined;
      }
    }
    return false;
  }

  private listingOf(folder: string): ReadonlyMap<string, Entry> {
    let listing = this.listings.get(folder);
    if (!listing) {
      const entries = this.disk.entries(folder).sort((a, b) => (a.name < b.name ? -1 : 1));
      this.listings.set(folder, (listing = new Map(entries.map((entry) => [entry.name, entry]))));
    }
    return listing;
  }
}

import type { ts } from "ts-morph";
import type { FileChange } from "../api";
import { VerificationFailure } from "../errors";
import type { Project } from "../project/project";
import { environment, loadEffectOf, loadEffectsOf, loadReadsOf } from "../semantics/load-effects";
import { dependentsOf, loadsOf } from "../semantics/module-graph";
import { importsOf } from "../syntax/imports";
import { nameText, pathOf, placeOf } from "../syntax/nodes";
import { onlyRespellsSites } from "../syntax/respelling";
import { isHarmlessRewiring } from "./harmless-rewiring";
import { type Edges, type Load, type Need, simulateLoad, unmetNeeds } from "./load-simulation";

/** `keep`: the file goes on loading what it dropped. `revert`: it loads just what it did. */
export type Remedy = "keep" | "revert";

/** Compares how the program loads before and after a change, with trial remedies applied to its imports. */
export class LoadCheck {
  readonly oldEdges: Edges;
  readonly newEdges: Edges;
  private readonly changed: ReadonlySet<string>;
  private readonly settled = new Map<string, Remedy>();
  private readonly entries: readonly string[];

  constructor(
    private readonly before: Project,
    private readonly after: Project,
    changes: readonly FileChange[],
  ) {
    this.changed = new Set(changes.map(({ path }) => path));
    this.oldEdges = edgesIn(before);
    const mayRewire = new Set(
      changes
        .filter((change) => change.before === undefined || !onlyRespellsSites(change.before, change.edits))
        .map(({ path }) => path),
    );
    this.newEdges = (path) => (mayRewire.has(path) ? edgesIn(after)(path) : this.oldEdges(path));
    const isRewired = [...mayRewire].some(
      (path) => this.newEdges(path).join() !== this.oldEdges(path).join(),
    );
    const { oldEdges, newEdges } = this;
    const hasEffects = (path: string): boolean => this.hasEffects(path);
    const isHarmless =
      !isRewired || isHarmlessRewiring({ before, after, changes, oldEdges, newEdges, hasEffects });
    this.entries = isHarmless ? [] : this.entriesToChanges();
  }

  droppedBy(path: string): string[] {
    return this.oldEdges(path).filter((module) => !this.newEdges(path).includes(module));
  }

  settle(path: string, remedy: Remedy): void {
    this.settled.set(path, remedy);
  }

  faultWith(trial: ReadonlyMap<string, Remedy>): VerificationFailure | undefined {
    const remedies = new Map([...this.settled, ...trial]);
    const remedied = new Map(
      [...remedies].map(([path, remedy]) => [
        path,
        remedy === "keep" ? this.edgesKeeping(path) : this.oldEdges(path),
      ]),
    );
    const edges: Edges = (path) => remedied.get(path) ?? this.newEdges(path);
    const isOld = (node: ts.Node): boolean => !!this.before.fileAt(pathOf(node));
    const counts = ({ use, declaration, running }: Need): boolean =>
      ![use, running].some((node) => remedies.get(pathOf(node)) === "revert") ||
      (isOld(use) && isOld(declaration));
    // Without new imports that matter, only the order within the changed files can have gone wrong.
    const isRewired = this.entries.length > 0;
    for (const entry of isRewired ? this.entries : this.changed) {
      const was = isRewired
        ? this.before.rememberFor("load", entry, () => simulateLoad(entry, this.oldEdges))
        : { order: [entry], early: new Set<string>() };
      const is = isRewired ? simulateLoad(entry, edges) : was;
      const fault =
        this.unmetNeed(entry, was, is, counts) ??
        this.changedEffects(entry, was.order, is.order) ??
        this.changedRead(entry, was.order, is.order);
      if (fault) return fault;
    }
    return undefined;
  }

  private unmetNeed(
    entry: string,
    was: Load,
    is: Load,
    counts: (need: Need) => boolean,
  ): VerificationFailure | undefined {
    const unmet = unmetNeeds(this.after, is, this.changed, counts);
    if (unmet.length === 0) return undefined;
    // What seemed too early before, in a program that ran, is on a path that loading does not take.
    const keyOf = ({ running, declaration }: Need): string =>
      [pathOf(running), pathOf(declaration), nameText(declaration)].join("|");
    const known = new Set(unmetNeeds(this.before, was, this.changed).map(keyOf));
    const need = unmet.find((other) => !known.has(keyOf(other)));
    if (!need) return undefined;
    const cause =
      pathOf(need.declaration) === pathOf(need.running)
        ? ""
        : `, as loading ${this.before.shown(entry)} would run into an import cycle`;
    return new VerificationFailure(
      `\`${need.use.getText()}\` would be used before it is initialised${cause}.`,
      placeOf(need.running),
    );
  }

  private changedEffects(
    entry: string,
    was: readonly string[],
    is: readonly string[],
  ): VerificationFailure | undefined {
    const existing = is.filter((path) => this.before.fileAt(path) || !this.changed.has(path));
    if (existing.length === was.length && existing.every((path, index) => path === was[index]))
      return undefined;
    const [old, now] = [
      was.filter((path) => this.hasEffects(path)),
      existing.filter((path) => this.hasEffects(path)),
    ];
    const module =
      now.find((path) => !old.includes(path)) ??
      old.find((path) => !now.includes(path)) ??
      now.find((path, index) => path !== old[index]);
    if (module === undefined) return undefined;
    const file = this.before.fileAt(module);
    const effect = file && !this.before.isLibrary(file) ? loadEffectOf(this.before, file) : undefined;
    const change = !old.includes(module) ? "also" : now.includes(module) ? "at another time" : "no longer";
    const subject = effect ? `the code at ${this.before.where(effect)}` : `\`${module}\``;
    const happening = change === "at another time" ? `run ${subject} ${change}` : `${change} run ${subject}`;
    return new VerificationFailure(
      `Loading ${this.before.shown(entry)} would ${happening}.`,
      effect && placeOf(effect),
    );
  }

  /** A module that reads shared state while it loads has to stay on its side of each module that changes it. */
  private changedRead(
    entry: string,
    was: readonly string[],
    is: readonly string[],
  ): VerificationFailure | undefined {
    const { before, after } = this;
    if (was.join() === is.join()) return undefined;
    const positions = new Map(was.map((path, index) => [path, index]));
    const isNew = (path: string): boolean => !before.fileAt(path) && this.changed.has(path);
    const hasSwapped = (reader: string, writer: string, isEarlier: boolean): boolean =>
      isNew(reader)
        ? isEarlier
        : positions.has(reader) && (positions.get(reader) ?? 0) < (positions.get(writer) ?? 0) !== isEarlier;
    for (const [index, writer] of is.entries()) {
      const readers =
        positions.has(writer) && this.hasEffects(writer)
          ? is.filter((path, at) => at !== index && hasSwapped(path, writer, at < index))
          : [];
      const file = before.fileAt(writer);
      const changes = file && !before.isLibrary(file) ? loadEffectsOf(before, file).changes : [environment];
      for (const reader of after.filesAt(readers).filter((other) => !after.isLibrary(other))) {
        const [read] = [...changes].flatMap((state) => loadReadsOf(after, reader).get(state) ?? []);
        if (read)
          return new VerificationFailure(
            `Loading ${before.shown(entry)} would read \`${read.getText()}\` (${after.where(read)}) at another time, and ${before.shown(writer)} changes it.`,
          );
      }
    }
    return undefined;
  }

  /** A library counts only where someone imports it just for its effects. */
  private hasEffects(path: string): boolean {
    const { before } = this;
    const file = before.fileAt(path);
    if (file && !before.isLibrary(file)) return loadEffectOf(before, file) !== undefined;
    const bare = before.remember("bare imports", () => {
      const imports = before
        .filesWhere((text) => /\bimport\s*(["']|\{\s*\})|\brequire\s*\(/.test(text))
        .flatMap(importsOf)
        .filter(({ bindings }) => bindings.length === 0);
      return new Set(imports.map(({ specifier }) => before.moduleOf(specifier) ?? specifier.text));
    });
    return bare.has(path);
  }

  private edgesKeeping(path: string): string[] {
    const edges = [...this.newEdges(path)];
    const old = this.oldEdges(path);
    for (const module of this.droppedBy(path))
      edges.splice(edges.indexOf(old[old.indexOf(module) - 1] ?? "") + 1, 0, module);
    return edges;
  }

  /** Where a program can start: what nothing loads, what a package offers, and enough more to reach every change. */
  private entriesToChanges(): string[] {
    const { before } = this;
    const { workspace } = before;
    const existing = [...this.changed].filter((path) => before.fileAt(path));
    const dependents = dependentsOf(before, existing);
    const loaded = new Set([...dependents].flatMap((path) => this.oldEdges(path)));
    const offered = new Set(workspace.packages.flatMap((owner) => workspace.entryPointsOf(owner)));
    const entries = [...dependents].filter((path) => !loaded.has(path) || offered.has(path));
    const reached = new Set(entries);
    for (const path of reached) for (const module of this.oldEdges(path)) reached.add(module);
    return [...entries, ...existing.filter((path) => !reached.has(path))];
  }
}

function edgesIn(project: Project): Edges {
  return (path) => {
    const file = project.fileAt(path);
    return file && !project.isLibrary(file) ? loadsOf(project, file) : [];
  };
}

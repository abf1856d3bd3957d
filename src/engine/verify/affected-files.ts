// A file keeps its errors if its text is the same, and so is each declaration that its imports lead to, at any distance.
import type { ts } from "ts-morph";
import type { FileChange } from "../api";
import type { Config } from "../project/configs";
import type { Imports } from "../project/import-graph";
import { withoutExtension } from "../project/paths";
import type { Project } from "../project/project";
import { filesUnder } from "../project/scope";
import { holdsWord, offsetsOfWord } from "../project/words";
import { filesSeeing } from "../semantics/module-graph";
import { onlyRespellsSites } from "../syntax/respelling";
import { anyName, type Surface, surfaceOf } from "./surface";

/** By module, the names whose meaning may have changed. */
type Altered = Map<string, Set<string>>;

/** Parsing a file here takes about as long as checking several, so only this share of the dependents is followed. */
const followedShare = 1 / 8;

/** The changed files, and those of their dependents that can have other errors than before. */
export function affectedFiles(
  before: Project,
  after: Project,
  changes: readonly FileChange[],
): ReadonlySet<string> {
  const changed = new Map(changes.map((change) => [change.path, change]));
  const dependents = filesSeeing(before, changed.keys());
  if (dependents.size === changed.size || reachesPastImports(before, changes, dependents)) return dependents;

  const affected = new Set(changed.keys());
  const altered: Altered = new Map();
  const followed = new Set<string>();
  for (let pending = [...changed.keys()]; pending.length > 0;) {
    for (const path of pending) if (!changed.has(path)) followed.add(path);
    const isAmbient = pending.some((path) => followed.has(path) && importsAt(before, path).isAmbient);
    if (isAmbient || followed.size > dependents.size * followedShare) return dependents;
    const grown = pending.filter((path) => {
      const known = altered.get(path)?.size ?? 0;
      altered.set(path, alteredNamesIn(before, after, path, changed.get(path), altered));
      return altered.get(path)?.size !== known;
    });
    const noticing = grown.flatMap((module) =>
      before.importersOf(module).filter((path) => mayTake(before, path, module, altered.get(module))),
    );
    for (const path of noticing) affected.add(path);
    // The graph does not know what the changed files import now.
    pending = [...new Set([...noticing, ...(grown.length > 0 ? changed.keys() : [])])].filter(
      (path) => changed.has(path) || before.importersOf(path).length > 0 || importsAt(before, path).isAmbient,
    );
  }
  return affected;
}

function importsAt({ workspace }: Project, path: string): Imports {
  return workspace.graph.importsOf(path);
}

/** Whether the changes may alter the globals, an augmented module, or where an old import leads. */
function reachesPastImports(
  project: Project,
  changes: readonly FileChange[],
  dependents: ReadonlySet<string>,
): boolean {
  const { workspace } = project;
  const { graph, store, sources } = workspace;
  const old = changes.flatMap(({ path, before }) => (before === undefined ? [] : importsAt(project, path)));
  const now = changes.map(({ path, after }) => graph.scan(path, after));
  const librariesOf = (files: readonly Imports[]): string =>
    [...new Set(files.flatMap(({ libraries }) => libraries.map(([key]) => key)))].sort().join();
  const shadows = (stem: string): boolean =>
    store.exists(stem) ||
    [...sources].some((other) => other.startsWith(stem) && withoutExtension(other) === stem);
  // An augmentation sees the names of its module without importing them.
  const augmentsModule = (path: string): boolean =>
    importsAt(project, path).isAmbient &&
    [...project.textOf(path).matchAll(/\bdeclare\s+module\s*["']([^"']+)/g)].some(([, specifier = ""]) =>
      dependents.has(
        graph.resolver.resolve(specifier, path, graph.resolver.formatOf(path))?.resolvedFileName ?? "",
      ),
    );
  // Another config's program holds only what its files import.
  const drafts = new Map(changes.map(({ path, after }) => [path, after]));
  const ambientUnder = (config: Config, texts: ReadonlyMap<string, string>): string =>
    [...filesUnder(workspace, config, project.paths, texts)]
      .filter((path) => !drafts.has(path) && importsAt(project, path).isAmbient)
      .sort()
      .join();
  const otherConfigs = new Set([...dependents].map((path) => workspace.configOf(path)));
  otherConfigs.delete(project.config);
  return (
    [...old, ...now].some(({ isAmbient }) => isAmbient) ||
    [...dependents].some(augmentsModule) ||
    librariesOf(old) !== librariesOf(now) ||
    [...otherConfigs].some((config) => ambientUnder(config, new Map()) !== ambientUnder(config, drafts)) ||
    changes.some(({ path, before }) => before === undefined && shadows(withoutExtension(path)))
  );
}

/** By the text: false only if all that the file takes from the module is in lists of other names. */
function mayTake(
  project: Project,
  path: string,
  module: string,
  names: ReadonlySet<string> = new Set(),
): boolean {
  const text = project.textOf(path);
  const isHarmless = (offset: number): boolean => {
    if (!/["'`]/.test(text.charAt(offset - 1))) return true;
    const head = text.slice(Math.max(0, text.lastIndexOf("{", offset) - 20), offset - 1);
    const list = /\b(?:import|export)\s*(?:type\s*)?\{([\w$\s,]*)\}\s*from\s*$/.exec(head)?.[1];
    return (
      list !== undefined &&
      !holdsWord(list, "default") &&
      !list.split(/[\s,]+/).some((name) => names.has(name))
    );
  };
  return (
    names.has(anyName) ||
    importsAt(project, path).links.some(
      (link) => link.module === module && !offsetsOfWord(text, link.specifier).every(isHarmless),
    )
  );
}

function alteredNamesIn(
  before: Project,
  after: Project,
  path: string,
  change: FileChange | undefined,
  altered: Altered,
): Set<string> {
  const old = before.fileAt(path);
  const file = old && (!change || respellsHiddenSites(old, change)) ? old : after.fileAt(path);
  if (!file) return new Set([anyName]);
  const { parts, stars } = surfaceOf(file);
  const names = altered.get(path) ?? new Set(file === old ? [] : rewrittenNames(before, after, old, file));
  const alteredIn = (from: ts.StringLiteralLike): ReadonlySet<string> =>
    altered.get(after.rememberFor("module", from, () => after.moduleOf(from)) ?? "") ?? new Set();
  const isAmong = (name: string, others: ReadonlySet<string>): boolean =>
    name === anyName ? others.size > 0 : others.has(name) || others.has(anyName);

  for (const star of stars) for (const name of alteredIn(star)) names.add(name);
  for (const { declares, takes, mentions } of parts)
    if (mentions.has(anyName) || takes.some(([from, name]) => isAmong(name, alteredIn(from))))
      for (const name of declares) names.add(name);
  for (const name of names)
    for (const { declares, mentions } of parts)
      if (mentions.has(name)) for (const user of declares) names.add(user);
  return names;
}

/** Then the new text need not be parsed. */
function respellsHiddenSites(old: ts.SourceFile, { edits }: FileChange): boolean {
  const { hidden } = surfaceOf(old);
  return (
    onlyRespellsSites(old.text, edits) &&
    edits.every((edit) => hidden.some(({ start, end }) => start < edit.start && edit.end < end))
  );
}

/** The names that two versions of a file declare differently. */
function rewrittenNames(
  before: Project,
  after: Project,
  old: ts.SourceFile | undefined,
  file: ts.SourceFile,
): string[] {
  const textsOf = ({ parts, stars }: Surface): Map<string, string> => {
    const texts = new Map<string, string>();
    const add = (name: string, text: string): void =>
      void texts.set(name, `${texts.get(name) ?? ""}\0${text}`);
    for (const { declares, text } of parts) for (const name of declares) add(name, text);
    // All the names of a new file count as altered, and come through its star by themselves.
    const isOfNewFile = (module = ""): boolean => after.paths.has(module) && !before.paths.has(module);
    for (const star of stars) if (!isOfNewFile(after.moduleOf(star))) add(anyName, star.parent.getText());
    return texts;
  };
  const [was, is] = [old ? textsOf(surfaceOf(old)) : new Map<string, string>(), textsOf(surfaceOf(file))];
  return [...was.keys(), ...is.keys()].filter((name) => was.get(name) !== is.get(name));
}

import { ts } from "ts-morph";
import { leavesOf } from "../../project/packages";
import * as paths from "../../project/paths";
import type { Project } from "../../project/project";
import { specifiersOf } from "../../syntax/compiler-internals";
import { type InsertionPoint, modelFileOf, pathAt } from "../edits/destination";
import { moduleSyntaxAt } from "../edits/module-syntax";
import { specifiersIn } from "../../syntax/imports";
import { mostCommon, nearestFiles } from "../templates/style";

type Ending = "none" | "js" | "ts";

const filesAsked = 12;

/** How the insertion point would import a file, which need not exist yet. Absent if no fitting specifier leads there. */
export function specifierFor(project: Project, from: InsertionPoint, to: string): string | undefined {
  const path = pathAt(from);
  const habits = habitsAt(project, from);
  const endings = [...new Set<Ending>([habits.ending, "none", "js", "ts"])];
  const spellings = (stems: readonly string[]): string[] =>
    endings.flatMap((ending) => stems.flatMap((stem) => withEnding(stem, to, ending)));

  // With its extension, so that `a.ts` is not taken for a folder `a` beside it.
  const stem = paths.withoutExtension(paths.relative(paths.dirname(path), to));
  const relative = staysInPackage(project, from, to)
    ? spellings([stem.startsWith("../") ? stem : `./${stem}`])
    : [];
  const siblings = specifiersOf(modelFileOf(from)).filter(
    (other) => paths.dirname(project.moduleOf(other) ?? "") === paths.dirname(to),
  );
  const likeSiblings = siblings
    .filter(({ text }) => !text.startsWith("."))
    .flatMap((other) => besides(project, other, to));
  const aliased = spellings(aliasStems(project, path, paths.withoutExtension(to)));
  const prefersAlias =
    siblings.length > 0
      ? siblings.every(({ text }) => !text.startsWith("."))
      : stem.startsWith("../")
        ? habits.aliasesUpwards
        : habits.aliasesAlways;
  // A second spelling of a module would give it a second import statement.
  const inUse = siblings.filter((other) => project.moduleOf(other) === to).map(({ text }) => text);
  const candidates = [
    ...(modelFileOf(from).fileName === path ? inUse : []),
    ...(prefersAlias
      ? [...likeSiblings, ...aliased, ...relative]
      : [...relative, ...likeSiblings, ...aliased]),
  ];

  const resolver = project.fileAt(to)
    ? project.resolver
    : project.rememberFor("resolver with", to, () => project.resolver.withNewFiles([to]));
  return candidates.find(
    (candidate) => resolver.resolve(candidate, path, modeAt(project, from))?.resolvedFileName === to,
  );
}

export function modeAt(project: Project, at: InsertionPoint): ts.ResolutionMode {
  if (moduleSyntaxAt(project, at) !== "esm") return ts.ModuleKind.CommonJS;
  const { module = ts.ModuleKind.ESNext } = project.optionsOf(pathAt(at));
  const followsNode = module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  return followsNode
    ? project.resolver.formatOf(pathAt(at))
    : module === ts.ModuleKind.CommonJS
      ? module
      : ts.ModuleKind.ESNext;
}

/** A relative path must not reach into another package, unless the file does that already. */
function staysInPackage(project: Project, from: InsertionPoint, to: string): boolean {
  const owner = project.workspace.packageOf(to);
  if (!owner?.manifest.name || paths.isInside(pathAt(from), owner.folder)) return true;
  return specifiersOf(modelFileOf(from)).some(
    (other) => other.text.startsWith(".") && paths.isInside(project.moduleOf(other) ?? "", owner.folder),
  );
}

interface Habits {
  readonly ending: Ending;
  readonly aliasesUpwards: boolean;
  readonly aliasesAlways: boolean;
}

function habitsAt(project: Project, at: InsertionPoint): Habits {
  const model = modelFileOf(at);
  return project.rememberFor("specifier habits", model, () => {
    const internal = (file: ts.SourceFile): string[] =>
      specifiersIn(file)
        .filter((other) => project.workspace.sources.has(project.moduleOf(other) ?? ""))
        .map(({ text }) => text);
    const inModel = internal(model);
    const around = [...inModel, ...nearestFiles(project, model.fileName, filesAsked).flatMap(internal)];
    const endingsOf = (texts: string[]): Ending[] =>
      texts.filter((text) => text.startsWith(".")).map(endingOf);
    const isNodeEsm =
      /\.m[jt]s$/.test(model.fileName) ||
      (paths.isJavaScriptPath(model.fileName) && moduleSyntaxAt(project, at) === "esm");
    const { erasableSyntaxOnly, allowImportingTsExtensions } = project.optionsOf(model.fileName);
    const isRunAsItIs =
      (erasableSyntaxOnly && allowImportingTsExtensions) ||
      /\/deno\.jsonc?$/.test(project.workspace.configOf(model.fileName).path ?? "");
    const usualEnding = isRunAsItIs ? "ts" : isNodeEsm ? "js" : "none";
    const amount = (pattern: RegExp): number => around.filter((text) => pattern.test(text)).length;
    return {
      ending: mostCommon(endingsOf(inModel)) ?? mostCommon(endingsOf(around)) ?? usualEnding,
      aliasesUpwards: amount(/^[^.]/) > amount(/^\.\./),
      aliasesAlways: amount(/^[^.]/) > 1 && amount(/^\./) === 0,
    };
  });
}

function endingOf(specifier: string): Ending {
  return /\.[cm]?jsx?$/.test(specifier) ? "js" : /\.[cm]?tsx?$/.test(specifier) ? "ts" : "none";
}

function withEnding(stem: string, file: string, ending: Ending): string[] {
  const extension = paths.extensionOf(file).replace(/^\.d/, "");
  if (ending === "ts") return [stem + extension];
  if (ending === "js") return [stem + extension.replace(/tsx?$/, "js")];
  return /\.[cm][jt]s$/.test(file) ? [] : [stem.replace(/\/index$/, ""), stem];
}

/** A specifier like one that leads to another file of the same folder. */
function besides(project: Project, sibling: ts.StringLiteralLike, to: string): string[] {
  const stemOf = (path: string): string => paths.withoutExtension(paths.basename(path));
  const isNamed = stemOf(sibling.text) === stemOf(project.moduleOf(sibling) ?? "");
  return withEnding(
    `${isNamed ? paths.dirname(sibling.text) : sibling.text}/${stemOf(to)}`,
    to,
    endingOf(sibling.text),
  );
}

/** What `paths`, `baseUrl` and the package's `imports` call a file. */
function aliasStems(project: Project, from: string, stem: string): string[] {
  const options = project.optionsOf(from);
  const base = options.baseUrl ?? (options.pathsBasePath as string | undefined);
  const owner = project.workspace.packageOf(from);
  const mappings = [
    ...Object.entries(options.paths ?? {}).flatMap(([alias, targets]) =>
      targets.map((target) => [alias, paths.absolute(base ?? "", target)]),
    ),
    ...Object.entries(owner?.manifest.imports ?? {}).flatMap(([alias, targets]) =>
      leavesOf(targets).map((target) => [alias, paths.join(owner?.folder ?? "", target)]),
    ),
    ...(options.baseUrl ? [["*", `${options.baseUrl}/*`]] : []),
  ];
  const stems = mappings.flatMap(([alias = "", target = ""]) => {
    const [prefix = "", suffix] = paths.withoutExtension(target).split("*");
    if (suffix === undefined) return prefix === stem ? alias : [];
    if (!stem.startsWith(prefix) || !stem.endsWith(suffix)) return [];
    return paths
      .withoutExtension(alias)
      .replace("*", () => stem.slice(prefix.length, stem.length - suffix.length));
  });
  return stems.sort((a, b) => a.split("/").length - b.split("/").length);
}

/** The alias by which a workspace reaches the library that holds a file, from outside that library. */
export function libraryAliasFor(project: Project, at: InsertionPoint, to: string): string | undefined {
  const from = pathAt(at);
  const isReachedDirectly = (folder: string): boolean =>
    specifiersOf(modelFileOf(at)).some(
      (other) => other.text.startsWith(".") && paths.isInside(project.moduleOf(other) ?? "", folder),
    );
  return Object.keys(project.optionsOf(from).paths ?? {}).find((alias) => {
    const entry = alias.includes("*")
      ? undefined
      : project.resolver.resolve(alias, from, modeAt(project, at))?.resolvedFileName;
    if (!entry || !/\/(index|public[-_]api|mod)\.\w+$/.test(entry)) return false;
    const folder = paths.dirname(entry);
    return paths.isInside(to, folder) && !paths.isInside(from, folder) && !isReachedDirectly(folder);
  });
}

import path from "node:path";

export const { basename } = path.posix;

/** A drive or a share follows Windows' rules wherever this runs. */
function rulesFor(file: string): path.PlatformPath {
  return /^(?:[a-z]:[\\/]|[\\/]{2}[^\\/])/i.test(file) ? path.win32 : path;
}

function withSlashes(file: string, { sep }: path.PlatformPath): string {
  return sep === "/" ? file : file.replaceAll(sep, "/");
}

/** Absolute, with forward slashes, as the compiler spells paths. Drives are in upper case, shares in lower. */
export function absolute(start: string, ...parts: string[]): string {
  const rules = rulesFor(start);
  return withSlashes(rules.resolve(start, ...parts), rules)
    .replace(/^\/\/[?.]\/(?:UNC\/|(?=[a-z]:))/i, (prefix) => (prefix.length > 4 ? "//" : ""))
    .replace(/^[a-z]:/, (drive) => drive.toUpperCase())
    .replace(/^\/\/[^/]+\/[^/]+/, (share) => share.toLowerCase());
}

export function join(start: string, ...parts: string[]): string {
  const rules = rulesFor(start);
  return withSlashes(rules.join(start, ...parts), rules);
}

export function dirname(file: string): string {
  return rulesFor(file).dirname(file);
}

export function relative(from: string, to: string): string {
  const rules = rulesFor(from);
  return withSlashes(rules.relative(from, to), rules);
}

export function isInside(file: string, folder: string): boolean {
  return file === folder || file.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

/** The folder itself and all above it, nearest first. */
export function ancestors(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

const sourceExtension = /(\.d)?\.[cm]?[jt]sx?$/;

export function isSourcePath(file: string): boolean {
  return sourceExtension.test(file);
}

/** A file with markup, which may hold scripts. */
export function isComponentPath(file: string): boolean {
  return /\.(vue|svelte|astro|html?)$/.test(file);
}

export function isJavaScriptPath(file: string): boolean {
  return /\.[cm]?jsx?$/.test(file);
}

export function isTestPath(file: string): boolean {
  return /[.-](test|spec|stories)\.[^/]+$|(^|\/)(__tests__|__mocks__|tests?)\//.test(file);
}

/** `.ts`, `.d.mts` and the like; empty for any other file. */
export function extensionOf(file: string): string {
  return sourceExtension.exec(file)?.[0] ?? "";
}

export function withoutExtension(file: string): string {
  return file.replace(sourceExtension, "");
}

/** Where the compiler's own declarations appear to lie. */
export const libFolder = "/patternsmith-lib";

export function isLibraryPath(file: string): boolean {
  return file.startsWith(libFolder) || file.includes("/node_modules/") || file.endsWith(".json");
}

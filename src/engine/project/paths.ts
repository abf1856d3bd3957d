import path from "node:path";

export const { dirname, basename, join } = path.posix;

/** Absolute, with forward slashes, as the compiler spells paths. */
export function absolute(...parts: string[]): string {
  return path.resolve(...parts).replaceAll(path.sep, "/");
}

export function relative(from: string, to: string): string {
  return path.relative(from, to).replaceAll(path.sep, "/");
}

export function isInside(file: string, folder: string): boolean {
  return file === folder || file.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

/** The folder itself and all above it, nearest first. */
export function ancestors(folder: string): string[] {
  const parent = absolute(folder, "..");
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

const sourceExtension = /(\.d)?\.[cm]?[jt]sx?$/;

export function isSourcePath(file: string): boolean {
  return sourceExtension.test(file);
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

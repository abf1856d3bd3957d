import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export type Contents = Record<string, string | Buffer>;

export interface ProjectSettings {
  /** Laid over the default tsconfig's. */
  readonly compilerOptions?: Record<string, unknown>;
  readonly hasTsconfig?: boolean;
  readonly links?: Record<string, string>;
}

export const defaultCompilerOptions = {
  strict: true,
  noUnusedLocals: true,
  target: "es2022",
  lib: ["es2022"],
  module: "preserve",
  moduleResolution: "bundler",
  jsx: "preserve",
  allowJs: true,
  types: [],
  noEmit: true,
};

/** Stands in for the DOM's lib, which is slow to load, and merges with it where a case does load it. */
export const globalsFile = "globals.d.ts";
const globals = `interface Console {
  log(...data: unknown[]): void;
  info(...data: unknown[]): void;
  warn(...data: unknown[]): void;
  error(...data: unknown[]): void;
}
declare var console: Console;
declare function setTimeout(callback: (...args: never[]) => void, delay?: number): number;
declare function clearTimeout(timer: number | undefined): void;
declare function queueMicrotask(callback: () => void): void;
`;

/** A project in a temporary folder. With `using`, it is removed at the end of the block. */
export class TestProject {
  readonly root = fs
    .realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "patternsmith-")))
    .replaceAll(path.sep, "/");

  path(file: string): string {
    return path.posix.join(this.root, file);
  }

  write(files: Contents): void {
    for (const [file, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(file)), { recursive: true });
      fs.writeFileSync(this.path(file), content);
    }
  }

  link(file: string, destination: string): void {
    fs.mkdirSync(path.dirname(this.path(file)), { recursive: true });
    fs.symlinkSync(destination, this.path(file));
  }

  read(file: string): string {
    return fs.readFileSync(this.path(file), "utf8");
  }

  /** Every regular file, by its path from the root. Links are not followed. */
  files(folder = "."): string[] {
    return fs
      .readdirSync(this.path(folder), { withFileTypes: true })
      .flatMap((entry) => {
        const file = path.posix.join(folder, entry.name);
        if (entry.isDirectory()) return entry.name === ".git" ? [] : this.files(file);
        return entry.isFile() ? [file] : [];
      })
      .sort();
  }

  /** Every file's bytes, one character each, so that two snapshots compare exactly and still read well. */
  snapshot(): Record<string, string> {
    return Object.fromEntries(this.files().map((file) => [file, fs.readFileSync(this.path(file), "latin1")]));
  }

  [Symbol.dispose](): void {
    fs.rmSync(this.root, { recursive: true, force: true });
  }
}

/** Adds a strict tsconfig, unless `files` has a config of its own, and a private package.json. */
export function makeProject(files: Contents, settings: ProjectSettings = {}): TestProject {
  const { compilerOptions = {}, hasTsconfig = true, links = {} } = settings;
  const getsDefault = hasTsconfig && !Object.keys(files).some(isConfig);
  if (!getsDefault && Object.keys(compilerOptions).length > 0) {
    throw new Error("Compiler options apply only to the default tsconfig.");
  }
  const tsconfig = JSON.stringify(
    { compilerOptions: { ...defaultCompilerOptions, ...compilerOptions } },
    null,
    2,
  );
  const project = new TestProject();
  project.write({
    "package.json": '{ "private": true }\n',
    [globalsFile]: globals,
    ...(getsDefault && { "tsconfig.json": tsconfig }),
    ...files,
  });
  for (const [file, destination] of Object.entries(links)) project.link(file, destination);
  return project;
}

export function isConfig(file: string): boolean {
  return /(^|\/)[tj]sconfig(\.[\w.-]+)?\.json$/.test(file) && !file.includes("node_modules/");
}

export function isScript(file: string): boolean {
  return /\.[cm]?[jt]sx?$/.test(file) && !file.includes("node_modules/");
}

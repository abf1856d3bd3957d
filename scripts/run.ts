import { spawnSync } from "node:child_process";
import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";

const isWindows = process.platform === "win32";

/** Runs a program to its end, and throws if it fails. */
export function run(program: string, args: readonly string[], cwd: string, env?: NodeJS.ProcessEnv): void {
  const options = { cwd, env: { ...process.env, ...env }, stdio: "inherit" } as const;
  // On Windows `npm` and `code` are batch files, which only a shell can start.
  const { status, error } = isWindows
    ? spawnSync([program, ...args].map(quoteForCmd).join(" "), { ...options, shell: true })
    : spawnSync(program, args, options);
  if (status !== 0) throw new Error(`\`${program} ${args.join(" ")}\` failed in ${cwd}`, { cause: error });
}

function quoteForCmd(word: string): string {
  return /[\s&()^]/.test(word) ? `"${word}"` : word;
}

export function findOnPath(program: string): string | undefined {
  const endings = isWindows ? [".cmd", ".exe"] : [""];
  return (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => endings.map((ending) => join(folder, program + ending)))
    .find(isExecutable);
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Runs a script's work, and reports a failure by its message and the exit code. */
export function runMain(main: () => Promise<void>): void {
  main().catch((error: unknown) => {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 1;
  });
}

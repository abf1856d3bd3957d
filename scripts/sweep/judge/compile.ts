import { spawnSync } from "node:child_process";
import { installCompiler } from "../install";

/** Checks and emits the whole project with the native compiler. Returns the first line of each error. */
export function compile(dir: string): string[] {
  const args = [installCompiler(), "--project", ".", "--pretty", "false", "--singleThreaded"];
  // The process is short-lived, so collecting its garbage is wasted time.
  const env = { ...process.env, GOGC: "off", GOMAXPROCS: "1" };
  const run = spawnSync(process.execPath, args, { cwd: dir, env, encoding: "utf8", maxBuffer: Infinity });
  const errors = run.stdout.split(/\r?\n/).filter((line) => /^(\S.*: )?error TS\d+/.test(line));
  if (run.stderr !== "" || (run.status === 0) !== (errors.length === 0)) {
    throw new Error(`The compiler failed (${run.signal ?? run.status}): ${run.stderr}${run.stdout}`);
  }
  return errors.map((error) => error.replaceAll(dir, "."));
}

/**
 * Each old error excuses one with the same text, wherever its code has moved to. One that is left over excuses an
 * error of its code in its file and column, which is how it looks when a type that it names has been replaced.
 */
export function newErrors(before: readonly string[], after: readonly string[]): string[] {
  const textOf = (error: string): string => error.slice(error.indexOf("error TS"));
  const spotOf = (error: string): string => error.replace(/\(\d+,(\d+\): error TS\d+).*/, "($1");
  const excuses = [...before];
  const isNew = (error: string, keyOf: (text: string) => string): boolean => {
    const excuse = excuses.findIndex((old) => keyOf(old) === keyOf(error));
    if (excuse >= 0) excuses.splice(excuse, 1);
    return excuse < 0;
  };
  return after.filter((error) => isNew(error, textOf)).filter((error) => isNew(error, spotOf));
}

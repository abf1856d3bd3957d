import { spawnSync } from "node:child_process";

export type Loaded = { readonly exports: readonly string[] } | { readonly error: string };

// In CommonJS a cycle can leave an export undefined without throwing, so those do not count.
const printExports = `
  import { writeFileSync } from "node:fs";
  import { createRequire } from "node:module";
  import { pathToFileURL } from "node:url";
  const { cache } = createRequire(process.cwd() + "/");
  const names = [];
  for (const entry of process.argv.slice(1)) {
    const url = pathToFileURL(entry);
    const namespace = await import(url);
    const exported = cache[process.cwd() + "/" + entry]?.exports ?? namespace;
    for (const name of Object.keys(exported)) {
      if (exported[name] !== undefined) names.push(name + " from " + entry);
    }
  }
  writeFileSync(3, JSON.stringify(names));
`;

/** Loads compiled entry points, given relative to `dir`, in a new Node process. */
export function load(dir: string, entryPoints: readonly string[]): Loaded {
  const run = spawnSync(process.execPath, ["--input-type=module", "--eval", printExports, ...entryPoints], {
    cwd: dir,
    encoding: "utf8",
    stdio: ["ignore", "ignore", "pipe", "pipe"],
    timeout: 120_000,
  });
  // Thrown, so that an interrupted load is not cached as a verdict.
  if (run.signal) throw new Error(`Loading ${entryPoints.join(", ")} was ended by ${run.signal}`);
  if (run.status !== 0) return { error: run.stderr.replaceAll(dir, ".").trim() };
  return { exports: JSON.parse(run.output[3] ?? "") as string[] };
}

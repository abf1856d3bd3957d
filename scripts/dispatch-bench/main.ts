// How much slower a hot loop runs once its branches are states, strategies or commands.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { buildSync } from "esbuild";
import { type Files, parseCase } from "../../test/support/case-file";
import { runCli } from "../../test/support/cli";
import { makeProject } from "../../test/support/project";
import { installOnce, npm } from "../sweep/tools";

interface Timing {
  readonly milliseconds: number;
  readonly result: number;
}

const programs = join(__dirname, "programs");
const processes = 3;

/** The programs that refactor a file of a package, which is installed in the cache. */
const packaged: Record<string, { pins: string[]; file: string } | undefined> = {
  "htmlparser2.txt": { pins: ["htmlparser2@10.0.0", "entities@6.0.1"], file: "htmlparser2/src/Tokenizer.ts" },
};

// Processor time, and the least of many rounds, so that a busy machine and the warm-up count for little.
const timer = `
let [milliseconds, result] = [Infinity];
for (let round = 0; round < 12; round++) {
  const start = process.cpuUsage();
  result = program.work();
  const { user, system } = process.cpuUsage(start);
  milliseconds = Math.min(milliseconds, (user + system) / 1000);
}
console.log(JSON.stringify({ milliseconds, result }));`;

function timingOf(files: Files, links: Files, command?: readonly string[]): Timing {
  using project = makeProject(files, { links });
  const refactoring = command && runCli([...command, "--write"], project.root);
  if (refactoring?.exitCode) throw new Error(`${command?.join(" ")} failed: ${refactoring.stderr}`);
  const { outputFiles } = buildSync({
    entryPoints: [project.path("main.ts")],
    bundle: true,
    globalName: "program",
    write: false,
  });
  const input = `${outputFiles[0]?.text}${timer}`;
  const run = (): Timing => JSON.parse(execFileSync(process.execPath, { input, encoding: "utf8" })) as Timing;
  return Array.from({ length: processes }, run).reduce((a, b) => (a.milliseconds <= b.milliseconds ? a : b));
}

console.log("| program | refactoring | before | after | ratio |\n| --- | --- | ---: | ---: | ---: |");
for (const file of readdirSync(programs)) {
  const { files, links, steps } = parseCase(readFileSync(join(programs, file), "utf8"));
  const { pins, file: source = "" } = packaged[file] ?? {};
  if (pins) {
    const installed = installOnce(basename(file, ".txt"), pins, (dir) => npm(dir, "install", ...pins));
    links["node_modules"] = join(installed, "node_modules");
    files[basename(source)] = readFileSync(join(installed, "node_modules", source), "utf8");
  }
  const before = timingOf(files, links);
  for (const { line, args } of steps) {
    const after = timingOf(files, links, args);
    if (after.result !== before.result) throw new Error(`${line} changed the result.`);
    const times = [before, after].map(({ milliseconds }) => `${milliseconds.toFixed(0)} ms`);
    const ratio = (after.milliseconds / before.milliseconds).toFixed(2);
    const call = `${args[0]} ${/--style \w+/.exec(line)?.[0] ?? ""}`.trim();
    console.log(`| ${[basename(file, ".txt"), call, ...times, ratio].join(" | ")} |`);
  }
}

import { type ChildProcessWithoutNullStreams as Child, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import { dist } from "../paths";
import type { Subject } from "./subjects";

export interface Run {
  readonly seconds: number;
  readonly megabytes: number;
  /** Sites rewritten, or references found. */
  readonly found: number;
}

function start(args: readonly string[], cwd: string): Child {
  return spawn(
    process.execPath,
    ["--import", pathToFileURL(path.join(__dirname, "peak-memory.mjs")).href, ...args],
    { cwd },
  );
}

/** From the start of a new process to its answer. */
async function measure(
  args: readonly string[],
  cwd: string,
  answer: (child: Child) => Promise<number>,
): Promise<Run> {
  const started = performance.now();
  const child = start(args, cwd);
  const [errors, closed] = [text(child.stderr), once(child, "close")];
  const found = await answer(child);
  const seconds = (performance.now() - started) / 1000;
  child.stdin.end();
  await closed;
  if (!found) throw new Error(`${args.join(" ")} found nothing:\n${await errors}`);
  return { seconds, found, megabytes: Number(/peak-kilobytes (\d+)/.exec(await errors)?.[1]) / 1024 };
}

async function rewrittenBy(child: Child): Promise<number> {
  return (JSON.parse((await text(child.stdout)) || "{}") as { rewritten?: number }).rewritten ?? 0;
}

export function runProduct({ dir, file, className }: Subject): Promise<Run> {
  return measure(
    [path.join(dist, "cli.js"), "static-factory", `${file}#${className}`, "--json"],
    dir,
    rewrittenBy,
  );
}

export function runScript({ dir, file, className }: Subject): Promise<Run> {
  return measure([path.join(__dirname, "ts-morph-script.mjs"), file, className], dir, rewrittenBy);
}

/** Baseline A: Find All References in a new tsserver. */
export function runTsserver({ dir, file, className }: Subject): Promise<Run> {
  const lines = fs.readFileSync(file, "utf8").split("\n");
  const line = lines.findIndex((other) => other.includes(`class ${className} `)) + 1;
  const offset = (lines[line - 1] ?? "").indexOf(className) + 1;
  const server = [require.resolve("typescript/lib/tsserver.js"), "--disableAutomaticTypingAcquisition"];
  return measure(server, dir, async (child) => {
    const send = (seq: number, command: string, args: object): void =>
      void child.stdin.write(`${JSON.stringify({ seq, type: "request", command, arguments: args })}\n`);
    send(1, "open", { file });
    send(2, "references", { file, line, offset });
    for await (const reply of createInterface(child.stdout)) {
      if (!reply.includes('"command":"references"')) continue;
      child.stdout.resume();
      return (JSON.parse(reply) as { body?: { refs: unknown[] } }).body?.refs.length ?? 0;
    }
    return 0;
  });
}

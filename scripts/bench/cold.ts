import { type ChildProcessWithoutNullStreams as Child, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-jsonrpc/node";
import { findExecutable } from "../../src/engine/verify/native/executable";
import { dist } from "../paths";
import { argumentsOf, type Job, placeOfClass } from "./jobs";
import type { Subject } from "./subjects";

export interface Run {
  readonly seconds: number;
  readonly megabytes: number;
}

function start(args: readonly string[], cwd: string): Child {
  return spawn(
    process.execPath,
    ["--import", pathToFileURL(path.join(__dirname, "peak-memory.mjs")).href, ...args],
    { cwd },
  );
}

/** From the start of a new process to its answer, which is how much it found. */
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
  return { seconds, megabytes: Number(/peak-kilobytes (\d+)/.exec(await errors)?.[1]) / 1024 };
}

async function rewrittenBy(child: Child): Promise<number> {
  return (JSON.parse((await text(child.stdout)) || "{}") as { rewritten?: number }).rewritten ?? 0;
}

export function runProduct(job: Job, { dir }: Subject): Promise<Run> {
  return measure([path.join(dist, "cli.js"), ...argumentsOf(job)], dir, async (child) => {
    const { files = [] } = JSON.parse((await text(child.stdout)) || "{}") as { files?: unknown[] };
    return files.length;
  });
}

/** Baseline N: the seconds for Find All References in a new language server of TypeScript 7. */
export async function runNativeServer(subject: Subject): Promise<number> {
  const executable = findExecutable();
  if (!executable) throw new Error("The native compiler is not installed for this platform.");
  const { file, line, column } = placeOfClass(subject);
  const [uri, source] = [pathToFileURL(file).href, fs.readFileSync(file, "utf8")];
  const started = performance.now();
  const child = spawn(executable, ["--lsp", "--stdio"], {
    cwd: subject.dir,
    stdio: ["pipe", "pipe", "ignore"],
  });
  const server = createMessageConnection(child.stdout, child.stdin);
  child.on("exit", () => server.dispose());
  server.onRequest(() => null);
  server.listen();
  try {
    const rootUri = pathToFileURL(subject.dir).href;
    await server.sendRequest("initialize", { processId: process.pid, rootUri, capabilities: {} });
    await server.sendNotification("initialized", {});
    await server.sendNotification("textDocument/didOpen", {
      textDocument: { uri, languageId: "typescript", version: 1, text: source },
    });
    const references = await server.sendRequest<unknown[] | null>("textDocument/references", {
      textDocument: { uri },
      position: { line: line - 1, character: column - 1 },
      context: { includeDeclaration: false },
    });
    if (!references?.length) throw new Error(`The native server found no use of ${subject.className}.`);
    return (performance.now() - started) / 1000;
  } finally {
    child.kill("SIGKILL");
  }
}

export function runScript({ dir, file, className }: Subject): Promise<Run> {
  return measure([path.join(__dirname, "ts-morph-script.mjs"), file, className], dir, rewrittenBy);
}

/** Baseline A: Find All References in a new tsserver. */
export function runTsserver(subject: Subject): Promise<Run> {
  const { file, line, column: offset } = placeOfClass(subject);
  const server = [require.resolve("typescript/lib/tsserver.js"), "--disableAutomaticTypingAcquisition"];
  return measure(server, subject.dir, async (child) => {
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

// The entry point of the thread that drives the native compiler. The planner never yields, so it cannot do that itself.
import { availableParallelism } from "node:os";
import { workerData } from "node:worker_threads";
import {
  type Assignment,
  type Compilation,
  type Order,
  type Report,
  slots,
  type ThreadData,
} from "./messages";
import { Server } from "./server";
import { Snapshot } from "./snapshot";

/** Between two batches, a check can be dropped. */
const filesPerBatch = 24;
/** A checker uses one core, and keeps the types of all that it has checked. A new one has to work out many again. */
const filesPerChecker = { least: 48, most: 320 };
const mostCheckers = Math.min(availableParallelism(), 4);
const sampleSize = 8;

const { executable, savesMemory, port, shared } = workerData as ThreadData;
/** An empty file in every program. A snapshot in which it differs gets a checker of its own. */
const marker = `${executable.replaceAll("\\", "/")}.d.ts`;
let markers = 0;

function report(message: Report): void {
  port.postMessage(message);
  Atomics.add(shared, slots.reports, 1);
  Atomics.notify(shared, slots.reports);
}

process.on("uncaughtException", ({ message }) => report({ kind: "failed", reason: message }));

const server = new Server(executable, savesMemory, (reason) => {
  // Another process may get its id.
  Atomics.store(shared, slots.processId, 0);
  report({ kind: "failed", reason });
});
Atomics.store(shared, slots.processId, server.processId ?? 0);
let saved = new Snapshot(server);
let latest: Order | undefined;
let work: Promise<unknown> = server.ask("initialize", null);

port.on("message", (order: Order) => {
  latest = order;
  work = work
    .then(() => carryOut(order))
    .catch(({ message }: Error) => report({ kind: "failed", reason: message }));
});

async function carryOut(order: Order): Promise<void> {
  if (order.kind === "load") {
    // The old snapshot goes last, so that the new one can take over its parsed files.
    const old = saved;
    const texts = { ...order.texts, [marker]: "" };
    saved = await (order.isFresh ? new Snapshot(server) : old).with(texts, order.compilations.map(marked));
    await old.release();
  } else if (order !== latest) return;
  else if (order.kind === "anticipate") await anticipate(order);
  else if (order.kind === "check") await check(order);
}

function marked(compilation: Compilation): Compilation {
  return { ...compilation, roots: [...compilation.roots, marker] };
}

/** The compiler keeps what it finds. Old errors matter only in a project that has many, which a sample shows. */
async function anticipate(order: Order & { kind: "anticipate" }): Promise<void> {
  const { compilation, files } = order;
  if (files.length < filesPerChecker.least) return;
  const sample = files.filter((_, index) => index % Math.ceil(files.length / sampleSize) === 0);
  if ((await saved.errorsIn(compilation, sample)).size < 2) return;
  for (const batch of inParts(files, filesPerBatch))
    if (order === latest) await saved.errorsIn(compilation, batch);
}

async function check(order: Order & { kind: "check" }): Promise<void> {
  const drafted = await saved.with(
    order.drafts,
    order.assignments.map(({ after }) => marked(after)),
  );
  const shares = order.assignments.flatMap((assignment) =>
    inParts(assignment.files, shareSizeFor(assignment.files.length)).map((files) => ({
      ...assignment,
      files,
    })),
  );
  const takeShares = async (): Promise<void> => {
    for (let share = shares.shift(); share && order === latest; share = shares.shift())
      await checkShare(order, drafted, share);
  };
  await Promise.all(Array.from({ length: mostCheckers }, takeShares));
  await drafted.release();
}

async function checkShare(
  order: Order & { kind: "check" },
  drafted: Snapshot,
  { before, after, files }: Assignment,
): Promise<void> {
  const copy = await drafted.with({ [marker]: `// ${++markers}` }, [marked(after)]);
  for (const batch of inParts(files, filesPerBatch)) {
    if (order !== latest) break;
    const now = await copy.errorsIn(after, batch);
    const old = await saved.errorsIn(
      before,
      [...now.keys()].filter((file) => before.roots.includes(file)),
    );
    report({
      kind: "checked",
      id: order.id,
      files: batch.map((file) => [file, { now: now.get(file) ?? [], old: old.get(file) ?? [] }]),
    });
  }
  await copy.release();
}

/** Equal shares, as many as keep all checkers busy to the end. */
function shareSizeFor(files: number): number {
  const turns = Math.ceil(files / (mostCheckers * filesPerChecker.most));
  return Math.max(filesPerChecker.least, Math.ceil(files / (mostCheckers * turns)));
}

function inParts<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

import assert from "node:assert/strict";
import type { ChildProcess } from "node:child_process";
import { subscribe } from "node:diagnostics_channel";
import { until } from "../support/until";
import { test } from "./cases";
import { actionsAt } from "./commands";
import { applied, Project, refactor, use, withSetting } from "./project";

// The suite shares its process with the extension, so it sees the workers that the extension starts.
const children: ChildProcess[] = [];
subscribe("child_process", (message) => children.push((message as { process: ChildProcess }).process));

const projectWorkers = () =>
  children.filter(({ spawnargs = [] }) => /dist.worker\.js project$/.test(spawnargs.join(" ")));
const projectWorker = () => projectWorkers().findLast(({ killed }) => !killed);

async function warmWorker() {
  await Project.create().cursorOn();
  await applied("staticFactory");
  // With a short idle time, it may have ended already.
  return projectWorkers().at(-1)!;
}

test("after the worker dies at rest, the next command works", async () => {
  const worker = await warmWorker();
  await Project.create().cursorOn();
  worker.kill("SIGKILL");
  assert.match(await applied("staticFactory"), /^Rewrote 1 site/);
});

test("if the worker dies at work, the command says so and the next one works", async () => {
  (await warmWorker()).kill("SIGKILL");
  const project = Project.create();
  await project.cursorOn();
  const doomed = refactor("staticFactory");
  (await until("a new worker", projectWorker)).kill("SIGKILL");
  const { status, message } = await doomed;
  assert.equal(status, "failed");
  assert.match(message, /process ended/);
  assert.equal(await project.text("use.ts"), use);
  await applied("staticFactory");
});

test("an idle worker ends, which gives its memory back, and the next command works", async () => {
  const worker = await withSetting("idleMinutes", 0.01, warmWorker);
  await until("the worker's end", () => worker.signalCode);
  await Project.create().cursorOn();
  await applied("staticFactory");
  assert.notEqual(projectWorker()!.pid, worker.pid);
});

if (process.platform !== "win32") {
  test("the Refactor menu does not wait for a busy worker", async () => {
    const worker = await warmWorker();
    const editor = await Project.create().cursorOn();
    process.kill(worker.pid!, "SIGSTOP");
    const waiting = applied("staticFactory");
    try {
      assert.notDeepEqual(await actionsAt(editor), []);
    } finally {
      process.kill(worker.pid!, "SIGCONT");
    }
    await waiting;
  });
}

import fs from "node:fs";
import { join } from "node:path";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { type Order, type Report, slots, type ThreadData } from "./messages";

/** The bundle of `thread.ts`, beside the others. */
export const threadBundle = "native-thread";

/** After this long without a report, the compiler counts as hung. */
const patienceInSeconds = 120;

/** One life of the native compiler's process and of the thread that drives it. Neither keeps this process alive. */
export class Driver {
  private readonly thread: Worker;
  private readonly port: MessagePort;
  private readonly shared = new Int32Array(new SharedArrayBuffer(8));

  constructor(executable: string, savesMemory: boolean) {
    const { port1, port2 } = new MessageChannel();
    const workerData: ThreadData = { executable, savesMemory, port: port2, shared: this.shared };
    this.port = port1;
    this.thread = new Worker(threadCode(), { eval: true, execArgv: [], workerData, transferList: [port2] });
    // The thread reports its own failures, or goes silent.
    this.thread.on("error", () => {}).unref();
    process.on("exit", this.stop);
  }

  /** Absent until the process has started. */
  get processId(): number | undefined {
    return Atomics.load(this.shared, slots.processId) || undefined;
  }

  send(order: Order): void {
    this.port.postMessage(order);
  }

  /** The next report, if there is one already. */
  poll(): Report | undefined {
    return receiveMessageOnPort(this.port)?.message as Report | undefined;
  }

  wait(): Report {
    for (;;) {
      const seen = Atomics.load(this.shared, slots.reports);
      const report = this.poll();
      if (report) return report;
      if (Atomics.wait(this.shared, slots.reports, seen, patienceInSeconds * 1000) === "timed-out")
        return { kind: "failed", reason: `it gave no answer in ${patienceInSeconds} seconds` };
    }
  }

  readonly stop = (): void => {
    process.off("exit", this.stop);
    try {
      // It would end with its input, but only after the work that it is at.
      if (this.processId) process.kill(this.processId, "SIGKILL");
    } catch {
      // It has ended already.
    }
    void this.thread.terminate();
  };
}

function threadCode(): string {
  // The tests and the scripts run the engine from its sources.
  const scripts = __filename.endsWith(".ts")
    ? [join(__dirname, "../../../../node_modules/tsx/dist/cjs/index.cjs"), join(__dirname, "thread.ts")]
    : [join(__dirname, `${threadBundle}.js`)];
  for (const script of scripts) fs.accessSync(script);
  return scripts.map((script) => `require(${JSON.stringify(script)});`).join("");
}

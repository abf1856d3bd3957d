import { fork, type ChildProcess } from "node:child_process";
import type { ProgressListener } from "../../engine/api";
import { type Call, type Reply, toError } from "./protocol";

export class WorkerDied extends Error {}

interface PendingCall {
  readonly resolve: (value: unknown) => void;
  readonly reject: (error: Error) => void;
  readonly onProgress?: ProgressListener;
}

/**
 * One life of a worker, which takes one call at a time. It is a process, not a thread, so that a project
 * that exhausts its memory does not take the other extensions down with it.
 */
export class WorkerProcess {
  private readonly child: ChildProcess;
  private pending?: PendingCall;
  private ended = false;

  constructor(script: string, role: string, log: (text: string) => void) {
    // The role is there for whoever reads a process list.
    this.child = fork(script, [role], {
      execArgv: ["--max-old-space-size=4096"],
      env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" },
      serialization: "advanced",
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    this.child.stderr?.on("data", (chunk: Buffer) => log(chunk.toString()));
    this.child.on("message", (reply: Reply) => this.receive(reply));
    this.child.on("error", (error) => this.stop(died(error.message)));
    this.child.on("exit", (code, signal) => this.stop(died(signal ?? `exit code ${code}`)));
  }

  get isAlive(): boolean {
    return !this.ended;
  }

  send(call: Call, onProgress?: ProgressListener): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.pending = { resolve, reject, onProgress };
      this.child.send(call);
    });
  }

  /** Ends the process. A call in progress fails with `reason`. */
  stop(reason: Error): void {
    if (this.ended) return;
    this.ended = true;
    this.child.kill("SIGKILL");
    this.pending?.reject(reason);
  }

  private receive(reply: Reply): void {
    if (reply.type === "progress") return this.pending?.onProgress?.(reply.message);
    if (reply.type === "result") this.pending?.resolve(reply.value);
    else this.pending?.reject(toError(reply.failure));
    this.pending = undefined;
  }
}

function died(cause: string): WorkerDied {
  return new WorkerDied(`The compiler's process ended (${cause}). The next command starts a new one.`);
}

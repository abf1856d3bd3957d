import * as vscode from "vscode";
import type { ProgressListener } from "../../engine/api";
import type { Call, Operations } from "./protocol";
import { WorkerDied, WorkerProcess } from "./worker-process";

export interface CallOptions {
  /** Drops the call if it is still waiting for its turn. */
  readonly token?: vscode.CancellationToken;
  /** Whether the token also stops a running call, which costs the worker and all that it has parsed. */
  readonly interrupt?: boolean;
  readonly onProgress?: ProgressListener;
}

/** The longest delay that `setTimeout` takes. */
const longestDelay = 2 ** 31 - 1;

/** Queues calls for a worker, which it starts on first need and again whenever it has ended. */
export class WorkerClient implements vscode.Disposable {
  private worker?: WorkerProcess;
  private queue: Promise<unknown> = Promise.resolve();
  private idleTimer?: NodeJS.Timeout;
  private disposed = false;

  constructor(
    private readonly script: string,
    private readonly role: "project" | "syntax",
    private readonly log: vscode.LogOutputChannel,
  ) {}

  call<Name extends keyof Operations>(
    operation: Name,
    args: Parameters<Operations[Name]>,
    options: CallOptions = {},
  ): Promise<ReturnType<Operations[Name]>> {
    const result = this.queue.then(() => this.run({ operation, args }, options));
    this.queue = result.catch(() => undefined);
    return result as Promise<ReturnType<Operations[Name]>>;
  }

  dispose(): void {
    this.disposed = true;
    clearTimeout(this.idleTimer);
    this.stop();
  }

  private async run(call: Call, options: CallOptions): Promise<unknown> {
    if (this.disposed || options.token?.isCancellationRequested) throw new vscode.CancellationError();
    clearTimeout(this.idleTimer);
    const reused = this.worker?.isAlive ? this.worker : undefined;
    this.worker = reused ?? new WorkerProcess(this.script, this.role, (text) => this.log.error(text));
    const interruption = options.interrupt
      ? options.token?.onCancellationRequested(() => this.stop())
      : undefined;
    try {
      return await this.worker.send(call, options.onProgress);
    } catch (error) {
      // An old worker may have been dying already, or full of earlier projects: a new one gets a try.
      if (reused && error instanceof WorkerDied) return await this.run(call, options);
      throw error;
    } finally {
      interruption?.dispose();
      clearTimeout(this.idleTimer);
      this.idleTimer = setTimeout(() => this.stop(), idleMilliseconds()).unref();
    }
  }

  private stop(): void {
    this.worker?.stop(new vscode.CancellationError());
  }
}

/** An unused worker gives its memory back after this long. */
function idleMilliseconds(): number {
  const minutes = vscode.workspace.getConfiguration("patternsmith").get("idleMinutes", 5);
  return Math.min(minutes * 60_000, longestDelay);
}

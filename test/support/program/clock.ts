import { setImmediate as settlePromises } from "node:timers/promises";

type Callback = (...args: unknown[]) => void;

const mostTimers = 10_000;
const startOfTime = Date.UTC(2024, 0, 1);

/** Timers that fire in their order and without waiting, so that a busy machine changes no output. */
export class Clock {
  private now = 0;
  private lastId = 0;
  private readonly timers = new Map<number, { readonly due: number; readonly fire: () => void }>();

  readonly globals = {
    setTimeout: (callback: Callback, delay = 0, ...args: unknown[]) => {
      this.timers.set(++this.lastId, { due: this.now + delay, fire: () => callback(...args) });
      return this.lastId;
    },
    clearTimeout: (id: number) => void this.timers.delete(id),
  };

  /** What `Date.now()` gives: it moves only when a timer fires. */
  readonly time = () => startOfTime + this.now;

  /** Resolves when no promise or timer has work left. */
  async runOut(): Promise<void> {
    for (let fired = 0; fired < mostTimers; fired++) {
      await settlePromises();
      const [next] = [...this.timers].sort(([, a], [, b]) => a.due - b.due);
      if (!next) return;
      const [id, { due, fire }] = next;
      this.timers.delete(id);
      this.now = due;
      fire();
    }
    throw new Error("The program's timers never end.");
  }
}

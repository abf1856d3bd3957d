// Times the extension's own code inside a real host, apart from the editor's trips to its window.
import { existsSync, readFileSync } from "node:fs";
import Module from "node:module";
import { monitorEventLoopDelay } from "node:perf_hooks";
import type * as vscode from "vscode";

type Api = typeof vscode;
interface Loader {
  _load(request: string, parent: { filename?: string } | undefined, isMain: boolean): unknown;
}

export interface OwnTimes {
  /** Loading the bundle and calling `activate`, which is what "Show Running Extensions" reports. */
  activation: number;
  /** From each call of the refactorings' code action provider to its answer. */
  readonly offers: number[];
}

export interface Block {
  readonly elapsed: number;
  /** Without the time that the host waited for a core. Absent where the system does not tell. */
  readonly working?: number;
}

const bundlePattern = /[\\/]dist[\\/]extension(\.js)?$/;

/** Must be called before the extension is activated. The result fills as the extension runs. */
export function timeExtensionAt(folder: string): OwnTimes {
  const times: OwnTimes = { activation: 0, offers: [] };
  const isBundle = (path = ""): boolean => path.startsWith(folder) && bundlePattern.test(path);
  const counted = <T>(work: () => T): T => {
    const started = performance.now();
    const result = work();
    times.activation += performance.now() - started;
    return result;
  };
  const loader = Module as unknown as Loader;
  const load = loader._load.bind(loader);
  loader._load = (request, parent, isMain) => {
    if (request === "vscode" && isBundle(parent?.filename))
      return withTimedOffers(load(request, parent, isMain) as Api, times.offers);
    if (!isBundle(request)) return load(request, parent, isMain);
    const { activate } = counted(() => load(request, parent, isMain)) as { activate(context: unknown): void };
    return { activate: (context: unknown) => counted(() => activate(context)) };
  };
  return times;
}

function withTimedOffers(api: Api, milliseconds: number[]): Api {
  const register = api.languages.registerCodeActionsProvider;
  api.languages.registerCodeActionsProvider = (selector, provider, metadata) => {
    const timed: vscode.CodeActionProvider = {
      async provideCodeActions(...request) {
        const started = performance.now();
        const actions = await provider.provideCodeActions(...request);
        milliseconds.push(performance.now() - started);
        return actions;
      },
    };
    const offersRefactorings = metadata?.providedCodeActionKinds?.[0]?.value.startsWith("refactor");
    return register(selector, offersRefactorings ? timed : provider, metadata);
  };
  return api;
}

export async function longestBlockIn(work: () => Promise<unknown>): Promise<Block> {
  const delay = monitorEventLoopDelay({ resolution: 1 });
  delay.enable();
  const stopWatching = watchWork();
  await work();
  delay.disable();
  return { elapsed: delay.max / 1e6, working: stopWatching() };
}

/** Watches the processor time that this thread uses between two turns of its event loop. Only Linux tells. */
function watchWork(): () => number | undefined {
  const schedule = "/proc/thread-self/schedstat";
  if (!existsSync(schedule)) return () => undefined;
  const used = (): number => parseInt(readFileSync(schedule, "utf8")) / 1e6;
  let [last, longest] = [used(), 0];
  const look = (): void => {
    const now = used();
    [last, longest] = [now, Math.max(longest, now - last)];
  };
  const timer = setInterval(look, 1);
  return () => {
    clearInterval(timer);
    look();
    return longest;
  };
}

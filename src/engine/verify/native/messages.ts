// What the planner's thread and the thread that drives the native compiler tell each other.
import type { MessagePort } from "node:worker_threads";
import type { ModuleResolutionEntry, RawCompilerOptions } from "typescript-native/proto";

/** By path. */
export type Texts = Readonly<Record<string, string>>;

/** A program, spelled out, so that the native compiler reads no config of the workspace. */
export interface Compilation {
  /** Stays the same when the files change. */
  readonly key: string;
  readonly options: RawCompilerOptions;
  readonly roots: readonly string[];
  /** The imports that the options alone would lead elsewhere than the planner does. */
  readonly resolutions: readonly ModuleResolutionEntry[];
}

/** The files to check under one config, the most urgent first. */
export interface Assignment {
  readonly before: Compilation;
  readonly after: Compilation;
  readonly files: readonly string[];
}

export type Order =
  /** Takes in the project as it is. Unless `isFresh`, the texts are those that differ from the last. */
  | { kind: "load"; isFresh: boolean; texts: Texts; compilations: readonly Compilation[] }
  /** Finds the old errors of files that a check is likely to ask about. */
  | { kind: "anticipate"; compilation: Compilation; files: readonly string[] }
  | { kind: "check"; id: number; drafts: Texts; assignments: readonly Assignment[] }
  /** Drops the work in progress, as every other order does too. */
  | { kind: "rest" };

export interface CompileError {
  readonly code: number;
  readonly start: number;
  readonly message: string;
}

export interface FileErrors {
  readonly now: readonly CompileError[];
  /** Looked for only where there are errors now. */
  readonly old: readonly CompileError[];
}

export type Report =
  | { kind: "checked"; id: number; files: readonly (readonly [path: string, errors: FileErrors])[] }
  | { kind: "failed"; reason: string };

export interface ThreadData {
  readonly executable: string;
  readonly savesMemory: boolean;
  readonly port: MessagePort;
  /** Memory that both threads see, with the slots below. */
  readonly shared: Int32Array;
}

/** `reports` counts them, for the planner to wait on. */
export const slots = { reports: 0, processId: 1 } as const;

import type { OptionKind, OptionValues, ProgressListener } from "../engine/api";
import type { Session } from "../engine/session/session";

export const exitCodes = { done: 0, refused: 1, wrongCall: 2, internalError: 3 } as const;

export interface Sink {
  write(chunk: string | Uint8Array): unknown;
}

export interface Environment {
  readonly cwd: string;
  readonly stdout: Sink;
  readonly stderr: Sink;
  readonly onProgress?: ProgressListener;
  /** Pass one to keep parsed files between runs. */
  readonly session?: Session;
}

export interface Flag {
  readonly kind: OptionKind;
  readonly description: string;
  readonly choices?: readonly { readonly value: string }[];
  /** How the default reads in the help. */
  readonly default?: string;
}

/** By camel-case name. On the command line they are spelled in kebab case. */
export type Flags = Readonly<Record<string, Flag>>;

export interface Arguments {
  readonly operands: readonly string[];
  readonly values: OptionValues;
}

/** A subcommand. Its help and the checks of its arguments follow from this data. */
export interface Command {
  readonly name: string;
  readonly summary: string;
  /** As in a usage line: `<required>`, `[optional]`, `[any...]`. */
  readonly operands: readonly string[];
  readonly flags: Flags;
  /** More help, shown below the flags. */
  readonly details?: string;
  /** Returns the exit code. A Refusal or UsageError that it throws is reported by the caller. */
  run(args: Arguments, environment: Environment): number;
}

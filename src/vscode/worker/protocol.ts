import type { Field, Obstacle, Place, Plan, Prompt, Request } from "../../engine/api";
import { Refusal, UsageError } from "../../engine/errors";
import type { Picture } from "../../engine/pictures";
import type { Hint, HintSettings } from "../../hints/api";
import type { ScanRequest } from "../../hints/scan";

/** Why each refactoring does not apply, by its id. Undefined for one that does. */
export type Obstacles = Readonly<Record<string, Obstacle | undefined>>;

export interface Illustration {
  readonly pictures: readonly Picture[];
  /** The line of each of the plan's sites. */
  readonly siteCode: readonly string[];
}

/** What a worker can do. None of it writes, so a call can be dropped or repeated at any time. */
export interface Operations {
  /** The ids of the refactorings that belong in the Refactor menu there. */
  offers(path: string, text: string, offset: number, end?: number): string[];
  hints(path: string, text: string, settings: HintSettings): Hint[];
  scan(request: ScanRequest): Hint[];
  obstacles(request: Request): Obstacles;
  nextPrompt(refactoring: string, request: Request, asked: string[]): Prompt | undefined;
  validate(refactoring: string, request: Request, option: string): string | undefined;
  fields(refactoring: string, request: Request): Field[];
  plan(refactoring: string, request: Request): Plan;
  illustrate(refactoring: string, request: Request, plan?: Plan): Illustration;
  /** The ids of refactorings that work where this one has refused. */
  alternatives(refactoring: string, request: Request, instead?: string): string[];
}

export interface Call {
  readonly operation: keyof Operations;
  readonly args: readonly unknown[];
}

export type Failure =
  | { readonly kind: "refusal"; readonly message: string; readonly place?: Place; readonly instead?: string }
  | { readonly kind: "usage"; readonly message: string }
  | { readonly kind: "internal"; readonly message: string; readonly stack?: string };

/** A call is answered by any amount of progress, and then by a result or a failure. */
export type Reply =
  | { readonly type: "progress"; readonly message: string }
  | { readonly type: "result"; readonly value: unknown }
  | { readonly type: "failure"; readonly failure: Failure };

export function toFailure(error: unknown): Failure {
  if (error instanceof Refusal)
    return { kind: "refusal", message: error.message, place: error.place, instead: error.instead };
  if (error instanceof UsageError) return { kind: "usage", message: error.message };
  if (error instanceof Error) return { kind: "internal", message: error.message, stack: error.stack };
  return { kind: "internal", message: String(error) };
}

export function toError(failure: Failure): Error {
  switch (failure.kind) {
    case "refusal":
      return new Refusal(failure.message, failure.place, failure.instead);
    case "usage":
      return new UsageError(failure.message);
    case "internal":
      return Object.assign(new Error(failure.message), { stack: failure.stack });
  }
}

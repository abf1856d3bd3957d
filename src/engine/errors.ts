import type { Place } from "./api";

/** The code cannot be refactored as asked. Nothing was changed. */
export class Refusal extends Error {
  /** The option whose default was refused, so that another value may get past it. */
  option?: string;

  constructor(
    message: string,
    readonly place?: Place,
    /** The id of a refactoring that would fit, or would prepare for this one. */
    readonly instead?: string,
  ) {
    super(message);
  }
}

/** The result failed its check: a case that the refactoring should have foreseen. */
export class VerificationFailure extends Refusal {}

/** The call itself is wrong: a bad option value, or a target that does not exist. */
export class UsageError extends Error {}

/** The result, or nothing if it is refused. */
export function attempt<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

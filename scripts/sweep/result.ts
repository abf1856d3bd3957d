import type { Finding } from "./lint";
import type { Target } from "./target";

export interface Task {
  readonly refactoring: string;
  readonly packageId: string;
  readonly target: Target;
  /** Set if the task is a hint's fix, which is reported under its group. */
  readonly hint?: { readonly group: string; readonly message: string };
  /** The id of the formatter that keeps the package's copy. */
  readonly formatter?: string;
  readonly lint?: boolean;
}

export type Outcome = "clean" | "refused" | "stopped" | "broken" | "crashed";

export interface Result {
  readonly task: Task;
  readonly outcome: Outcome;
  /** The refusal, the faults or the stack. Empty when clean. */
  readonly reason: string;
  /** The place of a refusal; the notes and left sites of a plan. */
  readonly remarks?: readonly string[];
  readonly diff?: string;
  /** What the task's formatter would change in the result, as a diff. */
  readonly leftToFormat?: string;
  /** The linter's new findings, if the task asks for them. */
  readonly findings?: readonly Finding[];
  /** The same, when no comment can turn a rule off. */
  readonly bareFindings?: readonly Finding[];
  readonly rewritten?: number;
  readonly left?: number;
  readonly seconds?: { readonly plan: number; readonly judge: number };
}

export function isFailure({ outcome }: Result): boolean {
  return outcome === "broken" || outcome === "crashed";
}

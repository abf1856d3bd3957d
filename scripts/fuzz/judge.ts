import { splitArguments } from "../../test/support/case-file";
import { compile } from "../../test/support/compile";
import { makeProject } from "../../test/support/project";
import { runProgram } from "../../test/support/run-program";
import type { Engine } from "./engine";
import type { Program } from "./program";

/** `stopped` is a refusal by the engine's own verification, and `invalid` a fault of the generator. */
export type Outcome = "same" | "refused" | "stopped" | "different" | "broken" | "crashed" | "invalid";

export interface Verdict {
  readonly outcome: Outcome;
  readonly reason: string;
  readonly sitesRewritten?: number;
  readonly sitesLeft?: number;
}

interface Answer {
  readonly reason?: string;
  readonly rewritten: number;
  readonly skipped: readonly unknown[];
}

// The JSON does not say who refused, so the verification is known by its words.
const stoppedByVerification = /would not compile|would be used before it is initialised|Loading \S+ would/;

/** Runs the program, refactors it, and runs it again. */
export async function judge(program: Program, engine: Engine): Promise<Verdict> {
  const verdict = await compare(program, engine);
  // A result that compiles and runs alike leaves nothing to blame on the generator.
  if (verdict.outcome === "same") return verdict;
  using original = makeProject(program.files, { compilerOptions: program.compilerOptions });
  const [typeError] = compile(original);
  return typeError ? { outcome: "invalid", reason: typeError } : verdict;
}

async function compare({ files, steps, compilerOptions }: Program, engine: Engine): Promise<Verdict> {
  using project = makeProject(files, { compilerOptions });
  const before = await runProgram(project).catch((error: Error) => error);
  if (typeof before !== "string" || !before)
    return { outcome: "invalid", reason: String(before) || "It prints nothing." };

  const sites = { sitesRewritten: 0, sitesLeft: 0 };
  for (const step of steps) {
    const { exitCode, stdout, stderr } = engine([...splitArguments(step), "--write", "--json"], project.root);
    if (exitCode > 1) return { outcome: exitCode === 2 ? "invalid" : "crashed", reason: stderr.trim() };
    const { reason = "", rewritten, skipped }: Answer = JSON.parse(stdout);
    if (exitCode === 1)
      return { outcome: stoppedByVerification.test(reason) ? "stopped" : "refused", reason };
    sites.sitesRewritten += rewritten;
    sites.sitesLeft += skipped.length;
  }

  const [newError] = compile(project);
  if (newError) return { outcome: "broken", reason: newError, ...sites };
  const after = await runProgram(project).catch(String);
  if (after === before) return { outcome: "same", reason: "", ...sites };
  return { outcome: "different", reason: firstDifference(before, after), ...sites };
}

function firstDifference(before: string, after: string): string {
  const [expected, actual] = [before.split("\n"), after.split("\n")];
  const index = expected.findIndex((line, position) => line !== actual[position]);
  return `Line ${index + 1} of the trace was \`${expected[index]}\` and is \`${actual[index]}\`.`;
}

/** A reason without the names and places of one program. */
export function gistOf(reason: string): string {
  return (reason.split("\n")[0] ?? "")
    .replace(/^\S+:\d+: /, "")
    .replace(/`[^`]*`+|(?<!\w)'[^']*'|[\w-]+\.[jt]s(:\d+)?|(?<=Line )\d+/g, "…");
}

export function isFailure({ outcome }: Verdict): boolean {
  return !["same", "refused", "stopped"].includes(outcome);
}

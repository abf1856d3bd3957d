import type { Plan } from "../api";

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

/** "Rewrote 38 sites in 16 files, left 2" */
export function summarize(plan: Plan, tense: "done" | "planned"): string {
  const [rewrote, changed, left] =
    tense === "done" ? ["Rewrote", "Changed", "left"] : ["Would rewrite", "Would change", "leave"];
  const work =
    plan.rewritten > 0
      ? `${rewrote} ${count(plan.rewritten, "site")} in ${count(plan.rewrittenFiles, "file")}`
      : `${changed} ${count(plan.files.length, "file")}`;
  return plan.skipped.length > 0 ? `${work}, ${left} ${plan.skipped.length}` : work;
}

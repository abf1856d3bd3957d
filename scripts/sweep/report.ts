import type { Outcome, Result } from "./result";
import { labelOf } from "./target";

export function report(results: readonly Result[]): string {
  const sections = [
    reasons("Refused", results, "refused"),
    listing("Stopped by verification", results, "stopped"),
    listing("Broken", results, "broken"),
    listing("Crashed", results, "crashed"),
    table(results),
    style(results),
    timing(results),
  ];
  return `${sections.filter(Boolean).join("\n\n")}\n`;
}

function groupBy(results: readonly Result[], keyOf: (result: Result) => string): [string, Result[]][] {
  const groups = new Map<string, Result[]>();
  for (const result of results) {
    const group = groups.get(keyOf(result)) ?? [];
    groups.set(keyOf(result), group);
    group.push(result);
  }
  return [...groups];
}

function only(results: readonly Result[], outcome: Outcome): Result[] {
  return results.filter((result) => result.outcome === outcome);
}

function sum(results: readonly Result[], amountOf: (result: Result) => number | undefined): number {
  return results.reduce((total, result) => total + (amountOf(result) ?? 0), 0);
}

function section(title: string, items: readonly string[]): string {
  return items.length === 0 ? "" : `${title}:\n\n${items.map((item) => `- ${item}`).join("\n")}`;
}

function reasons(title: string, results: readonly Result[], outcome: Outcome): string {
  const kindOf = ({ task, reason }: Result): string =>
    `${task.refactoring}: ${reason.replace(/`[^`]*`/g, "`…`").replace(/\S+:\d+(:\d+)?/g, "…")}`;
  const items = groupBy(only(results, outcome), kindOf)
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([kind, group]) => {
      const shares = groupBy(group, ({ task }) => task.packageId).map(
        ([id, { length }]) => `${id} ${length}`,
      );
      return `${group.length} × ${kind} (${shares.join(", ")})`;
    });
  return section(title, items);
}

function listing(title: string, results: readonly Result[], outcome: Outcome): string {
  const items = only(results, outcome).map(
    ({ task, reason }) =>
      `${task.refactoring} ${task.packageId} ${labelOf(task.target)}: ${reason.split("\n")[0]}`,
  );
  return section(title, items);
}

const columns: Readonly<Record<string, (results: readonly Result[]) => number | string>> = {
  targets: (results) => results.length,
  "applied and clean": (results) => {
    const clean = only(results, "clean").length;
    return `${clean} (${(Math.floor((1000 * clean) / results.length) / 10).toFixed(1)}%)`;
  },
  refused: (results) => only(results, "refused").length,
  "stopped by verification": (results) => only(results, "stopped").length,
  broken: (results) => only(results, "broken").length,
  crashed: (results) => only(results, "crashed").length,
  "sites rewritten": (results) => sum(only(results, "clean"), ({ rewritten }) => rewritten),
  "sites left": (results) => sum(only(results, "clean"), ({ left }) => left),
};

function table(results: readonly Result[]): string {
  const rows = groupBy(results, ({ task }) => task.hint?.group ?? task.refactoring).flatMap(
    ([refactoring, all]) => {
      const groups = groupBy(all, ({ task }) => task.packageId);
      if (groups.length > 1) groups.push(["**all**", all]);
      return groups.map(([id, group]) => [
        refactoring,
        id,
        ...Object.values(columns).map((cell) => cell(group)),
      ]);
    },
  );
  const titles = Object.keys(columns);
  return [["refactoring", "package", ...titles], ["---", "---", ...titles.map(() => "---:")], ...rows]
    .map((cells) => `| ${cells.join(" | ")} |`)
    .join("\n");
}

function style(results: readonly Result[]): string {
  const applied = only(results, "clean");
  const share = (title: string, passes: (result: Result) => boolean): string => {
    const failing = groupBy(
      applied.filter((result) => !passes(result)),
      ({ task }) => task.refactoring,
    );
    const rest = failing.map(([id, { length }]) => `${id} ${length}`).join(", ");
    return `${title}: ${applied.filter(passes).length} of ${applied.length}${rest && ` (not: ${rest})`}`;
  };
  const { formatter, lint } = results[0]?.task ?? {};
  return section("Style of the applied results", [
    ...(formatter ? [share(`Nothing to format for ${formatter}`, ({ leftToFormat }) => !leftToFormat)] : []),
    ...(lint
      ? [
          share("No new lint finding", ({ findings = [] }) => findings.length === 0),
          share(
            "None even without comments that turn a rule off",
            ({ bareFindings = [] }) => bareFindings.length === 0,
          ),
        ]
      : []),
  ]);
}

function timing(results: readonly Result[]): string {
  const items = groupBy(results, ({ task }) => task.packageId).map(([id, group]) => {
    const mean = (step: "plan" | "judge"): string =>
      (sum(group, ({ seconds }) => seconds?.[step]) / group.length).toFixed(2);
    return `${id}: ${mean("plan")} to plan, ${mean("judge")} to judge`;
  });
  return section("Mean seconds per target", items);
}

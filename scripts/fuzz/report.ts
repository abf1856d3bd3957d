import { gistOf, type Outcome } from "./judge";
import type { Result } from "./trial";

const titles: Readonly<Record<Exclude<Outcome, "same">, string>> = {
  refused: "Refused",
  stopped: "Stopped by verification",
  different: "Ran differently",
  broken: "Applied, and no longer compiles",
  crashed: "Crashed",
  invalid: "Faults of the generator",
};
const seedsShown = 8;

export function report(results: readonly Result[]): string {
  const sections = Object.entries(titles).map(([outcome, title]) => reasons(title, only(results, outcome)));
  return [...sections.filter(Boolean), table(results)].join("\n\n");
}

export function groupBy(results: readonly Result[], keyOf: (result: Result) => string): [string, Result[]][] {
  const groups = new Map<string, Result[]>();
  for (const result of results) groups.set(keyOf(result), [...(groups.get(keyOf(result)) ?? []), result]);
  return [...groups].sort(([a], [b]) => a.localeCompare(b));
}

function only(results: readonly Result[], ...outcomes: string[]): Result[] {
  return results.filter(({ outcome }) => outcomes.includes(outcome));
}

function reasons(title: string, results: readonly Result[]): string {
  const kindOf = ({ task, outcome, reason }: Result): string =>
    outcome === "different" ? task.refactoring : `${task.refactoring}: ${gistOf(reason)}`;
  const items = groupBy(results, kindOf).map(([kind, group]) => {
    const seeds = group.slice(0, seedsShown).map(({ task }) => task.seed);
    return `- ${group.length} × ${kind} (seed ${seeds.join(", ")}${group.length > seedsShown ? ", …" : ""})`;
  });
  return items.length === 0 ? "" : `${title}:\n\n${items.join("\n")}`;
}

function table(results: readonly Result[]): string {
  const outcomes = Object.keys(titles);
  const row = ([name, group]: [string, readonly Result[]]): (string | number)[] => {
    const applied = only(group, "same", "different", "broken").length;
    const total = (field: "sitesRewritten" | "sitesLeft"): number =>
      group.reduce((sum, result) => sum + (result[field] ?? 0), 0);
    const counts = outcomes.map((outcome) => only(group, outcome).length);
    const share = ((100 * applied) / group.length).toFixed(1);
    return [
      name,
      group.length,
      `${applied} (${share}%)`,
      ...counts,
      total("sitesRewritten"),
      total("sitesLeft"),
    ];
  };
  const head = ["refactoring", "programs", "applied", ...outcomes, "sites rewritten", "sites left"];
  const rows = [...groupBy(results, ({ task }) => task.refactoring).map(row), row(["all", results])];
  return [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

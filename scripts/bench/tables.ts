// The tables of docs/benchmark.md.
import type { Measurement, Timing } from "./measure";
import { stages } from "./profile";
import { median } from "./statistics";

function table(heads: readonly string[], rows: readonly (readonly string[])[]): string {
  const rule = heads.map((_, index) => (index === 0 ? "---" : "---:"));
  return [heads, rule, ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function seconds(value: number): string {
  return value.toFixed(value < 1 ? 2 : 1);
}

export function summaryTable(measurements: readonly Measurement[]): string {
  const all = ({ timings }: Measurement): Timing[] => [...timings.values()];
  const spread = (values: readonly number[], show = seconds): string =>
    `${show(median(values))}, ${show(Math.max(...values))}`;
  const ratios = (measurement: Measurement, isStatic: boolean): number[] =>
    [...measurement.timings]
      .filter(([id]) => (id === "static-factory") === isStatic)
      .map(([, { cold }]) => cold.seconds / measurement.nativeServerSeconds);
  const within = (values: readonly number[], limit: number): string =>
    `${values.filter((value) => value <= limit).length} of ${values.length}`;
  const rows: Record<string, (measurement: Measurement) => string> = {
    "N, s": ({ nativeServerSeconds }) => seconds(nativeServerSeconds),
    "A, s": ({ tsserver }) => seconds(tsserver.seconds),
    "B, s": ({ script }) => seconds(script.seconds),
    "static-factory, cold / N": (one) => ratios(one, true)[0]?.toFixed(1) ?? "",
    "The others, cold / N: median, worst": (one) => spread(ratios(one, false), (ratio) => ratio.toFixed(1)),
    "The others within 8 N": (one) => within(ratios(one, false), 8),
    "Warm, s: median, worst": (one) => spread(all(one).map(({ warm }) => warm)),
    "After an edit, s: median, worst": (one) => spread(all(one).map(({ edited }) => edited)),
    "Peak MB, cold: median, worst": (one) =>
      spread(
        all(one).map(({ cold }) => cold.megabytes),
        (megabytes) => megabytes.toFixed(0),
      ),
    "Peak MB of B": ({ script }) => script.megabytes.toFixed(0),
  };
  return table(
    ["", ...measurements.map(({ subject }) => subject.id)],
    Object.entries(rows).map(([title, cellOf]) => [title, ...measurements.map(cellOf)]),
  );
}

export function refactoringTable(
  measurements: readonly Measurement[],
  refactorings: readonly string[],
): string {
  const cellOf = (timing?: Timing): string =>
    timing ? [timing.cold.seconds, timing.warm].map(seconds).join(" / ") : "none";
  return table(
    ["cold / warm, s", ...measurements.map(({ subject }) => subject.id)],
    refactorings.map((id) => [id, ...measurements.map(({ timings }) => cellOf(timings.get(id)))]),
  );
}

export function profileTable(measurements: readonly Measurement[]): string {
  const rows = measurements.flatMap(({ subject, profiles, nativeServerSeconds }) =>
    [...profiles].map(([{ job, cold }, { shares, compilerShare, floorShare }]) => [
      `${subject.id}, ${job.refactoring}`,
      ...[...shares, compilerShare].map((share) => (share * 100).toFixed(0)),
      ((floorShare * cold.seconds) / nativeServerSeconds).toFixed(1),
    ]),
  );
  return table(["% of a cold run", ...stages, "in ts-morph's compiler", "floor / N"], rows);
}

/** Empty unless both generated projects were measured. */
export function scalingTable(measurements: readonly Measurement[]): string {
  const [small, large] = [500, 5000].map((size) =>
    measurements.find(({ subject }) => subject.id === `generated-${size}`),
  );
  if (!small || !large) return "";
  const cellsFor = (secondsOf: (timing: Timing) => number): string[] => {
    const factors = [...large.timings].flatMap(([id, timing]) => {
      const base = small.timings.get(id);
      return base ? secondsOf(timing) / secondsOf(base) : [];
    });
    return [median(factors), Math.max(...factors)].map((factor) => factor.toFixed(1));
  };
  return table(
    ["time on 5,000 files / on 500", "median", "worst"],
    [
      ["Cold", ...cellsFor(({ cold }) => cold.seconds)],
      ["Warm", ...cellsFor(({ warm }) => warm)],
    ],
  );
}

import { parseArgs } from "node:util";
import { type Run, runProduct, runScript, runTsserver } from "./cold";
import { editorTimes, plainEditBlock } from "./editor";
import type { HostTimes } from "./in-host";
import type { Block } from "./stopwatch";
import { addLongFile, prepare, type Subject, subjectIds } from "./subjects";
import { lightbulbMilliseconds, warmSeconds } from "./worker";

function percentile(values: readonly number[], share: number): number {
  return [...values].sort((a, b) => a - b)[Math.floor((values.length - 1) * share + 0.5)] ?? NaN;
}

function spreadOf(milliseconds: readonly number[]): string {
  const [median, high] = [0.5, 0.95].map((share) => percentile(milliseconds, share).toFixed(1));
  return `median ${median} ms, 95th percentile ${high} ms`;
}

function medianOf(runs: readonly Run[]): Run {
  const middle = (key: keyof Run): number =>
    percentile(
      runs.map((run) => run[key]),
      0.5,
    );
  return { seconds: middle("seconds"), megabytes: middle("megabytes"), found: middle("found") };
}

async function rowOf(subject: Subject, runs: number): Promise<string[]> {
  const [products, servers, scripts]: [Run[], Run[], Run[]] = [[], [], []];
  // One uncounted run fills the disk cache for all three, and the product's code cache.
  await runProduct(subject);
  for (let run = 0; run < runs; run++) {
    products.push(await runProduct(subject));
    servers.push(await runTsserver(subject));
    scripts.push(await runScript(subject));
  }
  const [product, a, b] = [medianOf(products), medianOf(servers), medianOf(scripts)];
  const warm = percentile(await warmSeconds(subject, runs), 0.5);
  return [
    subject.id,
    `${product.found} (B: ${b.found})`,
    ...[product, a, b].map(({ seconds }) => `${seconds.toFixed(2)} s`),
    ...[a, b].map(({ seconds }) => (product.seconds / seconds).toFixed(2)),
    `${warm.toFixed(2)} s`,
    [product, a, b].map(({ megabytes }) => megabytes.toFixed(0)).join(" / "),
    (product.megabytes / b.megabytes).toFixed(2),
  ];
}

async function printEditorTimes(runs: number): Promise<void> {
  const [all, plainEdits]: [HostTimes[], Block[]] = [[], []];
  for (let run = 0; run < runs; run++) {
    all.push(await editorTimes());
    plainEdits.push(await plainEditBlock());
  }
  const listed = (figures: readonly (number | undefined)[]): string =>
    `${figures.map((figure) => figure?.toFixed(0) ?? "unknown").join(", ")} ms`;
  const each = (figure: (times: HostTimes) => number): string => listed(all.map(figure));
  const blocks = (list: readonly Block[]): string =>
    `${listed(list.map(({ working }) => working))} at work, ${listed(list.map(({ elapsed }) => elapsed))} elapsed`;
  console.log(`Activation: ${each(({ activation }) => activation)}`);
  console.log(
    `Activation, with the editor's preparations: ${each(({ wholeActivation }) => wholeActivation)}`,
  );
  console.log(`Lightbulb, in the provider: ${spreadOf(all.flatMap(({ offers }) => offers))}`);
  console.log(`Lightbulb, through the editor: ${spreadOf(all.flatMap(({ lightbulb }) => lightbulb))}`);
  console.log(`The same without Patternsmith: ${spreadOf(all.flatMap(({ bareTrip }) => bareTrip))}`);
  console.log(`Longest block of the extension host: ${blocks(all.map(({ block }) => block))}`);
  console.log(`The same for a plain edit of those sites: ${blocks(plainEdits)}`);
  console.log(`The refactoring: ${all[0]?.message}`);
}

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: {
      project: { type: "string", default: subjectIds.join() },
      runs: { type: "string", default: "5" },
      editor: { type: "boolean" },
    },
  });
  const runs = Number(values.runs);
  if (!Number.isInteger(runs) || runs < 1) throw new Error("--runs takes a whole number from 1.");
  if (values.editor) return printEditorTimes(runs);
  const subjects = values.project.split(",").map(prepare);
  const heads = [
    "project",
    "sites",
    "cold",
    "A",
    "B",
    "cold/A",
    "cold/B",
    "warm",
    "peak MB: own / A / B",
    "peak/B",
  ];
  const print = (cells: readonly string[]): void => console.log(`| ${cells.join(" | ")} |`);
  print(heads);
  print(heads.map(() => "---"));
  for (const subject of subjects) print(await rowOf(subject, runs));

  const mongodb = subjects.find(({ id }) => id === "mongodb");
  if (!mongodb) return;
  console.log(`\nLightbulb, in the worker: ${spreadOf(await lightbulbMilliseconds(addLongFile(mongodb)))}`);
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});

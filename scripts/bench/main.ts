import { parseArgs } from "node:util";
import { refactorings } from "../../src/refactorings";
import { runProduct } from "./cold";
import { editorTimes, plainEditBlock } from "./editor";
import type { HostTimes } from "./in-host";
import { placeOfClass } from "./jobs";
import { measure, type Measurement } from "./measure";
import { percentile } from "./statistics";
import type { Block } from "./stopwatch";
import { addLongFile, prepare, subjectIds } from "./subjects";
import { profileTable, refactoringTable, scalingTable, summaryTable } from "./tables";
import { lightbulbMilliseconds } from "./worker";

function spreadOf(milliseconds: readonly number[]): string {
  const [median, high] = [0.5, 0.95].map((share) => percentile(milliseconds, share).toFixed(1));
  return `median ${median} ms, 95th percentile ${high} ms`;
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
      refactoring: { type: "string", default: refactorings.map(({ id }) => id).join() },
      runs: { type: "string", default: "1" },
      editor: { type: "boolean" },
    },
  });
  const runs = Number(values.runs);
  if (!Number.isInteger(runs) || runs < 1) throw new Error("--runs takes a whole number from 1.");
  if (values.editor) return printEditorTimes(runs);
  const chosen = values.refactoring.split(",");
  const unknown = chosen.find((name) => !refactorings.some(({ id }) => id === name));
  if (unknown !== undefined) throw new Error(`There is no refactoring "${unknown}".`);
  const subjects = values.project.split(",").map(prepare);
  // One uncounted run leaves the product's code cache.
  for (const subject of subjects.slice(0, 1))
    await runProduct({ refactoring: "factory-class", options: {}, ...placeOfClass(subject) }, subject);
  const measurements: Measurement[] = [];
  try {
    for (const subject of subjects) measurements.push(await measure(subject, chosen, runs));
  } finally {
    // A failure in one project does not cost the minutes spent on the others.
    const tables = [
      summaryTable(measurements),
      refactoringTable(measurements, chosen),
      scalingTable(measurements),
      profileTable(measurements),
    ];
    console.log(tables.filter(Boolean).join("\n\n"));
  }

  const mongodb = subjects.find(({ id }) => id === "mongodb");
  if (!mongodb) return;
  console.log(`\nLightbulb, in the worker: ${spreadOf(await lightbulbMilliseconds(addLongFile(mongodb)))}`);
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { runCli } from "./support/cli";
import { compile } from "./support/compile";
import { makeProject, type TestProject } from "./support/project";
import { runProgram } from "./support/run-program";
import { type Blueprint, blueprints } from "./support/state-machines";

const numRuns = Number(process.env.RUNS ?? 8);
const seed = Number(process.env.SEED ?? 1);

/** For each event, the first of its methods that compiles. */
function soundMethods(project: TestProject, { candidates, build }: Blueprint): (string | undefined)[] {
  const named = candidates.map((own) => own.map((code, index) => code.replace("(", `${index}(`)));
  const { source } = build(named.flat());
  project.write({ "machine.ts": source });
  const faultyLines = compile(project).map((error) => Number(/^machine\.ts:(\d+)/.exec(error)?.[1]));
  const isSound = (code = ""): boolean => {
    const start = source.slice(0, source.indexOf(code)).split("\n").length;
    return !faultyLines.some((line) => line >= start && line < start + code.split("\n").length);
  };
  return candidates.map((own, event) => own.find((_, index) => isSound(named[event]?.[index])));
}

test(
  "generated state machines give the same outputs, errors and JSON with state classes",
  { timeout: numRuns * 10_000 },
  async () => {
    const property = fc.asyncProperty(blueprints, async (blueprint) => {
      using project = makeProject({});
      const methods = soundMethods(project, blueprint).filter((code) => code !== undefined);
      fc.pre(methods.length === blueprint.candidates.length);
      const { source, main } = blueprint.build(methods);
      project.write({ "machine.ts": source, "main.ts": main });
      const before = await runProgram(project);

      const { exitCode, stderr } = runCli("state machine.ts#Machine --field status --write", project.root);
      expect(exitCode, stderr + source).toBe(0);
      const after = project.files().filter((file) => file.startsWith("machine"));
      const change = [source, ...after.map((file) => project.read(file))].join("\n");
      expect(change).toContain("interface MachineState");
      expect(compile(project), change).toEqual([]);
      expect(await runProgram(project), change).toBe(before);
    });
    await fc.assert(property, { numRuns, seed, endOnFailure: true });
  },
);

import { expect } from "vitest";
import { formatSections, type Case, type Files, type Step } from "./case-file";
import { runCli } from "./cli";
import { compile, newErrors } from "./compile";
import { makeProject, type TestProject } from "./project";
import { mainFiles, runProgram } from "./run-program";

/** Checks what must hold for every case, and returns the text of its expected part. */
export async function runCase(parsed: Case): Promise<string> {
  using project = makeProject(parsed.files, parsed);
  const original = project.snapshot();
  const errorsBefore = compile(project);
  if (parsed.hasErrors) expect(errorsBefore, "The case says `! has-errors`, but compiles").not.toEqual([]);
  else expect(errorsBefore, "The input must compile, or the case must say `! has-errors`").toEqual([]);

  const changesFiles = parsed.steps.some(({ exitCode }) => exitCode === 0);
  const outputBefore = changesFiles ? await outputOfMain(project) : "";
  const transcript = parsed.steps.map((step) => runStep(step, project, parsed.cwd)).join("");
  if (!changesFiles) return transcript;

  const changed = changedFiles(project, original);
  const result = `${transcript}${formatSections(changed)}`;
  expect(Object.keys(changed), "Nothing changed").not.toEqual([]);
  expect(Object.keys(project.snapshot()), "A file is gone").toEqual(
    expect.arrayContaining(Object.keys(original)),
  );

  const { after } = parsed;
  if (after) project.write({ [after.path]: after.text });
  expect(newErrors(errorsBefore, compile(project)), `New errors after\n${result}`).toEqual([]);
  expect(await runProgram(project).catch(String), `The program behaves differently after\n${result}`).toBe(
    outputBefore,
  );
  if (!after) return result;

  const output = await runProgram(project, [after.path]);
  expect(output, `${after.path} must print something`).not.toBe("");
  return result + formatSections({ [`output of ${after.path}`]: output });
}

async function outputOfMain(project: TestProject): Promise<string> {
  expect(mainFiles(project), "The case needs a main.ts that prints what the code does").not.toEqual([]);
  const output = await runProgram(project);
  expect(output, "main must print something").not.toBe("");
  return output;
}

function runStep(step: Step, project: TestProject, cwd: string): string {
  const before = project.snapshot();
  const { exitCode, stderr } = runCli([...step.args, "--write"], project.path(cwd));
  const hint = "A case that expects exit code 1 or 2 says `! refused` or `! wrong-call`";
  expect(exitCode, `$ ${step.line}\n${stderr}${hint}`).toBe(step.exitCode);
  if (exitCode !== 0) expect(project.snapshot(), "A refusal must change nothing").toEqual(before);
  return `$ ${step.line}\nexit ${exitCode}\n${stderr.replaceAll(project.root, "<project>")}`;
}

function changedFiles(project: TestProject, original: Files): Files {
  const changed = Object.entries(project.snapshot()).filter(([file, bytes]) => original[file] !== bytes);
  return Object.fromEntries(changed.map(([file]) => [file, project.read(file)]));
}

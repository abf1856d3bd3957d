import type { Plan, Request } from "../../engine/api";
import { Refusal } from "../../engine/errors";
import { absolute, dirname, relative } from "../../engine/project/paths";
import { parseTarget } from "../../engine/project/target-text";
import type { Refactoring } from "../../engine/session/refactoring";
import { Session } from "../../engine/session/session";
import { type ByteChange, byteChanges } from "../byte-changes";
import { type Arguments, type Command, type Environment, exitCodes, type Flags } from "../command";
import { diffBase, unifiedDiff } from "../diff";
import { mermaidOf } from "../mermaid";
import { describePlan, planAsJson, refusalAsJson } from "../report";
import { parseSite, requireSitesAt } from "../skip";
import { recover } from "../writing/recover";
import { writeFiles } from "../writing/write-files";

const commonFlags: Flags = {
  write: { kind: "flag", description: "Change the files. Without it, a unified diff is printed." },
  json: { kind: "flag", description: "Print the outcome as one JSON object." },
  skip: {
    kind: "repeated",
    description: "Leave the site at path:line[:column] as it is. Lines are those before the change.",
  },
  diagram: { kind: "flag", description: "Print a picture of the result as Mermaid, in place of the diff." },
  project: { kind: "file", description: "The tsconfig to use.", default: "the nearest one" },
};

const targetHelp = `A target is path#Name, path#Class.member, path:line[:column], or a range of statements
path:line[:column]-line[:column]. Lines and columns are counted from 1.`;

export function refactoringCommand(refactoring: Refactoring): Command {
  return {
    name: refactoring.id,
    summary: refactoring.summary,
    operands: ["<target>"],
    flags: { ...refactoring.options, ...commonFlags },
    details: targetHelp,
    run(args, environment) {
      try {
        refactor(refactoring, args, environment);
        return exitCodes.done;
      } catch (error) {
        if (error instanceof Refusal && args.values.json)
          environment.stdout.write(refusalAsJson(error, environment.cwd));
        throw error;
      }
    },
  };
}

function refactor(refactoring: Refactoring, args: Arguments, environment: Environment): void {
  const { cwd, stdout, stderr } = environment;
  const { write, json } = args.values;
  const request = requestOf(args, cwd);
  for (const folder of [dirname(request.file), cwd]) {
    for (const message of recover(folder, cwd)) stderr.write(`${message}\n`);
  }
  const session = environment.session ?? new Session();
  const plan = makePlan(refactoring, request, session, environment);
  requireSitesAt(request, plan, session);
  const [picture] = args.values.diagram ? session.pictures(refactoring, request, plan) : [];
  const diagram = picture && mermaidOf(picture);
  const changes = byteChanges(plan);
  if (write) writeFiles(changes);
  const status = write ? "applied" : "planned";
  if (json) stdout.write(planAsJson(plan, status, cwd, diagram));
  else if (diagram) stdout.write(diagram);
  else if (!write) printDiff(changes, environment);
  stderr.write(describePlan(plan, status, cwd));
}

function requestOf({ operands: [target = ""], values }: Arguments, cwd: string): Request {
  const given = Object.entries(values).filter(([name]) => !Object.hasOwn(commonFlags, name));
  return {
    ...parseTarget(target, cwd),
    options: Object.assign(Object.create(null) as object, Object.fromEntries(given)),
    cwd,
    skip: typeof values.skip === "object" ? values.skip.map((text) => parseSite(text, cwd)) : undefined,
    tsconfig: typeof values.project === "string" ? absolute(cwd, values.project) : undefined,
  };
}

function makePlan(
  refactoring: Refactoring,
  request: Request,
  session: Session,
  { onProgress }: Environment,
): Plan {
  try {
    return session.plan(refactoring, request, onProgress);
  } finally {
    onProgress?.("");
  }
}

function printDiff(changes: readonly ByteChange[], { cwd, stdout, stderr }: Environment): void {
  const base = diffBase(changes, cwd);
  stdout.write(unifiedDiff(changes, base));
  if (base !== cwd)
    stderr.write(`Some files lie outside this folder: apply the diff from ${relative(cwd, base)}\n`);
}

// The entry point of a worker process: the only part of the extension that loads the compiler.
import type { Obstacle, Request } from "../../engine/api";
import { UsageError } from "../../engine/errors";
import { alternativesTo } from "../../engine/session/alternatives";
import { offeredRefactorings, parseAlone } from "../../engine/session/offers";
import type { Refactoring } from "../../engine/session/refactoring";
import { Session } from "../../engine/session/session";
import { linesAt } from "../../engine/session/sites";
import { hintsInFile } from "../../hints/file-rules";
import { scan } from "../../hints/scan";
import { refactorings } from "../../refactorings";
import { type Call, type Operations, type Reply, toFailure } from "./protocol";

const session = new Session();

const operations: Operations = {
  offers: (path, text, offset, end) =>
    offeredRefactorings(refactorings, path, text, offset, end).map(({ id }) => id),
  hints: (path, text, settings) => hintsInFile(parseAlone(path, text), settings),
  scan: (request) => scan(session, request, reportProgress),
  obstacles: (request) =>
    Object.fromEntries(refactorings.map((refactoring) => [refactoring.id, obstacleTo(refactoring, request)])),
  nextPrompt: (id, request, asked) => session.nextPrompt(refactoringOf(id), request, asked),
  validate: (id, request, option) => session.validate(refactoringOf(id), request, option),
  plan: (id, request) => session.plan(refactoringOf(id), request, reportProgress),
  fields: (id, request) => session.fields(refactoringOf(id), request),
  illustrate: (id, request, plan) => ({
    pictures: session.pictures(refactoringOf(id), request, plan),
    siteCode: linesAt(session.projectOf(request), plan?.sites ?? []),
  }),
  alternatives: (id, request, instead) =>
    alternativesTo(refactoringOf(id), refactorings, session, request, instead).map((other) => other.id),
};

function refactoringOf(id: string): Refactoring {
  const found = refactorings.find((refactoring) => refactoring.id === id);
  if (!found) throw new UsageError(`There is no refactoring "${id}".`);
  return found;
}

/** A fault in one refactoring goes to the log, and does not cost the user the list of all. */
function obstacleTo(refactoring: Refactoring, request: Request): Obstacle | undefined {
  try {
    return session.obstacle(refactoring, request);
  } catch (error) {
    console.error(error);
    return { reason: "Checking it failed. The Patternsmith output channel has the cause.", stage: "plan" };
  }
}

function reportProgress(message: string): void {
  reply({ type: "progress", message });
}

function reply(message: Reply): void {
  process.send?.(message);
}

process.on("message", ({ operation, args }: Call) => {
  try {
    reply({ type: "result", value: Reflect.apply(operations[operation], undefined, args) });
  } catch (error) {
    reply({ type: "failure", failure: toFailure(error) });
  }
});
process.on("disconnect", () => process.exit());

import { ejectTemplate, templateParts, templatesHome } from "../../engine/codegen/templates/eject";
import { UsageError } from "../../engine/errors";
import { relative } from "../../engine/project/paths";
import { refactorings } from "../../refactorings";
import { type Command, exitCodes } from "../command";
import { didYouMean } from "../suggest";

export const eject: Command = {
  name: "eject",
  summary: "Copies built-in templates into .patternsmith/templates/, where you can edit them.",
  operands: ["<refactoring>", "[part]"],
  flags: {},
  details: "Without a part, all of the refactoring's templates are copied. A copy that exists is kept.",
  run({ operands: [refactoring = "", part] }, { cwd, stderr }) {
    const home = templatesHome(cwd);
    for (const name of chosenParts(refactoring, part)) {
      const { path, created } = ejectTemplate(home, refactoring, name);
      stderr.write(`${created ? "Created" : "Kept your"} ${relative(cwd, path)}\n`);
    }
    return exitCodes.done;
  },
};

function chosenParts(refactoring: string, part: string | undefined): string[] {
  const ids = refactorings.map(({ id }) => id);
  if (!ids.includes(refactoring)) {
    throw new UsageError(`There is no refactoring "${refactoring}".${didYouMean(refactoring, ids)}`);
  }
  const parts = templateParts(refactoring);
  if (parts.length === 0) throw new UsageError(`${refactoring} has no templates of its own.`);
  if (part === undefined) return parts;
  if (parts.includes(part)) return [part];
  throw new UsageError(`${refactoring} has no template "${part}". It has: ${parts.join(", ")}.`);
}

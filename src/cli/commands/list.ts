import { kebabCase } from "change-case";
import type { Refactoring } from "../../engine/session/refactoring";
import { refactorings } from "../../refactorings";
import { type Command, exitCodes } from "../command";
import { toJson } from "../report";
import { type Row, table } from "../table";

export const list: Command = {
  name: "list",
  summary: "Lists the refactorings.",
  operands: [],
  flags: { json: { kind: "flag", description: "Print them as one JSON object, with their options." } },
  run({ values }, { stdout }) {
    const rows = refactorings.map(({ id, summary }): Row => [id, summary]);
    stdout.write(values.json ? toJson({ refactorings: refactorings.map(describe) }) : `${table(rows, "")}\n`);
    return exitCodes.done;
  },
};

function describe({ id, title, summary, options }: Refactoring): object {
  return {
    id,
    title,
    summary,
    options: Object.entries(options).map(([name, option]) => ({
      name,
      flag: `--${kebabCase(name)}`,
      kind: option.kind,
      description: option.description,
      choices: option.choices?.map(({ value }) => value),
      default: option.default,
    })),
  };
}

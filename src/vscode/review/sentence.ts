import type { Plan } from "../../engine/api";
import type { Box, Picture } from "../../engine/pictures";
import { count } from "../../engine/session/summary";

const mostNamed = 3;

/** "Adds `MailerFactory`, and rewrites 2 sites in 2 files." */
export function sentenceOf(plan: Plan, pictures: readonly Picture[]): string {
  const diagram = pictures.find((picture) => picture.kind === "classes");
  const boxes = diagram?.boxes ?? [];
  const rewritten = plan.sites.filter(({ status }) => status === "optional" || status === "required");
  const files = new Set(rewritten.map(({ path }) => path));
  const left = plan.sites.length - rewritten.length;
  const [added, removed] = [boxes.filter(isNew), boxes.filter(({ change }) => change === "removed")];
  const grown = added.length > 0 ? undefined : boxes.find(({ members }) => members.some(isNamedAndNew));
  const clauses = [
    added.length > 0 && `adds ${namesOf(added.toSorted((a, b) => rankOf(a) - rankOf(b)))}`,
    grown && `adds ${namesOf(grown.members.filter(isNamedAndNew))} to \`${grown.name}\``,
    removed.length > 0 && `removes ${namesOf(removed)}`,
    rewritten.length > 0
      ? `rewrites ${count(rewritten.length, "site")} in ${count(files.size, "file")}`
      : `changes ${count(plan.files.length, "file")}`,
    left > 0 && `leaves ${count(left, "site")} as ${left === 1 ? "it is" : "they are"}`,
  ].filter((clause) => typeof clause === "string");
  const last = clauses.pop();
  return `This ${clauses.length > 0 ? `${clauses.join(", ")}, and ` : ""}${last}.`;
}

function isNew({ change }: Pick<Box, "change">): boolean {
  return change === "new";
}

function isNamedAndNew(member: Box["members"][number]): boolean {
  return isNew(member) && member.name !== "" && member.visibility !== "private";
}

/** Types that only serve the others are named last. */
function rankOf({ kind }: Box): number {
  return Number(kind === "type" || kind === "enum" || kind === "table");
}

function namesOf(named: readonly { readonly name: string }[]): string {
  const names = named.map(({ name }) => `\`${name}\``);
  const shown = names.length > mostNamed ? [...names.slice(0, mostNamed - 1), "more"] : names;
  const last = shown.pop();
  return shown.length > 0 ? `${shown.join(", ")} and ${last}` : (last ?? "");
}

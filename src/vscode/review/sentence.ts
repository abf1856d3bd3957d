import type { Plan } from "../../engine/api";
import type { Box, Change, ClassDiagram, Picture } from "../../engine/pictures";
import { count } from "../../engine/session/summary";

const mostNamed = 3;

/** "This adds `MailerFactory`, and rewrites 2 sites in 2 files." */
export function sentenceOf(plan: Plan, pictures: readonly Picture[]): string {
  const diagram = pictures.find((picture) => picture.kind === "classes");
  const rewritten = plan.sites.filter(({ status }) => status === "optional" || status === "required");
  const files = new Set(rewritten.map(({ path }) => path));
  const left = plan.sites.length - rewritten.length;
  const clauses = diagram ? designClauses(diagram, rewritten.length > 0) : [];
  if (rewritten.length > 0)
    clauses.push(`rewrites ${count(rewritten.length, "site")} in ${count(files.size, "file")}`);
  if (clauses.length === 0) clauses.push(`changes ${count(plan.files.length, "file")}`);
  if (left > 0) clauses.push(`leaves ${count(left, "site")} as ${left === 1 ? "it is" : "they are"}`);
  const last = clauses.pop();
  return `This ${clauses.length > 0 ? `${clauses.join(", ")}, and ` : ""}${last}.`;
}

function designClauses(diagram: ClassDiagram, hasSites: boolean): string[] {
  const boxesThatAre = (change: Change): Box[] => diagram.boxes.filter((box) => box.change === change);
  const [added, removed, changed] = [boxesThatAre("new"), boxesThatAre("removed"), boxesThatAre("changed")];
  const clauses = [
    ...(added.length > 0
      ? [`adds ${namesOf(added.sort((a, b) => rankOf(diagram, a) - rankOf(diagram, b)))}`]
      : []),
    ...(removed.length > 0 ? [`removes ${namesOf(removed)}`] : []),
  ];
  const ofMembers = (verb: string, change: Change, preposition: string): string[] =>
    changed.flatMap(({ name, members }) => {
      const named = members.filter(
        (member) =>
          member.change === change &&
          member.visibility !== "private" &&
          !["", "constructor"].includes(member.name),
      );
      return named.length > 0 ? `${verb} ${namesOf(named)} ${preposition} \`${name}\`` : [];
    });
  const [ofOneType] = [...ofMembers("adds", "new", "to"), ...ofMembers("removes", "removed", "from")];
  if (clauses.length === 0 && ofOneType) return [ofOneType];
  return hasSites || changed.length === 0 ? clauses : [...clauses, `changes ${namesOf(changed)}`];
}

/** Supertypes are named first, and what only serves the others last. */
function rankOf({ boxes, relations }: ClassDiagram, box: Box): number {
  const isSupertype = relations.some(
    ({ to, kind }) => boxes[to] === box && (kind === "extends" || kind === "implements"),
  );
  return isSupertype ? 0 : box.kind === "class" || box.kind === "function" ? 1 : 2;
}

function namesOf(named: readonly { readonly name: string }[]): string {
  const names = named.map(({ name }) => `\`${name}\``);
  const shown =
    names.length > mostNamed
      ? [...names.slice(0, mostNamed - 1), `${names.length - mostNamed + 1} more`]
      : names;
  const last = shown.pop();
  return shown.length > 0 ? `${shown.join(", ")} and ${last}` : (last ?? "");
}

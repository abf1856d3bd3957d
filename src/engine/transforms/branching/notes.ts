// What the user should know about the cases, beyond the diff.
import type { Draft } from "../../codegen/edits/draft";
import type { Family } from "./family";
import type { Layout } from "./layout";
import type { Method } from "./methods";
import { isInLoop } from "./region";

/** V8 inlines a call on up to this many classes. */
const mostInlinedClasses = 4;

export function addNotes(
  draft: Draft,
  family: Family,
  methods: readonly Method[],
  style: Layout["style"],
): void {
  const { id, operations, fallback, rejection, cases } = family;
  const isBoolean = cases.every(({ values }) => values.every(({ value }) => typeof value === "boolean"));
  if (!fallback && !rejection && !isBoolean)
    draft.note(
      `A value that the type of \`${operations[0]?.subject.key}\` rules out now fails at the lookup. \`--unknown keep\` gives it a case.`,
    );
  if (id === "strategy" && methods.length === 1 && methods[0]?.onlyPicksValues)
    draft.note("These branches only pick values, for which lookup-table writes less.");
  for (const method of methods.filter(({ allocatesInLoop }) => allocatesInLoop))
    draft.note(
      `\`${method.name}\` hands back a new object in each round of the loop, as its branches set several locals. If the loop is hot, keep those locals in one object.`,
    );
  if (
    style === "class" &&
    cases.length > mostInlinedClasses &&
    operations.some(({ region }) => isInLoop(region))
  )
    draft.note("If the loop is hot, `--style object` is faster.");
}

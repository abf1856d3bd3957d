import { ts } from "ts-morph";
import type { Draft } from "../../codegen/edits/draft";
import { addMembers } from "../../codegen/edits/members";
import { insertBefore } from "../../codegen/edits/statements";
import type { ClassNode } from "../../semantics/hierarchy";
import { startsLine } from "../../syntax/code";
import type { Storage } from "./storage";
import { topStatementOf } from "./support-class";

/** Adds the fields, or the tables that stand in for them, and at the end of the class the methods. */
export function addStateAndMethods(
  draft: Draft,
  target: ClassNode,
  storage: Storage,
  state: string,
  methods: string,
): void {
  const file = target.getSourceFile();
  const [first] = target.members;
  const last = target.members.at(-1);
  const isSpreadOut = first !== undefined && startsLine(file, first.getStart());
  // A field with a comment starts a paragraph.
  const isAmongFields =
    isSpreadOut && ts.isPropertyDeclaration(first) && first.getFullText().trim() === first.getText();
  if (storage !== "field") insertBefore(draft, topStatementOf(target), state, { blankLine: true });
  // First of all, as the initialiser of another field may already need it.
  else if (isSpreadOut) insertBefore(draft, first, state, { blankLine: !isAmongFields });
  draft.highlights.length = 0;
  addMembers(draft, target, storage === "field" && !isSpreadOut ? `${state}\n\n${methods}` : methods, last);
}

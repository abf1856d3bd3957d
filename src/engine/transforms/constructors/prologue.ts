import type { Draft } from "../../codegen/edits/draft";
import { blockOf, insertAfter, insertBefore, styled } from "../../codegen/edits/statements";
import { codeOf, startsLine } from "../../syntax/code";
import { type Constructor, superCallAt } from "./fields";

/** Puts statements first in a constructor's body, or behind its call of `super`. */
export function startBodyWith(draft: Draft, { body }: Constructor, statements: readonly string[]): void {
  const code = statements.map((statement) => styled(draft, statement, body)).join("\n");
  if (!code) return;
  const [first] = body.statements;
  const call = body.statements.find(superCallAt);
  const file = body.getSourceFile();
  if (call) insertAfter(draft, call, code);
  else if (first && startsLine(file, first.getStart())) insertBefore(draft, first, code);
  else if (first) draft.insert(file, first.getStart(), `${statements.join(" ")} `);
  else {
    const comments = codeOf({ file, start: body.getStart() + 1, end: body.end - 1 }).trim();
    draft.replace(body, blockOf(draft, [comments, code].filter(Boolean).join("\n"), body));
  }
}

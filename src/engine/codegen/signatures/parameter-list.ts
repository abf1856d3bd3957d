import type { ts } from "ts-morph";
import { indentAll, spanOf } from "../../syntax/code";
import type { Draft } from "../edits/draft";

/** Whether each parameter stands on a line of its own. */
export function isListBroken({ parameters }: ts.SignatureDeclaration): boolean {
  const [first] = parameters;
  return !!first && first.getSourceFile().text.slice(parameters.pos, spanOf(first).start).includes("\n");
}

/** What stands between the parentheses: on one line, or with each parameter on its own. */
export function parameterList(draft: Draft, items: readonly string[], at: ts.Node, isBroken = false): string {
  if (!isBroken && !items.some((item) => /^\/[/*].*\n/s.test(item))) return items.join(", ");
  const comma = items.at(-1)?.startsWith("...") ? "" : ",";
  return `\n${indentAll(items.join(",\n") + comma, draft.styleAt(at).indent)}\n`;
}

import { ts } from "ts-morph";
import type { Draft } from "../../codegen/edits/draft";
import { styled } from "../../codegen/edits/statements";
import { indentOf } from "../../syntax/code";
import { spanWithComments } from "../../syntax/comments";
import { replacedSpanOf } from "../extract-function/fragment";
import { hasWord } from "../extract-function/types";
import type { Operation } from "./case-body";
import type { Method } from "./methods";
import { groupedByLookup, leadingStatementOf } from "./shared-lookup";

/**
 * Puts the calls in the place of the branches. Where one lookup serves several, a local holds its result, under the
 * first of `names` that the function leaves free.
 */
export function delegate(
  draft: Draft,
  methods: readonly Method[],
  names: readonly string[],
  lookUp: (operation: Operation) => string,
): void {
  const takenNames = new Map(methods.map(({ operation }) => [operation.subject.owner, new Set<string>()]));
  const lookups = new Set<string>();
  const isOnlyFunction =
    new Set(methods.map(({ operation }) => operation.subject.owner)).size === 1 &&
    draft.constraints.declined.size === 0;
  for (const group of groupedByLookup(
    draft.project,
    methods.map(({ operation }) => operation),
  )) {
    const [first] = group;
    const statement = group.length > 1 ? leadingStatementOf(first) : undefined;
    const scope = ts.findAncestor(statement, ts.isFunctionLike)?.getText() ?? "";
    const isUsedAbove = (name: string): boolean => lookups.has(`${scope} ${name}`);
    const local = statement && names.find((name) => !hasWord(scope, name) && !isUsedAbove(name));
    if (statement && local) {
      lookups.add(`${scope} ${local}`);
      const start = Math.min(replacedSpanOf(first.region.fragment).start, spanWithComments(statement).start);
      const file = statement.getSourceFile();
      const declaration = styled(draft, `const ${local} = ${lookUp(first)};`, statement);
      draft.splice(file, start, start, `${declaration}\n${indentOf(statement)}`);
    }
    for (const method of methods.filter(({ operation }) => group.includes(operation))) {
      method.delegate(
        local ?? lookUp(method.operation),
        takenNames.get(method.operation.subject.owner) ?? new Set(),
      );
      const { read } = method.operation.subject.tests[0];
      if (isOnlyFunction) draft.rewrittenSites.push(read);
      else draft.countOptional(read);
    }
  }
}

import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import type { Draft } from "../../codegen/edits/draft";
import { listAdditions } from "../../codegen/edits/lists";
import { copyCode } from "../../codegen/printing/copy-code";
import { spanWithComments } from "../../syntax/comments";
import { contains, hasModifier, isInJavaScript, nameText } from "../../syntax/nodes";
import type { Case } from "./family";
import { callsOf, type Helper } from "./helpers";
import type { Parameter } from "./member-types";
import type { MemberUse } from "./member-uses";
import type { Surroundings } from "./methods";

/** Helpers on their way to being private methods of the one class that calls them. */
export class MovedHelpers {
  /** Each callee, such as `this.escape`, with what it calls. */
  readonly calls = new Map<ts.Node, Helper>();
  private readonly names = new Map<Helper, string>();

  constructor(
    private readonly draft: Draft,
    private readonly owners: ReadonlyMap<Helper, Case>,
    claimName: (preferred: string) => string,
  ) {
    for (const helper of owners.keys()) {
      const name = nameText(helper) ?? "helper";
      this.names.set(helper, claimName(isInJavaScript(helper) ? name.replace(/^#?/, "#") : name));
      for (const call of callsOf(draft.project, helper)) this.calls.set(call, helper);
    }
  }

  /** The nodes that need the context: the reaches, and the calls of helpers that hold one. */
  needing(memberUses: readonly MemberUse[]): ts.Node[] {
    const nodes = new Set(memberUses.map(({ node }) => node));
    for (const node of nodes) {
      for (const [call, helper] of this.calls) if (contains(helper, node)) nodes.add(call);
    }
    return [...nodes];
  }

  edits(context: Parameter): TextEdit[] {
    return [...this.calls].flatMap(([callee, helper]) => {
      const { arguments: given } = callee.parent as ts.CallExpression;
      return [
        { start: callee.getStart(), end: callee.end, text: `this.${this.names.get(helper)}` },
        ...(context.uses.includes(callee) ? firstInList(helper, given, context.name) : []),
      ];
    });
  }

  codeFor(current: Case, { destination, edits, movingAlong }: Surroundings, context: Parameter): string[] {
    return [...this.names]
      .filter(([helper]) => this.owners.get(helper) === current)
      .map(([helper, name]) => {
        const modifiers = [
          name.startsWith("#") ? "" : "private ",
          hasModifier(helper, ts.SyntaxKind.AsyncKeyword) ? "async " : "",
          helper.asteriskToken ? "*" : "",
        ];
        const declared =
          context.type && !isInJavaScript(helper) ? `${context.name}: ${context.type}` : context.name;
        const changes = [
          {
            start: helper.getStart(),
            end: helper.name?.end ?? helper.getStart(),
            text: modifiers.join("") + name,
          },
          ...(context.uses.some((use) => contains(helper, use))
            ? firstInList(helper, helper.parameters, declared)
            : []),
          ...edits.filter(({ start, end }) => helper.pos <= start && end <= helper.end),
        ];
        return copyCode(this.draft, spanWithComments(helper), destination, changes, movingAlong);
      });
  }
}

function firstInList(near: ts.Node, list: ts.NodeArray<ts.Node>, item: string): TextEdit[] {
  return listAdditions(near.getSourceFile(), list, [item], 0).map((edit) => ({
    ...edit,
    text: edit.text.replace(/\n\s*/, " "),
  }));
}

// A call whose factory is no forwarder, but comes to one `new` for this key or through this instance.
import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { listRemoval } from "../../engine/codegen/edits/lists";
import { refer } from "../../engine/codegen/imports/refer";
import type { Constant } from "../../engine/patterns/branching/constants";
import { constructionBy } from "../../engine/patterns/factories/factories";
import { forwarderAt } from "../../engine/patterns/factories/forwarder";
import type { Trace } from "../../engine/patterns/factories/trace";
import type { Project } from "../../engine/project/project";
import { constructorAccessOf } from "../../engine/semantics/access";
import { type Cursor, nodeAtCursor } from "../../engine/semantics/cursor";
import { declarationAt, subjectName } from "../../engine/semantics/symbols";
import { refuse } from "../../engine/syntax/nodes";

export interface TracedCall extends Trace {
  readonly call: ts.CallExpression;
  readonly key?: Constant;
}

export function tracedCallAt(cursor: Cursor, project: Project): TracedCall | undefined {
  const isTraced = (node: ts.Node): node is ts.CallExpression =>
    ts.isCallExpression(node) &&
    !forwarderAt(declarationAt(project, node.expression) ?? node) &&
    !!constructionBy(project, node);
  const call = nodeAtCursor(cursor, isTraced);
  const trace = call && constructionBy(project, call);
  return trace && { ...trace, call };
}

/** The factory stays, for its other keys and callers. */
export function inlineTracedCall(draft: Draft, { call, key, instance }: TracedCall): void {
  const { product, isShared } = instance;
  const name = `\`${subjectName(product)}\``;
  if (isShared)
    refuse(call, `The factory hands out one ${name} to all its callers, and \`new\` would make another.`);
  if (constructorAccessOf(draft.project, product) !== "public")
    refuse(call, `The constructor of ${name} is not public.`);
  const [first] = call.arguments;
  draft.apply(call.getSourceFile(), [
    { start: call.getStart(), end: call.expression.end, text: `new ${refer(draft, product, call)}` },
    ...(key && first ? [listRemoval(call.arguments, first)] : []),
  ]);
  draft.rewrittenSites.push(call);
}

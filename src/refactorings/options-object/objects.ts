// The object literals that callers pass.
import type { ts } from "ts-morph";
import type { TextEdit } from "../../engine/api";
import type { Draft } from "../../engine/codegen/edits/draft";
import type { NestedEdits } from "../../engine/codegen/edits/nested-edits";
import { blockOf } from "../../engine/codegen/edits/statements";
import { codeOf } from "../../engine/syntax/code";
import { freeName } from "../../engine/syntax/names";
import { substitution } from "../../engine/syntax/operands";
import { namedArgumentsOf, needsLines } from "../../engine/transforms/named-arguments/arguments";
import { type Comments, withComments } from "../../engine/transforms/named-arguments/list-comments";
import type { NamedParameter, Site } from "../../engine/transforms/named-arguments/parameters";
import type { Callback } from "./callers";

/** Of a literal or a pattern. Without code, only its comments are written. */
export interface Property extends Comments {
  readonly code: string | undefined;
}

export function objectOf(
  draft: Draft,
  properties: readonly Property[],
  isBroken: boolean,
  at: ts.Node,
): string {
  const hasComments = properties.some(({ above, behind }) => above.length + behind.length > 0);
  if (properties.length === 0) return "{}";
  if (!isBroken && !hasComments) return `{ ${properties.map(({ code }) => code).join(", ")} }`;
  const last = properties.findLast(({ code }) => code);
  const lines = properties.flatMap((property) => {
    const comma = property !== last || draft.styleAt(at).trailingCommas ? "," : "";
    return withComments(property.code && property.code + comma, property);
  });
  return blockOf(draft, lines.join("\n"), at);
}

export function passOptions(
  draft: Draft,
  site: Site,
  parameters: readonly NamedParameter[],
  nested: NestedEdits,
): TextEdit[] {
  const { node, values } = site;
  const named = namedArgumentsOf(draft.project, site, parameters, nested);
  const properties = named.map(({ parameter, code, ...comments }) => ({
    ...comments,
    code: code === undefined ? code : propertyOf(parameter, code),
  }));
  const isNeeded = named.length > 0 || parameters.some(({ isOptional }) => !isOptional);
  const object = isNeeded ? objectOf(draft, properties, needsLines(site, named), node) : "";
  if (!node.arguments) return object ? [{ start: node.end, end: node.end, text: `(${object})` }] : [];
  const receiver = values.length < node.arguments.length ? node.arguments[0] : undefined;
  const text = receiver && object ? `, ${object}` : object;
  // An empty list may hold a comment.
  const start = values.length === 0 && !receiver ? node.end - 1 : (receiver?.end ?? node.arguments.pos);
  return [{ start, end: node.end - 1, text }];
}

/** `items.map(format)` becomes `items.map((item, index) => format({ item, index }))`. */
export function adaptCallback({ node, arity }: Callback, parameters: readonly NamedParameter[]): TextEdit {
  const callee = codeOf(node);
  const passed = parameters.slice(0, arity).map((parameter) => ({
    parameter,
    local:
      (parameter.isRest ? "..." : "") +
      freeName([parameter.key, `${parameter.key}Value`], (name) => callee.split(".")[0] === name),
  }));
  const properties = passed.map(({ parameter, local }) => propertyOf(parameter, local));
  const object = passed.length > 0 ? `{ ${properties.join(", ")} }` : "";
  return substitution(
    node,
    `(${passed.map(({ local }) => local).join(", ")}) => ${callee}(${object})`,
    false,
  );
}

function propertyOf({ key, isRest }: NamedParameter, code: string): string {
  return isRest ? `${key}: [${code}]` : code === key ? key : `${key}: ${code}`;
}

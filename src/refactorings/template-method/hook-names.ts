import { camelCase } from "change-case";
import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import { memberClash } from "../../engine/semantics/member-names";
import { attachedComments } from "../../engine/syntax/comments";
import { freeName, isMemberName, upperFirst } from "../../engine/syntax/names";
import { descendants, nameText, unwrap } from "../../engine/syntax/nodes";
import type { Extraction } from "../../engine/transforms/extract-function/extraction";
import type { Method, Methods } from "./siblings";

/** Names from what the steps produce, from a short comment above them, or from their place in the method. */
export function hookNamesFor(project: Project, methods: Methods, hooks: readonly Extraction[]): string[] {
  const names: string[] = [];
  const isTaken = (name: string): boolean =>
    names.includes(name) || methods.some(({ parent }) => memberClash(project, parent, name, "instance"));
  for (const hook of hooks)
    names.push(freeName(preferredNamesFor(hook, methods[0], hooks.length).filter(isMemberName), isTaken));
  return names;
}

function preferredNamesFor(
  { fragments, outputs, exits, isTailCall, isAsync, finalAwaits }: Extraction,
  method: Method,
  count: number,
): string[] {
  const methodName = upperFirst((nameText(method) ?? "run").replace(/^[#_]+/, ""));
  const runs = fragments.map(({ code }) => code).filter((run) => run.length > 0);
  const [{ parent: block, start, end }] = fragments;
  const agreed = (read: (run: readonly ts.Node[]) => string | undefined): string[] => {
    const [first, another] = new Set(runs.map(read));
    return first && !another ? [first] : [];
  };
  const [output] = outputs;
  const value = (output?.declarations.find(Boolean) as ts.VariableDeclaration | undefined)?.initializer;
  const isText = !!value && (ts.isStringLiteralLike(value) || ts.isTemplateExpression(value));
  const isChanged =
    !!output &&
    !fragments.some(({ code }, index) =>
      code.some((node) => node.pos <= (output.declarations[index]?.pos ?? -1)),
    );
  const verb = isChanged
    ? "compute"
    : value && ts.isNewExpression(unwrap(value))
      ? "create"
      : isText
        ? "build"
        : isAsync || finalAwaits
          ? "load"
          : "get";
  const isInBody = block === method.body;
  const holder = block.parent;
  return [
    ...agreed(commentAbove),
    ...(output && outputs.length <= 2
      ? [verb + outputs.map(({ name }) => upperFirst(name)).join("And")]
      : []),
    ...(outputs.length > 2 ? [`prepare${methodName}`] : []),
    ...(holder && ts.isCatchClause(holder) ? [`on${methodName}Error`] : []),
    ...(holder && ts.isTryStatement(holder) && holder.finallyBlock === block ? [`cleanUp${methodName}`] : []),
    ...(count > 1 ? agreed(lastCallIn) : []).map((name) => `do${upperFirst(name)}`),
    ...(exits.length > 0 ? [`check${methodName}`] : []),
    ...(count > 1 && isInBody && start === method.body.statements.pos ? [`before${methodName}`] : []),
    ...(count > 1 && isInBody && end >= method.body.statements.end
      ? [`${isTailCall ? "finish" : "after"}${methodName}`]
      : []),
    `do${methodName}`,
  ];
}

/** `// Open the connection` gives `openConnection`. */
function commentAbove([first]: readonly ts.Node[]): string | undefined {
  const [comment, another] = first ? attachedComments(first) : [];
  const text =
    comment && !another ? first?.getSourceFile().text.slice(comment.pos + 2, comment.end) : undefined;
  const words = text?.replace(/^\s*(step\s*)?\d+[.:)]|\b(the|an?)\b|\.\s*$/gi, "").trim();
  return words && /^[a-z]+( +[a-z]+){0,2}$/i.test(words) ? camelCase(words) : undefined;
}

function lastCallIn(run: readonly ts.Node[]): string | undefined {
  const [call] = run.slice(-1).flatMap((last) => descendants(last, ts.isCallExpression));
  const name = call && ts.isPropertyAccessExpression(call.expression) ? call.expression.name.text : undefined;
  return name && !/^(#.*|log|push|info|warn|add|set|get|map|join)$/.test(name) ? name : undefined;
}

import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import type { Project } from "../../engine/project/project";
import { calledName } from "../../engine/semantics/built-ins";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { upperFirst } from "../../engine/syntax/names";
import { descendants, isInJavaScript } from "../../engine/syntax/nodes";
import {
  existingSupportClass,
  provideSupportClass,
  type SupportClass,
} from "../../engine/transforms/members/support-class";

export type Delivery = "sync" | "async";

export const anyEmitter: SupportClass = {
  names: ["Emitter", "TypedEmitter"],
  members: ["subscribe", "emit", "reportError"],
  template: "publisher/emitter",
};

/** An emitter delivers in one way. A project's first has the plain name, and one for the other way says which. */
export function emitterFor(project: Project, near: ts.Node, delivery: Delivery): SupportClass {
  const isSecond = existingSupportClass(project, anyEmitter, near) !== undefined;
  const prefix = upperFirst(delivery);
  return {
    ...anyEmitter,
    names: isSecond ? [`${prefix}Emitter`, `Typed${prefix}Emitter`] : anyEmitter.names,
    fits: (node) => takesDelivery(node.getText()) || defers(node) === (delivery === "async"),
  };
}

/** The emitter's name in the class, and the argument of its constructor. */
export function provideEmitter(
  draft: Draft,
  target: ClassNode,
  delivery: Delivery,
  path: string,
): { emitter: string; delivery: string } {
  const { project } = draft;
  const isAsync = delivery === "async";
  const lacks = (name: string): boolean =>
    !isInJavaScript(target) && !project.checker.resolveName(name, undefined, ts.SymbolFlags.Value, false);
  const support = emitterFor(project, target, delivery);
  const { name, code } = provideSupportClass(draft, support, path, target, {
    isAsync,
    declaresConsole: lacks("console"),

    declaresTimer: lacks("setTimeout"),
  });
  return { emitter: name, delivery: isAsync && takesDelivery(code) ? '"async"' : "" };
}

/** One that serves both ways, as a user's own template or class may. */
function takesDelivery(code: string): boolean {
  return /\bconstructor\([^)]*\bdelivery\b/.test(code);
}

function defers(emitter: ts.Node): boolean {
  return descendants(emitter, ts.isCallExpression).some((call) =>
    /^(setTimeout|setImmediate|queueMicrotask)$/.test(calledName(call)),
  );
}

// The options of the refactorings that put a static method in front of a constructor.
import type { ClassNode } from "../semantics/hierarchy";
import { freeStaticName, requireFreeMemberName } from "../semantics/member-names";
import { isInJavaScript } from "../syntax/nodes";
import {
  type ConstructorAccess,
  constructorAccessChoices,
} from "../transforms/constructors/narrow-constructor";
import type { OptionSpec } from "./options";

export function staticMethodOption<Target, Options>(
  classOf: (target: Target) => ClassNode,
): OptionSpec<Target, Options, string> {
  return {
    kind: "text",
    title: "Method name",
    description: "The name of the static method.",
    default: "create, or a free name where that is taken along the hierarchy",
    suggest: ({ project, target }) => freeStaticName(project, classOf(target)),
    check: (name, { project, target }) => requireFreeMemberName(project, classOf(target), name, "static"),
  };
}

export function constructorAccessOption<Target, Options>(
  classOf: (target: Target) => ClassNode,
  description = "Who may still call the constructor. `auto` narrows it as far as is safe.",
): OptionSpec<Target, Options, ConstructorAccess> {
  return {
    kind: "choice",
    title: "Constructor",
    description,
    hint: "Who may still call the constructor.",
    choices: constructorAccessChoices,
    asked: ({ target }) => !isInJavaScript(classOf(target)),
  };
}

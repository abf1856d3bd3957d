import { ts } from "ts-morph";
import { declaredName } from "../../engine/semantics/symbols";
import { defineRefactoring } from "../../engine/session/refactoring";
import { requireDeclarationName } from "../../engine/syntax/names";
import { refuse } from "../../engine/syntax/nodes";
import { injectIntoClass } from "./class";
import { injectIntoFunction } from "./function";
import { isKeptInField, isTaken, suggestedName } from "./names";
import { dependencyAtCursor, isOnDependency, type Target } from "./target";

interface Options {
  readonly pass: "default" | "callers";
  readonly name: string;
}

export const injectDependency = defineRefactoring<Target, Options>({
  id: "inject-dependency",
  title: "Inject Dependency",
  kind: "rewrite",
  summary: "Makes a creation or a singleton a parameter, so that a test can replace it.",
  offeredAt: isOnDependency,
  findTarget: dependencyAtCursor,
  options: {
    pass: {
      kind: "choice",
      title: "Who provides it",
      description: "Where the value of the new parameter comes from.",
      choices: [
        { value: "default", detail: "A default value, so that no caller changes" },
        { value: "callers", detail: "Every caller passes it" },
      ],
    },
    name: {
      kind: "text",
      title: "Parameter name",
      description: "The name of the new parameter.",
      default: "that of the field, variable or singleton, or createA for a function",
      suggest: ({ project, target }) => suggestedName(project, target),
      check(name, { project, target }) {
        requireDeclarationName(name);
        if (isTaken(project, target, name, isKeptInField(project, target)))
          refuse(
            target.owner,
            `The name \`${name}\` is already in use in \`${declaredName(target.owner)}\`.`,
          );
      },
    },
  },
  plan({ site, owner }, { pass, name }, draft) {
    const isAtCallers = pass === "callers";
    if (ts.isClassLike(owner)) injectIntoClass(draft, { site, owner }, name, isAtCallers);
    else injectIntoFunction(draft, { site, owner }, name, isAtCallers);
  },
});

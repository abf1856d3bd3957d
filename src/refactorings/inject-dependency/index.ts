import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { isOnCreation, looksLikeCreation } from "../../engine/patterns/creations";
import type { Project } from "../../engine/project/project";
import { usesOf } from "../../engine/semantics/class-uses";
import { describeLimit } from "../../engine/semantics/constructor-access";
import { subclassesOf } from "../../engine/semantics/hierarchy";
import { mayBeOmitted, ownConstructorsOf } from "../../engine/semantics/signatures";
import { declarationAt, declaredName } from "../../engine/semantics/symbols";
import { defineRefactoring } from "../../engine/session/refactoring";
import { requireDeclarationName } from "../../engine/syntax/names";
import { refuse } from "../../engine/syntax/nodes";
import { callersOf, unseenCallerOf } from "./callers";
import { currentParameters } from "./constructor";
import { injectFactory } from "./factory";
import { injectInstance } from "./instance";
import { factoryName, instanceName, isTaken } from "./names";
import { dependencyAtCursor, type Target } from "./target";
import { isBuiltOnce } from "./timing";

interface Options {
  readonly pass: "default" | "callers";
  readonly name: string;
}

export const injectDependency = defineRefactoring<Target, Options>({
  id: "inject-dependency",
  title: "Inject Dependency",
  kind: "rewrite",
  summary: "Makes what a class creates a parameter, so that a test can replace it.",
  offeredAt: (cursor) => isOnCreation(cursor, looksLikeCreation),
  findTarget: dependencyAtCursor,
  options: {
    pass: {
      kind: "choice",
      title: "Who provides it",
      description: "Where the value of the new parameter comes from.",
      choices: [
        { value: "default", detail: "A default value, so that no caller changes" },
        { value: "callers", detail: "Every `new` and `super` call passes it" },
      ],
    },
    name: {
      kind: "text",
      title: "Parameter name",
      description: "The name of the new parameter.",
      default: "that of the field that holds it, or createA for a function",
      suggest: ({ project, target }) =>
        (isBuiltOnce(target.site) ? instanceName : factoryName)(project, target),
      check(name, { project, target }) {
        requireDeclarationName(name);
        if (isTaken(project, target, name, !isBuiltOnce(target.site)))
          refuse(
            target.owner,
            `The name \`${name}\` is already in use in \`${declaredName(target.owner)}\`. Choose another.`,
          );
      },
    },
  },
  plan(target, { pass, name }, draft) {
    const { project } = draft;
    const isAtCallers = pass === "callers";
    const injection = {
      name,
      isAtCallers,
      position: isAtCallers ? requiredPosition(draft, target) : lastPosition(project, target),
    };
    if (!isBuiltOnce(target.site)) return injectFactory(draft, target, injection);
    if (!isAtCallers) return injectInstance(draft, target, injection);
    const refusal = draft.tentatively(() => injectInstance(draft, target, injection));
    if (!refusal) return;
    const isChosen = name !== instanceName(project, target) && !isTaken(project, target, name, true);
    injectFactory(draft, target, { ...injection, name: isChosen ? name : factoryName(project, target) });
    draft.note(`Callers pass a function, not an instance: ${refusal.message.replace(/\.$/, "")}.`);
  },
});

function lastPosition(project: Project, { owner }: Target): number {
  const parameters = currentParameters(project, owner);
  const rest = parameters.find(({ dotDotDotToken }) => dotDotDotToken);
  if (rest)
    refuse(
      project.isEditable(rest) ? rest : owner,
      "No parameter can follow a rest parameter. Let the callers pass it instead.",
    );
  const surplus = callersOf(project, owner).find(
    (caller) => (caller.arguments?.length ?? 0) > parameters.length,
  );
  if (surplus)
    refuse(
      surplus,
      "This caller passes more arguments than the constructor takes, and one would be taken for the new parameter.",
    );
  const takesMore = (use: ts.Node): boolean => {
    const expected = project.checker.getContextualType(use as ts.Expression)?.getConstructSignatures() ?? [];
    const isFixed = ({ valueDeclaration }: ts.Symbol): boolean =>
      !(valueDeclaration as ts.ParameterDeclaration).dotDotDotToken;
    return (
      ts.isJsxOpeningLikeElement(use.parent) ||
      expected.some((signature) => signature.parameters.filter(isFixed).length > parameters.length)
    );
  };
  const handedOn = usesOf(project, owner).asValue.find(takesMore);
  if (handedOn)
    refuse(
      handedOn,
      "The class is handed to code that may pass more arguments, and one would be taken for the new parameter.",
    );
  return parameters.length;
}

/** Ahead of the optional parameters, so that callers need not spell those out. */
function requiredPosition(draft: Draft, { owner, site }: Target): number {
  const { project } = draft;
  const product = declarationAt(project, site.expression);
  const unseen = unseenCallerOf(project, owner);
  const reason = unseen && describeLimit(project, owner, unseen);
  if (unseen?.kind === "published")
    draft.note(`The constructor has a new required parameter, although ${reason}.`);
  else if (unseen)
    refuse(
      owner,
      `Not every caller of the constructor can be made to pass it: ${reason}. Use a default value instead.`,
    );
  if (product && ts.isClassLike(product) && [owner, ...subclassesOf(project, owner)].includes(product))
    refuse(
      site,
      "The class creates one of its own kind, which would need the same argument again. Use a default value instead.",
    );
  if (ownConstructorsOf(owner).length > 1)
    refuse(
      owner,
      "The constructor has overloads, so a required parameter has no one place. Use a default value instead.",
    );
  const parameters = currentParameters(project, owner);
  return parameters.findLastIndex((parameter) => !mayBeOmitted(parameter)) + 1;
}

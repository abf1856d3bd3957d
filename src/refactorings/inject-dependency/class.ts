import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import type { Project } from "../../engine/project/project";
import { usesOf } from "../../engine/semantics/class-uses";
import { describeLimit } from "../../engine/semantics/constructor-access";
import { subclassesOf } from "../../engine/semantics/hierarchy";
import { ownConstructorsOf } from "../../engine/semantics/signatures";
import { declarationAt } from "../../engine/semantics/symbols";
import { refuse } from "../../engine/syntax/nodes";
import { constructorOf } from "../../engine/transforms/constructors/fields";
import { callersOf, requiredPositionAmong, unseenCallerOf } from "./callers";
import { currentParameters } from "./constructor";
import { requireNoRest } from "./function-users";
import { injectInstance, isOnlyStored } from "./instance";
import { factoryName, isTaken, suggestedName } from "./names";
import { requireSettled } from "./singletons";
import { injectFactory, injectSingleton } from "./stored";
import { type ClassTarget, isCreation } from "./target";
import { isBuiltOnce } from "./timing";

export function injectIntoClass(draft: Draft, target: ClassTarget, name: string, isAtCallers: boolean): void {
  const { project } = draft;
  const { site, owner } = target;
  const position = isAtCallers ? requiredPosition(draft, target) : lastPosition(project, target);
  const injection = { name, isAtCallers, position };
  if (!isCreation(site)) {
    requireSettled(project, site, callersOf(project, owner));
    if (isOnlyStored(project, owner, site)) injectInstance(draft, target, injection);
    else injectSingleton(draft, { site, owner }, injection);
    return;
  }
  if (!isBuiltOnce(site)) return injectFactory(draft, { site, owner }, injection);
  if (!isAtCallers) return injectInstance(draft, target, injection);

  const refusal = draft.tentatively(() => injectInstance(draft, target, injection));
  if (!refusal) return;
  const isChosen = name !== suggestedName(project, target) && !isTaken(project, target, name, true);
  injectFactory(
    draft,
    { site, owner },
    { ...injection, name: isChosen ? name : factoryName(project, { site, owner }) },
  );
  draft.note(`Callers pass a function, not an instance: ${refusal.message.replace(/\.$/, "")}.`);
}

function lastPosition(project: Project, { owner }: ClassTarget): number {
  const parameters = currentParameters(project, owner);
  requireNoRest(parameters, constructorOf(owner) ? undefined : owner);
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

function requiredPosition(draft: Draft, { owner, site }: ClassTarget): number {
  const { project } = draft;
  const product = isCreation(site) ? declarationAt(project, site.expression) : undefined;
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
  return requiredPositionAmong(currentParameters(project, owner));
}

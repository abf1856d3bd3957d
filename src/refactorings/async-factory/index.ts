import type { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { addMembers, lastOfHead, publicKeywordIn } from "../../engine/codegen/edits/members";
import { innermostFirst, NestedEdits } from "../../engine/codegen/edits/nested-edits";
import { type Construction, constructionOf } from "../../engine/codegen/signatures/construction";
import { forwardedParameters } from "../../engine/codegen/signatures/forwarding";
import type { Accessibility } from "../../engine/semantics/access";
import { usesOf } from "../../engine/semantics/class-uses";
import { type ClassNode, instanceTypeOf } from "../../engine/semantics/hierarchy";
import { constructSignaturesOf } from "../../engine/semantics/signatures";
import { declaredName, subjectName } from "../../engine/semantics/symbols";
import { constructorAccessOption, staticMethodOption } from "../../engine/session/constructor-options";
import { defineRefactoring } from "../../engine/session/refactoring";
import { freeName, instanceNamesFor, isDeclarationName } from "../../engine/syntax/names";
import { isInJavaScript, refuse } from "../../engine/syntax/nodes";
import { orUndefined } from "../../engine/syntax/type-text";
import {
  type ConstructorAccess,
  narrowConstructor,
} from "../../engine/transforms/constructors/narrow-constructor";
import { takeDocComment, toolTagsOf } from "../../engine/transforms/members/docs";
import { listOddSites } from "../../engine/transforms/rewrite-sites";
import { hideInit } from "./hide-init";
import { mergeSite } from "./merge";
import {
  initCandidatesOf,
  initSignatureOf,
  isOnTwoPhaseInit,
  suggestedInit,
  type Target,
  targetAtCursor,
} from "./target";

interface Options {
  readonly init: string;
  readonly name: string;
  readonly constructor: ConstructorAccess;
}

export const asyncFactory = defineRefactoring<Target, Options>({
  id: "async-factory",
  title: "Introduce Async Factory",
  kind: "rewrite",
  summary: "Joins `new` and an awaited init, so that nobody holds a half-made object.",
  offeredAt: isOnTwoPhaseInit,
  findTarget(cursor, project) {
    const target = targetAtCursor(cursor, project);
    if (instanceTypeOf(project, target.node).getProperty("then"))
      refuse(
        target.node,
        `\`${declaredName(target.node)}\` has a \`then\`, so a promise of it would never give the object itself.`,
      );
    return target;
  },
  options: {
    init: {
      kind: "choice",
      title: "Init method",
      description: "The method that finishes the object.",
      default: "the one that users await right after `new`",
      asked: ({ project, target }) =>
        initCandidatesOf(project, target.node).length > 1 || !suggestedInit(project, target),
      candidates: ({ project, target }) =>
        initCandidatesOf(project, target.node).map(({ name }) => ({ value: name })),
      suggest: ({ project, target }) => suggestedInit(project, target),
      check: (init, { project, target }) => void initSignatureOf(project, target.node, init),
    },
    name: staticMethodOption(({ node }) => node),
    constructor: constructorAccessOption(({ node }) => node),
  },
  plan({ node }, { init, name, constructor }, draft) {
    const { project } = draft;
    const construction = constructionOf(draft, node, node);
    const { initAt, ...signature } = jointSignature(
      draft,
      node,
      construction,
      initSignatureOf(project, node, init),
    );
    const nested = new NestedEdits();
    for (const site of innermostFirst(usesOf(project, node).sites))
      draft.rewrite(site, () => mergeSite(draft, site, { name, init, initAt }, nested));
    nested.applyTo(draft);
    listOddSites(draft, node);
    if (draft.rewrittenSites.length === 0)
      draft.note(
        `Nothing calls \`${name}\` yet. If \`${init}\` is no step in making the object, static-factory fits better.`,
      );
    const access = narrowConstructor(draft, node, constructor);
    hideInit(draft, node, init, access);

    const words = `${signature.parameters} ${construction.construction}`.split(/[^\p{ID_Continue}$]+/u);
    const instance = freeName(
      [...instanceNamesFor(subjectName(node)), "instance", "created"],
      (preferred) => words.includes(preferred) || !isDeclarationName(preferred),
    );
    const data = {
      ...construction,
      ...signature,
      ...(!isInJavaScript(node) && docsFor(draft, node, construction, access)),
      name,
      init,
      instance,
      modifier: publicKeywordIn(node),
    };
    draft.highlights.length = 0;
    addMembers(draft, node, draft.render("async-factory/method", data, node), lastOfHead(node));
  },
});

/** The docs go where callers will look: to the factory if they can no longer use the constructor. JavaScript needs its types in both. */
function docsFor(
  draft: Draft,
  node: ClassNode,
  { overloads }: Construction,
  access: Accessibility,
): Pick<Construction, "doc" | "overloads"> {
  const docs = constructSignaturesOf(draft.project, node).map(({ declaration }) => {
    if (!declaration) return "";
    return access !== "public" && declaration.parent === node
      ? takeDocComment(draft, declaration)
      : toolTagsOf(declaration);
  });
  return {
    doc: overloads.length > 0 ? "" : (docs[0] ?? ""),
    overloads: overloads.map((overload, index) => ({ ...overload, doc: docs[index] ?? "" })),
  };
}

/** The constructor's parameters, followed by the init's where they can be told apart. */
function jointSignature(
  draft: Draft,
  node: ClassNode,
  construction: Construction,
  init: ts.Signature,
): { parameters: string; initArguments: string; initAt: number | undefined } {
  const [only, overload] = constructSignaturesOf(draft.project, node);
  const constructorParameters = only ? forwardedParameters(draft, only, node, [construction.className]) : [];
  const added = forwardedParameters(draft, init, node, [
    construction.className,
    ...constructorParameters.map(({ name }) => name),
  ]);
  const isRequired = added.some(({ isOptional, isRest }) => !isOptional && !isRest) && !isInJavaScript(node);
  if (added.length === 0 || overload || construction.construction.includes("...")) {
    if (isRequired)
      refuse(
        node,
        "The constructor takes a varying number of arguments, so those of the init cannot follow them.",
      );
    return { parameters: construction.parameters, initArguments: "", initAt: undefined };
  }
  const leading = constructorParameters.map(({ name, type, isOptional, declared }) =>
    isRequired && isOptional && type ? `${name}: ${orUndefined(type)}` : declared,
  );
  return {
    parameters: [...leading, ...added.map(({ declared }) => declared)].join(", "),
    initArguments: added.map(({ passed }) => passed).join(", "),
    initAt: constructorParameters.length,
  };
}

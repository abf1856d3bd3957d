// The first form: a `new` inside a class becomes a call of a method that subclasses can override.
import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { addMembers } from "../../engine/codegen/edits/members";
import { innermostFirst, NestedEdits } from "../../engine/codegen/edits/nested-edits";
import { mayTryBetterForm } from "../../engine/codegen/edits/preference";
import { type Creation, likeCreations, memberHolding, obstacleToThis } from "../../engine/patterns/creations";
import { withoutImpl } from "../../engine/patterns/products/names";
import type { Project } from "../../engine/project/project";
import { baseClassOf, type ClassNode, directSubtypesOf } from "../../engine/semantics/hierarchy";
import { memberClash, requireFreeMemberName } from "../../engine/semantics/member-names";
import { declaredName } from "../../engine/semantics/symbols";
import { freeName, upperFirst } from "../../engine/syntax/names";
import { contains, isStatic, refuse } from "../../engine/syntax/nodes";
import { Creator, productNames, resultAbstractionOf } from "../../engine/transforms/creator";
import { bindUses, requireBindable } from "../../engine/transforms/members/bind-uses";

export interface SiteTarget {
  readonly site: Creation;
  readonly owner: ClassNode;
}

/** Refuses a site that cannot call a method, or a class whose implementers would lack the new one. */
export function requireExtractable(project: Project, { site, owner }: SiteTarget): void {
  const obstacle = obstacleToThis(site);
  if (obstacle) refuse(site, obstacle);
  const imitator = directSubtypesOf(project, owner).find(
    (type) => ts.isClassLike(type) && baseClassOf(project, type) !== owner,
  );
  if (imitator && sideOf(site) === "instance")
    refuse(
      imitator,
      `\`${declaredName(imitator)}\` implements \`${declaredName(owner)}\`, and would lack the new method.`,
    );
}

export function suggestedMethodName(project: Project, { site, owner }: SiteTarget): string {
  const words = productNames(project, site).map(withoutImpl);
  return freeName(
    ["create", "make"].flatMap((verb) =>
      words.filter((word) => !word.startsWith(upperFirst(verb))).map((word) => verb + word),
    ),
    (name) => !!memberClash(project, owner, name, sideOf(site)),
  );
}

export function requireMethodName(project: Project, { site, owner }: SiteTarget, name: string): void {
  requireFreeMemberName(project, owner, name, sideOf(site));
}

export function extractCreationMethod(draft: Draft, { site, owner }: SiteTarget, name: string): void {
  const { project } = draft;
  const like = likeCreations(project, site);
  const creator = new Creator(
    draft,
    owner,
    site,
    like.filter((creation) => !obstacleToThis(creation)),
    { isMethod: true },
  );
  const nested = new NestedEdits();
  for (const creation of innermostFirst(like)) {
    const isRewritten = draft.rewrite(
      creation,
      () => {
        const obstacle = obstacleToThis(creation);
        if (obstacle) refuse(creation, obstacle);
        requireBindable(project, memberHolding(creation), contains(memberHolding(creation), site));
        nested.add(creation, creator.callAt(creation, `this.${name}`));
      },
      { isRequired: creation === site },
    );
    if (!isRewritten && creation === site) refuse(site, draft.reasonFor(site));
  }
  bindUses(draft, draft.rewrittenSites.map(memberHolding));
  nested.applyTo(draft);
  const abstraction = resultAbstractionOf(project, site, creator.sites);
  const data = {
    name,
    isStatic: sideOf(site) === "static",
    typeParameters: creator.typeParameters,
    parameters: creator.parameters.map(({ typed }) => typed).join(", "),
    returnType: creator.returnType(abstraction && mayTryBetterForm(draft, owner) ? abstraction : undefined),
    construction: creator.construction(owner),
  };
  addMembers(draft, owner, draft.render("factory-method/method", data, owner), owner.members.at(-1));
}

function sideOf(site: ts.Node): "static" | "instance" {
  return isStatic(memberHolding(site)) ? "static" : "instance";
}

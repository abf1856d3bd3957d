import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { setAccessibility } from "../../engine/codegen/edits/members";
import { mayTryBetterForm } from "../../engine/codegen/edits/preference";
import { type Accessibility, accessibilityOf } from "../../engine/semantics/access";
import { overridesOf } from "../../engine/semantics/callees";
import { type ClassNode, instanceTypeOf, subclassesOf, supertypesOf } from "../../engine/semantics/hierarchy";
import { publishingEntryOf } from "../../engine/semantics/publication";
import { qualified, referencesToMember } from "../../engine/semantics/references";
import { templateUseOf } from "../../engine/semantics/unseen-uses";
import { isInDocComment } from "../../engine/syntax/identifiers";
import { contains, hasDecorators, isStatic, isWithin, nameText } from "../../engine/syntax/nodes";
import { canHideMembers } from "../../engine/transforms/members/storage";
import { chainedInitOf, phasesOf } from "./phases";

/** Nobody can hold an unfinished object whose constructor is closed, so its init is closed too if no outsider calls it. */
export function hideInit(
  draft: Draft,
  node: ClassNode,
  name: string,
  constructorAccess: Accessibility,
): void {
  const { project } = draft;
  const init = node.members.find((member) => nameText(member) === name && !isStatic(member));
  if (!init?.name || constructorAccess === "public" || accessibilityOf(init) !== "public") return;
  const merged = draft.rewrittenSites
    .filter(ts.isNewExpression)
    .flatMap((site) => (chainedInitOf(site) ?? phasesOf(site))?.init.expression ?? []);
  const heirs = subclassesOf(project, node);
  const uses = referencesToMember(project, init)
    .filter((use) => !isInDocComment(use))
    .map(qualified)
    .filter((use) => !contains(node, use) && !merged.some((callee) => callee === use));
  const outsider = uses.find((use) => !isWithin(heirs, use));
  if (outsider) return draft.note(`\`${name}\` stays public: it is still used (${project.where(outsider)}).`);

  const isPromised =
    supertypesOf(project, node).some((type) => instanceTypeOf(project, type).getProperty(name)) ||
    hasDecorators(init) ||
    templateUseOf(project, init) !== undefined ||
    publishingEntryOf(project, node) !== undefined;
  if (isPromised || !canHideMembers(project, node) || !mayTryBetterForm(draft, init.name)) return;
  const access = uses.length + overridesOf(project, init).length > 0 ? "protected" : "private";
  setAccessibility(draft, init, access);
  draft.note(`\`${name}\` is now ${access}, as the factory calls it.`);
}

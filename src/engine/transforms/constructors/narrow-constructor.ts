import { ts } from "ts-morph";
import type { Choice } from "../../api";
import type { Draft } from "../../codegen/edits/draft";
import { addMembers, lastOfHead, setAccessibility } from "../../codegen/edits/members";
import { forwardedParameters } from "../../codegen/signatures/forwarding";
import { type Accessibility, accessibilityOf } from "../../semantics/access";
import {
  type AccessLimit,
  constructorLimits,
  describeLimit,
  isCertain,
} from "../../semantics/constructor-access";
import { type ClassNode, extendsOf } from "../../semantics/hierarchy";
import {
  constructSignaturesOf,
  inheritsUnknownConstructor,
  ownConstructorsOf,
} from "../../semantics/signatures";
import { declaredName } from "../../semantics/symbols";
import { refuse } from "../../syntax/nodes";

export type ConstructorAccess = Accessibility | "auto";

export const constructorAccessChoices: readonly Choice[] = [
  { value: "auto", detail: "As narrow as is safe" },
  { value: "public", detail: "Anyone can still use `new`" },
  { value: "protected", detail: "Only the class and its subclasses" },
  { value: "private", detail: "Only the class itself" },
];

const widths: readonly Accessibility[] = ["private", "protected", "public"];

/** Sets who may call the constructor, given the sites rewritten so far. A class without one gets one. Gives the result. */
export function narrowConstructor(
  draft: Draft,
  node: ClassNode,
  preferred: ConstructorAccess,
): Accessibility {
  const { project } = draft;
  const constructors = ownConstructorsOf(node);
  const signatures = constructSignaturesOf(project, node);
  const inherited = signatures[0]?.declaration;
  const current = inherited && ts.isConstructorDeclaration(inherited) ? accessibilityOf(inherited) : "public";
  const limits = constructorLimits(project, node, draft.rewrittenSites);
  if (constructors.length === 0 && (signatures.length !== 1 || inheritsUnknownConstructor(project, node))) {
    limits.unshift({ kind: "inherited", needs: current === "protected" ? current : "public" });
  }
  const isWider = (a: Accessibility, b: Accessibility): boolean => widths.indexOf(a) > widths.indexOf(b);

  const safe = limits[0]?.needs ?? "private";
  const access = preferred !== "auto" ? preferred : isWider(safe, current) ? current : safe;
  const overruled = limits.filter(({ needs }) => isWider(needs, access) && isWider(current, access));
  const certain = overruled.find(isCertain);
  const reasonFor = (limit: AccessLimit): string => describeLimit(project, node, limit);
  if (certain)
    refuse(
      constructors[0] ?? node,
      `The constructor of \`${declaredName(node)}\` cannot be ${access}: ${reasonFor(certain)}.`,
    );
  if (overruled[0]) draft.note(`The constructor is now ${access}, although ${reasonFor(overruled[0])}.`);
  else if (preferred === "auto" && limits[0] && access === safe) {
    draft.note(
      `The constructor ${access === current ? "stays" : "is now"} ${access}: ${reasonFor(limits[0])}.`,
    );
  }

  for (const constructor of constructors) setAccessibility(draft, constructor, access);
  if (constructors.length > 0 || access === current) return access;
  const parameters = signatures[0] ? forwardedParameters(draft, signatures[0], node) : [];
  const data = {
    accessibility: access,
    parameters: parameters.map(({ declared }) => declared).join(", "),
    arguments: parameters.map(({ passed }) => passed).join(", "),
    hasBase: extendsOf(node) !== undefined,
  };
  addMembers(draft, node, draft.render("static-factory/constructor", data, node), lastOfHead(node));
  return access;
}

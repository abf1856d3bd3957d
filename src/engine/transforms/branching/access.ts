// How moved code reaches the members of the class that it leaves.
import { ts } from "ts-morph";
import type { Draft } from "../../codegen/edits/draft";
import { setAccessibility } from "../../codegen/edits/members";
import { isFixed } from "../../patterns/branching/subject";
import type { Project } from "../../project/project";
import { accessibilityOf } from "../../semantics/access";
import { effectsOf, mayWrite } from "../../semantics/effects";
import { subclassesOf } from "../../semantics/hierarchy";
import { instanceObserversOf } from "../../semantics/observers";
import { fieldsAndMethodsOf } from "../../patterns/branching/branchings";
import { codeOf, indentOf, startsLine } from "../../syntax/code";
import { attachedComments, docRangeOf, withDocTags } from "../../syntax/comments";
import { listed } from "../../syntax/names";
import {
  enclosingFunction,
  hasDecorators,
  isInJavaScript,
  isThis,
  isWithin,
  nameText,
} from "../../syntax/nodes";
import type { Family } from "./family";
import { isCalledUnbound } from "./key";
import type { MemberUse } from "./member-uses";

/**
 * The code gets the object as it is, or just the values that it reads, or the object with some members made public.
 * Or it is written inside the class, or gets a view of the members.
 */
export type Access = "object" | "values" | "widened" | "inside" | "view";

const mostValues = 3;
/** A class that opens more has little left to hide. */
const mostWidened = 9;

export function accessOf(
  project: Project,
  family: Family,
  uses: readonly MemberUse[],
  { asksForView, mayBeInside }: { asksForView: boolean; mayBeInside: boolean },
): Access {
  const { host } = family;
  const hidden = uses.filter(({ isHidden }) => isHidden);
  if (!host) return "object";
  // Such a class has no type that other code could name.
  if (ts.isClassExpression(host) && !isInJavaScript(host)) return "view";
  if (hidden.length === 0) return "object";
  if (asksForView || hidden.some(({ receiver }) => receiver.kind === ts.SyntaxKind.SuperKeyword))
    return "view";
  if (areValuesEnough(project, family, host, uses)) return "values";
  const fitsInside = ts.isClassDeclaration(host) && !!host.name;
  const opensTooMuch =
    mayBeInside && fitsInside && new Set(hidden.map(({ member }) => member?.name)).size > mostWidened;
  if (!opensTooMuch && hidden.every((use) => canWiden(project, host, use))) return "widened";
  return mayBeInside && fitsInside ? "inside" : "view";
}

function areValuesEnough(
  project: Project,
  { operations }: Family,
  host: ts.ClassLikeDeclaration,
  uses: readonly MemberUse[],
): boolean {
  const isCopyable = ({ node, receiver, member, use }: MemberUse): boolean => {
    const field = member?.symbol?.valueDeclaration;
    const region = operations.find((operation) => isWithin(operation.region.code, node))?.region;
    if (use !== "read" || !field || !region || !isThis(receiver) || !ts.isPropertyAccessExpression(node))
      return false;
    const { owner, captures } = region.fragment;
    return (
      (ts.isPropertyDeclaration(field) || ts.isParameter(field)) &&
      !hasDecorators(field) &&
      enclosingFunction(node) === owner &&
      captures.awaits.length + captures.yields.length === 0 &&
      !isCalledUnbound(project, node) &&
      (isFixed(project, field) || !mayWrite(effectsOf(project, region.code)))
    );
  };
  const fieldsRead = (code: readonly ts.Node[]): number =>
    new Set(uses.filter(({ node }) => isWithin(code, node)).map(({ member }) => member?.name)).size;
  return (
    uses.every(isCopyable) &&
    operations.every(({ region }) => fieldsRead(region.code) <= mostValues) &&
    // These would notice a read that no branch made.
    !instanceObserversOf(project, host).some(({ kind }) => kind === "proxy" || kind === "copy")
  );
}

function canWiden(project: Project, host: ts.ClassLikeDeclaration, { member }: MemberUse): boolean {
  const declarations = member?.symbol?.declarations ?? [];
  const members = fieldsAndMethodsOf(host);
  const isRedeclared = (subclass: ts.ClassLikeDeclaration): boolean =>
    fieldsAndMethodsOf(subclass).some((other) => nameText(other) === member?.name);
  return (
    declarations.length > 0 &&
    declarations.every((declaration) => members.includes(declaration)) &&
    !member?.name.startsWith("#") &&
    !isInJavaScript(host) &&
    !subclassesOf(project, host).some(isRedeclared)
  );
}

/** Makes the hidden members public and `@internal`, and says so. `users` are who needs them. */
export function widenMembers(draft: Draft, uses: readonly MemberUse[], users: string): void {
  const symbols = new Set(uses.flatMap(({ isHidden, member }) => (isHidden && member?.symbol) || []));
  const declarations = [...symbols]
    .flatMap((symbol) => symbol.declarations ?? [])
    .sort((a, b) => a.pos - b.pos);
  for (const declaration of declarations) {
    markInternal(draft, declaration);
    setAccessibility(draft, declaration, "public");
  }
  const names = [...new Set(declarations.flatMap((declaration) => nameText(declaration) ?? []))];
  const was = [...new Set(declarations.map(accessibilityOf))].join(" or ");
  const [verb, pronoun] = names.length > 1 ? ["are", "them"] : ["is", "it"];
  draft.note(
    `${listed(names)} ${verb} no longer ${was} but marked \`@internal\`, as the ${users} use ${pronoun}. \`--access view\` would keep ${pronoun} ${was}.`,
  );
}

function markInternal(draft: Draft, member: ts.Node): void {
  const file = member.getSourceFile();
  const range = docRangeOf(member);
  // A directive has to stay right above the line that it is about.
  const directive = attachedComments(member).find(({ pos, end }) =>
    /next-line|@ts-|-ignore/.test(file.text.slice(pos, end)),
  );
  const start = directive?.pos ?? member.getStart();
  if (!range)
    return void draft.splice(
      file,
      start,
      start,
      `/** @internal */${startsLine(file, start) ? `\n${indentOf(member)}` : " "}`,
    );
  const span = { file, start: range.pos, end: range.end };
  if (!codeOf(span).includes("@internal")) draft.replace(span, withDocTags(codeOf(span), ["@internal"]));
}

// What the refactorings that change a constructor's signature have in common.
import { ts } from "ts-morph";
import type { TextEdit } from "../../api";
import type { Draft } from "../../codegen/edits/draft";
import { publicKeywordIn } from "../../codegen/edits/members";
import { refer } from "../../codegen/imports/refer";
import { typeParametersOf } from "../../codegen/printing/print-type";
import type { Project } from "../../project/project";
import { accessibilityOf } from "../../semantics/access";
import { usesOf } from "../../semantics/class-uses";
import { type AccessLimit, constructorLimits, remainingCallers } from "../../semantics/constructor-access";
import { type Cursor, nodeAtCursor } from "../../semantics/cursor";
import type { ClassNode } from "../../semantics/hierarchy";
import { ownConstructorsOf } from "../../semantics/signatures";
import { declaredName } from "../../semantics/symbols";
import { classAtCursor, concreteClassAtCursor } from "../../semantics/targets";
import { codeOf } from "../../syntax/code";
import { spanWithComments } from "../../syntax/comments";
import { hasDecorators, hasModifier, refuse } from "../../syntax/nodes";
import { type Constructor, constructorOf } from "./fields";

/** The class that the cursor is in, before one that a `new` there constructs. It can be constructed. */
function classAroundCursor(cursor: Cursor, project: Project): ClassNode {
  const isInConstructor = nodeAtCursor(cursor, ts.isConstructorDeclaration) !== undefined;
  const inside = isInConstructor ? nodeAtCursor(cursor, ts.isClassLike) : undefined;
  const node = inside
    ? classAtCursor({ ...cursor, line: undefined, node: inside }, project)
    : concreteClassAtCursor(cursor, project);
  if (hasModifier(node, ts.SyntaxKind.AbstractKeyword))
    refuse(node, `\`${declaredName(node)}\` is abstract, so a static method cannot construct it.`);
  if (declaredName(node) === "default")
    refuse(node, "The class has no name by which a static method could construct it.");
  return node;
}

export function constructorAtCursor(cursor: Cursor, project: Project): Constructor {
  const node = classAroundCursor(cursor, project);
  return constructorOf(node) ?? refuse(node, `\`${declaredName(node)}\` has no constructor of its own.`);
}

/** The code that calls the constructor and cannot be rewritten to another signature, or may. */
export function fixedCallersOf(project: Project, owner: Constructor): AccessLimit[] {
  const { sites, oddSites } = usesOf(project, owner.parent);
  const subject = owner.parent;
  return [
    ...oddSites.map(({ site }): AccessLimit => ({
      kind: "constructedIndirectly",
      needs: "public",
      subject,
      place: site,
    })),
    ...owner.parameters
      .filter(hasDecorators)
      .map((place): AccessLimit => ({ kind: "decoratedParameter", needs: "public", place })),
    ...remainingCallers(project, subject, sites),
  ];
}

/** The modifier of a constructor that only the class's own static methods are meant to call. */
export function closedConstructorModifier(project: Project, { parent }: Constructor): string {
  const isTested = constructorLimits(project, parent, usesOf(project, parent).sites).some(
    ({ kind }) => kind === "tested",
  );
  return isTested ? publicKeywordIn(parent) : "private ";
}

/** The template variables of a static method that takes the constructor's place. */
export function factoryHead(
  draft: Draft,
  owner: Constructor,
): { modifier: string; typeParameters: string; returnType: string } {
  const node = owner.parent;
  const access = accessibilityOf(owner);
  const { declared, passed } = typeParametersOf(draft, node.typeParameters, node);
  return {
    modifier: access === "public" ? publicKeywordIn(node) : `${access} `,
    typeParameters: declared,
    returnType: ts.isClassDeclaration(node) || node.name ? refer(draft, node, node, "type") + passed : "",
  };
}

/** A constructor's parameter as a method's: without the modifiers and comments of a field. */
export function methodParameter(parameter: ts.ParameterDeclaration, edits: readonly TextEdit[]): string {
  const start = (parameter.dotDotDotToken ?? parameter.name).getStart();
  const span = {
    file: parameter.getSourceFile(),
    start: parameter.modifiers ? start : spanWithComments(parameter).start,
    end: parameter.end,
  };
  return codeOf(
    span,
    edits.filter((edit) => span.start <= edit.start && edit.end <= span.end),
  );
}

/** Puts members in the place of the constructor, its overloads and their doc comments. */
export function replaceConstructor(draft: Draft, owner: Constructor, members: readonly string[]): void {
  const [first = owner] = ownConstructorsOf(owner.parent);
  const file = owner.getSourceFile();
  const doc = ts.getLeadingCommentRanges(file.text, first.pos)?.at(-1);
  const start = doc && file.text.startsWith("/**", doc.pos) ? doc.pos : first.getStart();
  const isTight = ({ end }: ts.Node): boolean => /^\r?\n[ \t]*[^\s}]/.test(file.text.slice(end, end + 200));
  const isCompact =
    isTight(owner) && owner.parent.members.slice(0, -1).filter(ts.isMethodDeclaration).every(isTight);
  draft.highlights.push(
    draft.replace({ file, start, end: owner.end }, members.join(isCompact ? "\n" : "\n\n")),
  );
}

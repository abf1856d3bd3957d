import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { setAccessibility } from "../../engine/codegen/edits/members";
import type { TypeCode } from "../../engine/patterns/type-codes";
import { accessibilityOf, hiddenMemberUses } from "../../engine/semantics/access";
import { qualified, referencesToMember } from "../../engine/semantics/references";
import { symbolOf } from "../../engine/semantics/symbols";
import { listed } from "../../engine/syntax/names";
import { hasModifier, isInJavaScript, isWithin, isWritten, nameText } from "../../engine/syntax/nodes";
import type { CaseBody, Operation } from "../../engine/transforms/branching/case-body";
import { wholeMemberOf } from "./overrides";

/** Makes protected what the subclasses use or override, and the type code read-only. `moved` are their bodies. */
export function openToSubclasses(
  draft: Draft,
  { declaration: field }: TypeCode,
  operations: readonly Operation[],
  moved: readonly CaseBody[],
): void {
  const { project } = draft;
  const code = operations.flatMap(({ region }) => region.code);
  const replaced: ts.Declaration[] = operations.flatMap(
    (operation) => wholeMemberOf(project, operation) ?? [],
  );
  const used = hiddenMemberUses(project, code)
    .filter(({ use }) => !ts.isNewExpression(use) && moved.some(({ alive }) => alive.has(use)))
    .flatMap(({ member }) => symbolOf(project, member).declarations ?? []);
  // It stays, as JSON and logs show it, but the compiler reports a private field that nothing reads.
  const isUnread = (member: ts.Declaration): boolean =>
    referencesToMember(project, member).every(
      (use) =>
        isWritten(qualified(use)) ||
        (isWithin(code, use) && !operations.some(({ bodies }) => bodies.some(({ alive }) => alive.has(use)))),
    );
  const unread = [field, ...hiddenMemberUses(project, code).map(({ member }) => member)].filter(
    (member): member is ts.Declaration => !!member && isUnread(member),
  );
  const opened = [...new Set([...used, ...unread, ...replaced])]
    .filter((member) => accessibilityOf(member) === "private" && !nameText(member)?.startsWith("#"))
    .sort((a, b) => a.pos - b.pos);
  for (const member of opened) if (!replaced.includes(member)) setAccessibility(draft, member, "protected");
  const names = [...new Set(opened.flatMap((member) => nameText(member) ?? []))];
  if (names.length > 0)
    draft.note(`${listed(names)} ${names.length > 1 ? "are" : "is"} now protected, for the subclasses.`);

  const name = field && ts.getNameOfDeclaration(field);
  if (name && !isInJavaScript(field) && !hasModifier(field, ts.SyntaxKind.ReadonlyKeyword))
    draft.insert(field.getSourceFile(), name.getStart(), "readonly ");
}

import { ts } from "ts-morph";
import type { FileChange } from "../api";
import type { Project } from "../project/project";
import { accessibilityOf } from "../semantics/access";
import { instanceTypeOf, staticTypeOf } from "../semantics/hierarchy";
import { ownConstructorsOf } from "../semantics/signatures";
import { declaredName } from "../semantics/symbols";
import { filesWithTemplates, templateUseOf, whereUsed } from "../semantics/unseen-uses";
import { descendants, isParameterProperty, isStatic, nameText, placeOf } from "../syntax/nodes";
import type { Fault } from "./blame";

/** The members that a template names and that the change removes, or hides further. */
export function templateFaults(before: Project, after: Project, changes: readonly FileChange[]): Fault[] {
  if (filesWithTemplates(before).length === 0) return [];
  return changes.flatMap(({ path, edits }) => {
    const [old, now] = [before.fileAt(path), after.fileAt(path)];
    if (!old || !now) return [];
    const isEdited = (node: ts.Node): boolean =>
      edits.some(({ start, end }) => start < node.end && node.pos <= end);
    return descendants(old, ts.isClassDeclaration).flatMap((owner) => {
      const twin = descendants(now, ts.isClassDeclaration).find(
        (other) => declaredName(other) === declaredName(owner),
      );
      const members = [
        ...owner.members,
        ...(ownConstructorsOf(owner).at(-1)?.parameters.filter(isParameterProperty) ?? []),
      ];
      return members.filter(isEdited).flatMap((member): Fault[] => {
        const typeOf = isStatic(member) ? staticTypeOf : instanceTypeOf;
        const kept = twin && typeOf(after, twin).getProperty(nameText(member) ?? "")?.valueDeclaration;
        const isIntact = kept && ["public", accessibilityOf(member)].includes(accessibilityOf(kept));
        const use =
          isIntact || accessibilityOf(member) === "private" ? undefined : templateUseOf(before, member);
        const reason =
          use && `A template needs \`${nameText(member)}\` as it is (${whereUsed(before, use)}).`;
        return reason ? [{ place: placeOf(member), offset: member.getStart(), reason }] : [];
      });
    });
  });
}

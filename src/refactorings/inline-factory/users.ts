import { ts } from "ts-morph";
import type { Forwarder } from "../../engine/patterns/factories/forwarder";
import type { Project } from "../../engine/project/project";
import { accessibilityOf } from "../../engine/semantics/access";
import { namespaceEscapeOf, usesOf } from "../../engine/semantics/class-uses";
import { instanceTypeOf, staticTypeOf, subclassesOf, supertypesOf } from "../../engine/semantics/hierarchy";
import { publishingEntryOf } from "../../engine/semantics/publication";
import {
  isImportOrAlias,
  memberSymbolAt,
  qualified,
  referencesTo,
  referencesToMember,
} from "../../engine/semantics/references";
import { declarationAt, declaredName } from "../../engine/semantics/symbols";
import { templateUseOf, unseenUsesOf, whereUsed } from "../../engine/semantics/unseen-uses";
import { isInDocComment, occurrences } from "../../engine/syntax/identifiers";
import { isStatic, isWritten, nameText, refuse, wrapped } from "../../engine/syntax/nodes";

export interface Users {
  readonly calls: readonly ts.CallExpression[];
  /** Imports and exports of a function. */
  readonly importsAndExports: readonly ts.Node[];
  /** Where it is mentioned in any other way. */
  readonly others: readonly ts.Node[];
}

export function isMember(holder: ts.Node): boolean {
  return ts.isClassElement(holder) || ts.isObjectLiteralElement(holder);
}

/** Refuses a factory for which a call may run other code. */
export function usersOf(project: Project, { holder }: Forwarder): Users {
  const names = (isMember(holder) ? referencesToMember : referencesTo)(project, holder);
  const users = {
    calls: [] as ts.CallExpression[],
    importsAndExports: [] as ts.Node[],
    others: [] as ts.Node[],
  };
  for (const name of names.filter((nameNode) => !isInDocComment(nameNode))) {
    const use = wrapped(qualified(name));
    const { parent } = use;
    if (isWritten(use) && !isImportOrAlias(project, name))
      refuse(use, `\`${declaredName(holder)}\` is assigned to, so a call of it may run other code.`);
    if (ts.isCallExpression(parent) && parent.expression === use) users.calls.push(parent);
    else if (!isMember(holder) && isImportOrAlias(project, name)) users.importsAndExports.push(name);
    else users.others.push(use);
  }
  return users;
}

/** The member of a subclass that a call may reach instead. */
export function overrideReachedBy(
  project: Project,
  { holder }: Forwarder,
  call: ts.CallExpression,
): ts.Node | undefined {
  if (!ts.isClassLike(holder.parent)) return undefined;
  const receiver = ts.isPropertyAccessExpression(call.expression) ? call.expression.expression : undefined;
  const named = receiver && receiver.kind !== ts.SyntaxKind.ThisKeyword && declarationAt(project, receiver);
  if (named && ts.isClassLike(named)) return undefined;
  return subclassesOf(project, holder.parent)
    .flatMap(({ members }) => members)
    .find((member) => nameText(member) === nameText(holder) && isStatic(member) === isStatic(holder));
}

/** Why code that does not name the factory still needs it, as a clause. */
export function hiddenNeedFor(project: Project, { holder }: Forwarder): string | undefined {
  const owner = ts.isClassLike(holder.parent) ? holder.parent : undefined;
  const name = declaredName(holder);
  const unseen = isMember(holder)
    ? (templateUseOf(project, holder) ?? (owner && unseenUsesOf(project, owner)[0]))
    : unseenUsesOf(project, holder)[0];
  if (unseen) return `it may be used where the compiler does not see it (${whereUsed(project, unseen)})`;
  const namespace = isMember(holder) ? undefined : namespaceEscapeOf(project, holder);
  if (namespace) return `its module is handed on whole (${project.where(namespace)})`;
  if (ts.isObjectLiteralExpression(holder.parent)) {
    const variable = wrapped(holder.parent).parent;
    const isOnlyDotted =
      ts.isVariableDeclaration(variable) &&
      !variable.type &&
      referencesTo(project, variable).every(
        (use) => isImportOrAlias(project, use) || ts.isPropertyAccessExpression(qualified(use).parent),
      );
    return isOnlyDotted ? undefined : "its object is handed on";
  }
  if (!owner) return undefined;
  const demanding = isStatic(holder)
    ? undefined
    : supertypesOf(project, owner).find((type) => instanceTypeOf(project, type).getProperty(name));
  if (demanding) return `\`${declaredName(demanding)}\` declares it too`;
  if (isStatic(holder) && usesOf(project, owner).asValue.length === 0) return undefined;
  const type = (isStatic(holder) ? staticTypeOf : instanceTypeOf)(project, owner);
  const indirect = project
    .filesMentioning(name)
    .flatMap((file) => occurrences(file, name))
    .find((mention) => {
      const { parent } = mention;
      if (!ts.isPropertyAccessExpression(parent) || parent.name !== mention) return false;
      const member = memberSymbolAt(project, mention)?.valueDeclaration;
      const receiver = project.checker.getTypeAtLocation(parent.expression);
      const bound = project.checker.getBaseConstraintOfType(receiver) ?? receiver;
      return member && !ts.isClassLike(member.parent) && project.checker.isTypeAssignableTo(type, bound);
    });
  return indirect && `it may be called through another type (${project.where(indirect)})`;
}

/** The entry point through which unseen code can call the factory. */
export function entryOffering(project: Project, { holder }: Forwarder): string | undefined {
  if (!isMember(holder)) return publishingEntryOf(project, holder);
  return accessibilityOf(holder) === "private"
    ? undefined
    : publishingEntryOf(project, holder.parent, { asValue: isStatic(holder) });
}

import { ts } from "ts-morph";
import { isTypeDeclaration, type TypeDeclaration, typeDeclarationAt } from "../../semantics/hierarchy";
import type { Member } from "../../semantics/members";
import { isInJavaScript } from "../../syntax/nodes";
import type { InsertionPoint } from "../edits/destination";
import type { Draft } from "../edits/draft";
import { typeArgumentsTowards, type TypeBindings, typeBindingsOf } from "../printing/supertypes";

/** The code for the type parameters of the type that declares the member. Absent if its written types do not hold. */
export function bindingsFor(
  draft: Draft,
  owner: TypeDeclaration,
  member: Member,
  at: InsertionPoint,
): TypeBindings | undefined {
  const { project } = draft;
  const [first] = member.declarations;
  if (!first || project.isLibrary(first.getSourceFile()) || isInJavaScript(first)) return undefined;
  const holder = ts.isParameter(first) ? first.parent.parent : first.parent;
  const declaring = !isTypeDeclaration(holder)
    ? undefined
    : holder.name
      ? typeDeclarationAt(project, holder.name)
      : holder;
  if (holder === owner || (declaring && owner.name && declaring === typeDeclarationAt(project, owner.name)))
    return new Map();
  const given = declaring && typeArgumentsTowards(draft, owner, declaring, at);
  if (!given) {
    const { checker } = project;
    const original = checker.getSymbolAtLocation(ts.getNameOfDeclaration(first) ?? first);
    const isUnchanged =
      original && checker.getTypeOfSymbol(original) === checker.getTypeOfSymbol(member.symbol);
    return isUnchanged ? new Map() : undefined;
  }
  return typeBindingsOf(draft, declaring, given, at);
}

import type { InsertionPoint } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { refer } from "../../codegen/imports/refer";
import { typeArgumentsTowards, withTypeArguments } from "../../codegen/printing/supertypes";
import type { ClassNode, TypeDeclaration } from "../../semantics/hierarchy";

/** The type as a class implements it, in terms of the class's own type parameters: `Repository<T>`. */
export function implementedType(
  draft: Draft,
  node: ClassNode,
  type: TypeDeclaration,
  at: InsertionPoint,
): string {
  const typeArguments =
    node === type
      ? type.typeParameters?.map(({ name }) => name.text)
      : type.typeParameters && typeArgumentsTowards(draft, node, type, at);
  return withTypeArguments(refer(draft, type, at, "type"), typeArguments);
}

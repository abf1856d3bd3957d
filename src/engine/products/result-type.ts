import type { ClassNode, TypeDeclaration } from "../analysis/hierarchy";
import type { Draft } from "../edit/draft";
import type { Spot } from "../edit/home";
import { typeArgumentsTowards, withTypeArguments } from "../edit/supertypes";
import { refer } from "../imports/refer";

/** The type as a class implements it, in terms of the class's own type parameters: `Repository<T>`. */
export function implementedType(draft: Draft, node: ClassNode, type: TypeDeclaration, at: Spot): string {
  const typeArguments =
    node === type
      ? type.typeParameters?.map(({ name }) => name.text)
      : type.typeParameters && typeArgumentsTowards(draft, node, type, at);
  return withTypeArguments(refer(draft, type, at, "type"), typeArguments);
}

import type { InsertionPoint } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { refer } from "../../codegen/imports/refer";
import { typeArgumentsTowards, withTypeArguments } from "../../codegen/printing/supertypes";
import { type Construction, constructionOf } from "../../codegen/signatures/construction";
import { forwardingMethodOf } from "../../patterns/factories/forwarder";
import { constructorAccessOf } from "../../semantics/access";
import type { ClassNode, TypeDeclaration } from "../../semantics/hierarchy";

export interface Creation extends Construction {
  /** `new Circle`, or `Circle.create` where the constructor is closed. */
  readonly callee: string;
}

/** As `constructionOf`, but through the class's static factory method if only that can be called. */
export function creationOf(
  draft: Draft,
  node: ClassNode,
  at: InsertionPoint,
  takenNames?: readonly string[],
): Creation {
  const construction = constructionOf(draft, node, at, takenNames);
  const method = constructorAccessOf(draft.project, node) === "public" ? undefined : forwardingMethodOf(node);
  const direct = `new ${construction.className}`;
  const callee = method ? `${construction.className}.${method}` : direct;
  return { ...construction, callee, construction: construction.construction.replace(direct, () => callee) };
}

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

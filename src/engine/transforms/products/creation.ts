import type { InsertionPoint } from "../../codegen/edits/destination";
import type { Draft } from "../../codegen/edits/draft";
import { type Construction, constructionOf } from "../../codegen/signatures/construction";
import { forwardingMethodOf } from "../../patterns/factories/forwarder";
import { constructorAccessOf } from "../../semantics/access";
import type { ClassNode } from "../../semantics/hierarchy";

export interface Creation extends Construction {
  /** `new Circle`, or `Circle.create` where the constructor is closed. */
  readonly callee: string;
}

/** As `constructionOf`, but through the class's static factory method if only that can be called. */
export function creationOf(draft: Draft, node: ClassNode, at: InsertionPoint): Creation {
  const own = constructionOf(draft, node, at);
  const method = constructorAccessOf(draft.project, node) === "public" ? undefined : forwardingMethodOf(node);
  const direct = `new ${own.className}`;
  const callee = method ? `${own.className}.${method}` : direct;
  return { ...own, callee, construction: own.construction.replace(direct, () => callee) };
}

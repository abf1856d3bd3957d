import type { ClassNode, TypeDeclaration } from "../../../semantics/hierarchy";
import { stringLiteral } from "../../../syntax/names";
import type { Dependency } from "./dependencies";

export interface Product {
  readonly node: ClassNode;
  readonly key: string;
  /** Its name in an enum of the keys. */
  readonly member: string;
  /** Whether the user chose the key. */
  readonly isKeyGiven?: boolean;
}

/** The names of what stands beside a factory function, where a class has members. */
export interface Companions {
  readonly instances: string;
  readonly creators: string;
  readonly register: string;
  readonly once: string;
}

/** All that decides the text of a keyed factory. */
export interface FactoryModel {
  readonly type: TypeDeclaration;
  readonly products: readonly Product[];
  readonly style: "static" | "instance" | "function";
  readonly name: string;
  readonly kindType: string;
  readonly kindList: string;
  /** `object` stands in for an enum where there can be none. */
  readonly keys: "union" | "enum" | "object";
  readonly lookup: "switch" | "registry";
  readonly fallback?: ClassNode;
  readonly reuse: boolean;
  /** Whether a constant key gives its product's own type. */
  readonly hasOwnResults?: boolean;
  /** What an instance takes in its constructor. */
  readonly dependencies: readonly Dependency[];
  readonly companions?: Companions;
}

/** The key as an expression, where the type of the keys goes by `kindType`. */
export function keyCode({ keys }: FactoryModel, { key, member }: Product, kindType: string): string {
  return keys === "union" ? stringLiteral(key) : `${kindType}.${member}`;
}

/** The type whose only value is the key. */
export function keyType(model: FactoryModel, product: Product): string {
  return (model.keys === "object" ? "typeof " : "") + keyCode(model, product, model.kindType);
}

import { declare } from "../../engine/codegen/edits/declarations";
import type { Declared, Destination, InsertionPoint } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { refer } from "../../engine/codegen/imports/refer";
import { lowerFirst, upperFirst } from "../../engine/syntax/names";
import { declareFree } from "../../engine/transforms/products/placement";

export type FactoryStyle = "static" | "instance" | "function";

/** The factory's declarations, and how code elsewhere calls it. */
export interface Factory {
  readonly style: FactoryStyle;
  readonly destination: Destination;
  readonly names: Readonly<Record<string, string>>;
  /** What replaces `new A`. */
  creatorAt(at: InsertionPoint, method: string): string;
  /** What replaces `A.member`. */
  memberAt(at: InsertionPoint, member: string): string;
}

export function declareFactory(
  draft: Draft,
  destination: Destination,
  style: FactoryStyle,
  name: string,
): Factory {
  const main = declare(draft, destination, name, style === "instance" ? "type" : "value");
  if (style === "function") {
    const functions = new Map<string, Declared>();
    const memberAt = (at: InsertionPoint, member: string): string => {
      const declared = functions.get(member) ?? declare(draft, destination, member);
      functions.set(member, declared);
      return refer(draft, declared, at);
    };
    return { style, destination, names: { name }, creatorAt: (at) => refer(draft, main, at), memberAt };
  }
  const receiver =
    style === "static"
      ? main
      : declareFree(draft, destination, [lowerFirst(name), `default${upperFirst(name)}`]);
  const implementation =
    style === "static" ? main : declareFree(draft, destination, [`Default${upperFirst(name)}`]);
  const memberAt = (at: InsertionPoint, member: string): string => `${refer(draft, receiver, at)}.${member}`;
  return {
    style,
    destination,
    names: { name, instance: receiver.name, implementation: implementation.name },
    creatorAt: memberAt,
    memberAt,
  };
}

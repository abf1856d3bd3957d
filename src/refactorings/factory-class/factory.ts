import type { ts } from "ts-morph";
import { declare } from "../../engine/codegen/edits/declarations";
import type { Declared, Destination, InsertionPoint } from "../../engine/codegen/edits/destination";
import type { Draft } from "../../engine/codegen/edits/draft";
import { refer } from "../../engine/codegen/imports/refer";
import { namesDeclaredIn } from "../../engine/patterns/choices/fingerprint";
import { referencesToMember } from "../../engine/semantics/references";
import { declaredName, subjectName } from "../../engine/semantics/symbols";
import { lowerFirst, upperFirst } from "../../engine/syntax/names";
import { contains } from "../../engine/syntax/nodes";
import { declareFree } from "../../engine/transforms/products/placement";

export type FactoryStyle = "static" | "instance" | "function";

/** The factory's declarations, and how code elsewhere calls it. */
export interface Factory {
  readonly style: FactoryStyle;
  readonly destination: Destination;
  readonly names: Readonly<Record<string, string>>;
  /** What replaces `new A`. */
  creatorAt(at: InsertionPoint, method: string): string;
  /** What a moved method is called in the factory. */
  nameOf(member: string): string;
  /** What replaces `A.member`. */
  memberAt(at: InsertionPoint, member: string): string;
}

export function declareFactory(
  draft: Draft,
  destination: Destination,
  style: FactoryStyle,
  name: string,
  moved: readonly ts.MethodDeclaration[],
): Factory {
  const main = declare(draft, destination, name, style === "instance" ? "type" : "value");
  if (style === "function") {
    const functions = new Map(
      moved
        .filter(({ body }) => body)
        .map((method) => [declaredName(method), declareFunction(draft, destination, method, moved)]),
    );
    const functionFor = (member: string): Declared => functions.get(member) ?? main;
    return {
      style,
      destination,
      names: { name },
      creatorAt: (at) => refer(draft, main, at),
      nameOf: (member) => functionFor(member).name,
      memberAt: (at, member) => refer(draft, functionFor(member), at),
    };
  }
  const receiver =
    style === "static"
      ? main
      : declareFree(draft, destination, [lowerFirst(name), `default${upperFirst(name)}`]);
  const implementation =
    style === "static"
      ? main
      : declareFree(draft, destination, [`Default${upperFirst(name)}`, `${upperFirst(name)}Implementation`]);
  const memberAt = (at: InsertionPoint, member: string): string => `${refer(draft, receiver, at)}.${member}`;
  return {
    style,
    destination,
    names: { name, instance: receiver.name, implementation: implementation.name },
    creatorAt: memberAt,
    nameOf: (member) => member,
    memberAt,
  };
}

/** A method keeps its name as a function, unless that is taken, or a variable of a moved caller would hide it. */
function declareFunction(
  draft: Draft,
  destination: Destination,
  method: ts.MethodDeclaration,
  moved: readonly ts.Node[],
): Declared {
  const name = declaredName(method);
  const mentions = referencesToMember(draft.project, method);
  const callers = moved.filter((other) => mentions.some((mention) => contains(other, mention)));
  const qualifiedName = lowerFirst(subjectName(method.parent)) + upperFirst(name);
  return declareFree(draft, destination, [name, qualifiedName], "value", namesDeclaredIn(callers));
}

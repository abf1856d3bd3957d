import { pascalCase } from "change-case";
import { declare, isNameTaken } from "../../engine/codegen/edits/declarations";
import type { Draft } from "../../engine/codegen/edits/draft";
import type { Declared, Home, Spot } from "../../engine/codegen/edits/home";
import { refer } from "../../engine/codegen/imports/refer";
import { basename, withoutExtension } from "../../engine/project/paths";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { declaredName } from "../../engine/semantics/symbols";
import { freeName, isDeclarationName, lowerFirst, upperFirst } from "../../engine/syntax/names";
import { pathOf } from "../../engine/syntax/nodes";

export type FactoryStyle = "static" | "instance" | "function";

/** The factory's declarations, and how code elsewhere calls it. */
export interface Factory {
  readonly style: FactoryStyle;
  readonly home: Home;
  readonly names: Readonly<Record<string, string>>;
  /** What replaces `new A`. */
  creatorAt(at: Spot, method: string): string;
  /** What replaces `A.member`. */
  memberAt(at: Spot, member: string): string;
}

export function declareFactory(draft: Draft, home: Home, style: FactoryStyle, name: string): Factory {
  const main = declare(draft, home, name, style === "instance" ? "type" : "value");
  if (style === "function") {
    const functions = new Map<string, Declared>();
    const memberAt = (at: Spot, member: string): string => {
      const declared = functions.get(member) ?? declare(draft, home, member);
      functions.set(member, declared);
      return refer(draft, declared, at);
    };
    return { style, home, names: { name }, creatorAt: (at) => refer(draft, main, at), memberAt };
  }
  const declareFree = (wishes: string[]): Declared =>
    declare(
      draft,
      home,
      freeName(
        wishes,
        (wish) => wish === name || !isDeclarationName(wish) || isNameTaken(draft.project, wish, home),
      ),
    );
  const receiver = style === "static" ? main : declareFree([lowerFirst(name), `default${upperFirst(name)}`]);
  const implementation = style === "static" ? main : declareFree([`Default${upperFirst(name)}`]);
  const memberAt = (at: Spot, member: string): string => `${refer(draft, receiver, at)}.${member}`;
  return {
    style,
    home,
    names: { name, instance: receiver.name, implementation: implementation.name },
    creatorAt: memberAt,
    memberAt,
  };
}

/** An anonymous default export goes by its file's name. */
export function subjectName(target: ClassNode): string {
  const name = declaredName(target);
  return name === "default" ? pascalCase(withoutExtension(basename(pathOf(target)))) : name;
}

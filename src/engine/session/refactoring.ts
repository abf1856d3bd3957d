import type { Draft } from "../codegen/edits/draft";
import type { Box, Picture } from "../pictures";
import type { Project } from "../project/project";
import type { Cursor } from "../semantics/cursor";
import type { OptionContext, OptionSpec } from "./options";

export interface Definition<Target, Options> {
  /** In kebab case: the CLI's name for it, and the folder of its templates and fixtures. */
  readonly id: string;
  readonly title: string;
  readonly kind: "rewrite" | "extract";
  /** One line on when it is worth it. */
  readonly summary: string;
  /** Whether it can be aimed at a file that does not exist, which it then finds empty. */
  readonly startsFiles?: boolean;
  /** Whether it belongs in the Refactor menu there. Sees one file's syntax and no types. */
  offeredAt(cursor: Cursor): boolean;
  /** Refuses if the cursor is on nothing that it can work on. */
  findTarget(cursor: Cursor, project: Project): Target;
  /** In the order in which they are asked for. */
  readonly options: { readonly [Name in keyof Options]: OptionSpec<Target, Options, Options[Name]> };
  /**
   * A picture that says more than the class diagram, which every plan has. It is also drawn for refused options, to
   * show what is wrong with them: `options` then ends with the refused one, and there are no `boxes`.
   */
  picture?(context: OptionContext<Target, Options>, boxes: readonly Box[]): Picture | undefined;
  /** May run more than once, each time on a new draft, as verification rules out sites. */
  plan(target: Target, options: Options, draft: Draft): void;
}

export type Refactoring = Definition<unknown, Record<string, unknown>>;

/** Checks a definition against its own types, and hides them from the hosts. */
export function defineRefactoring<Target, Options>(definition: Definition<Target, Options>): Refactoring {
  return definition as unknown as Refactoring;
}

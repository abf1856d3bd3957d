// What passes between the extension and its panel.
import type { Field, OptionValues, Place, Site } from "../engine/api";
import type { Link, Picture } from "../engine/pictures";

/** What the user has set. All else takes its default. */
export interface Choices {
  readonly options: OptionValues;
  readonly skip: readonly Place[];
}

export interface ShownSite extends Site {
  /** As the Explorer shows it. */
  readonly file: string;
  readonly code: string;
}

export interface Problem {
  readonly message: string;
  readonly place?: Place & { readonly file: string };
  /** Refactorings that do fit there. */
  readonly alternatives: readonly { readonly id: string; readonly title: string }[];
}

/** While there is a problem, the notes and sites are those of the last plan. In all texts, backticks mark code. */
export interface View {
  readonly title: string;
  readonly sentence: string;
  readonly problem?: Problem;
  readonly notes: readonly string[];
  readonly pictures: readonly Picture[];
  readonly fields: readonly Field[];
  readonly sites: readonly ShownSite[];
}

export type ToPanel =
  | { readonly type: "start"; readonly choices: Choices }
  | { readonly type: "view"; readonly view: View }
  | { readonly type: "busy" };

export type FromPanel =
  | { readonly type: "ready" | "keyPressed" | "apply" | "discard" }
  | { readonly type: "choose"; readonly choices: Choices; readonly isTyping: boolean }
  | { readonly type: "reveal"; readonly link: Link }
  | { readonly type: "switch"; readonly refactoring: string };

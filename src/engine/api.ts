// The plain data that passes between the engine and its hosts. Nothing here loads the compiler.
// Paths are absolute, with forward slashes. Offsets count UTF-16 units in the text without its BOM.

export type Position =
  | { readonly offset: number; readonly end?: number }
  | {
      readonly line: number;
      readonly column?: number;
      readonly endLine?: number;
      readonly endColumn?: number;
    }
  | { readonly name: string };

export type OptionValue = string | boolean | readonly string[];
export type OptionValues = Readonly<Record<string, OptionValue>>;

export interface Request {
  readonly file: string;
  /** Absent when the target is the file as a whole. */
  readonly position?: Position;
  /** By option name. What is absent takes its default. */
  readonly options: OptionValues;
  /** Relative `file` options start here, and messages show paths from here. */
  readonly cwd: string;
  /** The editor's workspace folders. Without them the root is found from `file`. */
  readonly folders?: readonly string[];
  /** A tsconfig to use in place of the nearest one. */
  readonly tsconfig?: string;
  /** Text of open documents, which wins over the disk. */
  readonly buffers?: Readonly<Record<string, string>>;
  /** False in an untrusted workspace, whose own templates are not read. */
  readonly trusted?: boolean;
  /** Sites to leave as they are. An address that names none has no effect. */
  readonly skip?: readonly SiteAddress[];
}

/** In the text before the change. Without a column, it names every site that starts on the line. */
export interface SiteAddress {
  readonly path: string;
  readonly line: number;
  readonly column?: number;
}

/**
 * - `text`, `file`, `choice`: a string. `flag`: a boolean.
 * - `list`: strings, comma-separated on the command line; picked from `choices` where there are any.
 * - `repeated`: strings, one per use of the flag. `groups`: the same, each of the form `Name=a,b`.
 */
export type OptionKind = "text" | "file" | "choice" | "flag" | "list" | "repeated" | "groups";

export interface Choice {
  readonly value: string;
  readonly label?: string;
  readonly detail?: string;
  /** The names of the classes and functions that use it, if it is a member. */
  readonly users?: readonly string[];
}

/** One question for the user, with the default that the code suggests. */
export interface Prompt {
  readonly option: string;
  readonly kind: OptionKind;
  readonly title: string;
  readonly description: string;
  readonly suggested?: OptionValue;
  readonly choices?: readonly Choice[];
}

/** One option in a form, with the value that is in effect. */
export interface Field extends Omit<Prompt, "suggested"> {
  readonly value: OptionValue;
  /** Why the value will not do. The form then ends here, as later options depend on it. */
  readonly problem?: string;
}

/** Why a refactoring does not apply with its defaults. */
export interface Obstacle {
  readonly reason: string;
  /** What stopped it: the code at the cursor, an option that the user can set, or drafting the change. */
  readonly stage: "target" | "option" | "plan";
}

/** Line and column count from 1. */
export interface Place {
  readonly path: string;
  readonly line: number;
  readonly column: number;
}

export interface SkippedSite extends Place {
  readonly reason: string;
}

/**
 * A place in the text before the change. An `optional` or `required` one is rewritten, and only the former can be
 * declined. One that is `left` cannot be rewritten, for its reason.
 */
export interface Site extends Place {
  readonly status: "optional" | "required" | "declined" | "left";
  readonly reason?: string;
}

export interface TextEdit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface FileChange {
  readonly path: string;
  /** The text that the edits were made against. Absent for a new file. */
  readonly before?: string;
  readonly after: string;
  /** In order and without overlap. Empty for a new file. */
  readonly edits: readonly TextEdit[];
}

/** A verified change. Its places, but for `sites`, refer to the text after it is applied. */
export interface Plan {
  readonly files: readonly FileChange[];
  readonly rewritten: number;
  /** How many files hold the rewritten sites. */
  readonly rewrittenFiles: number;
  readonly skipped: readonly SkippedSite[];
  readonly sites: readonly Site[];
  /** What else the user should know, such as why a constructor stays public. */
  readonly notes: readonly string[];
  /** The new code. */
  readonly cursor?: Place;
}

export type ProgressListener = (message: string) => void;

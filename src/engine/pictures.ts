// Pictures of a result, as plain data. The panel draws them, and the command line prints them as Mermaid.
import type { Place } from "./api";

/** Where a click leads. */
export interface Link extends Place {
  /** Whether the place is in the text that the plan would write, and not in the file as it is. */
  readonly isPlanned?: boolean;
}

export type Change = "new" | "changed" | "removed" | "untouched";

export interface Member {
  readonly name: string;
  /** Such as `create(cents): Money`. */
  readonly text: string;
  readonly visibility: "public" | "protected" | "private";
  readonly isStatic: boolean;
  readonly change: Change;
}

/** A top-level declaration, or the other code of a file. */
export interface Box {
  readonly name: string;
  readonly kind: "class" | "abstract class" | "interface" | "type" | "enum" | "function" | "table" | "file";
  readonly change: Change;
  readonly members: readonly Member[];
  /** How many more members it has than are listed. */
  readonly unlisted: number;
  readonly link: Link;
}

export interface Relation {
  /** Indexes of boxes. */
  readonly from: number;
  readonly to: number;
  readonly kind: "extends" | "implements" | "creates" | "uses";
}

export interface ClassDiagram {
  readonly kind: "classes";
  readonly boxes: readonly Box[];
  readonly relations: readonly Relation[];
  /** How many more declarations and files change than are drawn. */
  readonly undrawn: number;
}

export interface Named {
  readonly name: string;
  readonly link?: Link;
}

export interface Transition {
  /** Indexes of states. Without `from` it starts in any state; without `to`, the code does not show where it ends. */
  readonly from?: number;
  readonly to?: number;
  readonly events: readonly string[];
  readonly link?: Link;
}

export interface StateDiagram {
  readonly kind: "states";
  readonly states: readonly Named[];
  readonly initial?: number;
  readonly transitions: readonly Transition[];
}

export interface FamilyGrid {
  readonly kind: "families";
  readonly products: readonly Named[];
  /** Each has a cell for each product, which is null where it lacks a class. */
  readonly families: readonly { readonly name: string; readonly cells: readonly (Named | null)[] }[];
}

export interface UsageMatrix {
  readonly kind: "usage";
  /** The `groups` option that assigns members to parts. */
  readonly option: string;
  readonly original: string;
  readonly members: readonly (Named & { readonly part?: string })[];
  readonly clients: readonly (Named & { readonly uses: readonly string[] })[];
}

export type Picture = ClassDiagram | StateDiagram | FamilyGrid | UsageMatrix;

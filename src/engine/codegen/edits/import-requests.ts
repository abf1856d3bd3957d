import type { ts } from "ts-morph";
import type { InsertionPoint } from "./destination";

/** A change in another file that an import depends on. */
export type ExportToAdd =
  | { readonly kind: "export"; readonly symbol: ts.Symbol }
  | {
      readonly kind: "re-export";
      readonly gateway: ts.SourceFile;
      readonly from: string;
      readonly name: string;
      readonly isType: boolean;
    };

/** How a file gets at an export. */
export interface Route {
  readonly specifier: string;
  /** An export's name, `default`, `*` for the namespace, or `=` for what `require` gives. */
  readonly imported: string;
  /** An import to stand behind, so that modules load in the order that they did. */
  readonly after?: ts.Statement;
  readonly exportsToAdd: readonly ExportToAdd[];
}

/** An import that is added if the final text uses it. */
export interface ImportRequest extends Route {
  readonly into: string;
  readonly point: InsertionPoint;
  readonly local: string;
  /** Absent for a declaration that is new. */
  readonly symbol?: ts.Symbol;
}

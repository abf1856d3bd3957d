import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import ts from "typescript";
import type { OptionValues, Position } from "../../src/engine/api";
import { refactorings } from "../../src/refactorings";
import type { Change } from "./changes";
import { offeredHeads } from "./finders/offered";

export interface Target {
  /** Relative to the package. */
  readonly file: string;
  readonly name: string;
  readonly position?: Position;
  readonly options?: OptionValues;
}

/** The default export of `targets/<refactoring id>.ts`. */
export interface TargetSet {
  /** `sources` are parsed but not bound, and named relative to the package. */
  find(sources: readonly ts.SourceFile[]): Target[];
  /** Faults of a result that only this refactoring's own promises make faults. */
  check?(changes: readonly Change[], target: Target): string[];
}

/** A refactoring without such a file is tried wherever the Refactor menu offers it. */
export function targetSetOf(id: string): TargetSet {
  const file = path.join(__dirname, "targets", `${id}.ts`);
  if (fs.existsSync(file)) return (createRequire(__filename)(file) as { default: TargetSet }).default;
  const refactoring = refactorings.find((other) => other.id === id);
  if (!refactoring) throw new Error(`There is no refactoring ${id}`);
  return {
    find: (sources) =>
      offeredHeads(refactoring, sources).map((head) =>
        targetAt(head, head.getText().split(/\W/, 1)[0] ?? ""),
      ),
  };
}

/** The target that a cursor on `node` selects. */
export function targetAt(node: ts.Node, name: string, options?: OptionValues): Target {
  const source = node.getSourceFile();
  const { line, character } = source.getLineAndCharacterOfPosition(node.getStart());
  return { file: source.fileName, name, position: { line: line + 1, column: character + 1 }, options };
}

/** "src/a.ts:12#Name" */
export function labelOf({ file, name, position }: Target): string {
  return `${file}${position && "line" in position ? `:${position.line}` : ""}#${name}`;
}

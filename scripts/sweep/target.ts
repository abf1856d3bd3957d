import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import ts from "typescript";
import type { OptionValues, Position } from "../../src/engine/api";
import type { Change } from "./changes";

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

export function targetSetOf(refactoring: string): TargetSet | undefined {
  const file = path.join(__dirname, "targets", `${refactoring}.ts`);
  return fs.existsSync(file)
    ? (createRequire(__filename)(file) as { default: TargetSet }).default
    : undefined;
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

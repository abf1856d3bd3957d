import fs from "node:fs";
import path from "node:path";
import type { Scope } from "./pool/scope";

/** A program before it is laid out in files. */
export interface Sketch {
  /** Code without imports, by the name of its module. A module needs only those ahead of it in order to load. */
  readonly modules: Readonly<Record<string, string>>;
  /** Expressions that main prints, once for each `count`. */
  readonly calls: readonly string[];
  /** Command lines. `#Name` stands for the target of that name, wherever it ends up. */
  readonly steps: readonly string[];
  /** The refactoring is aimed at something that JavaScript lacks. */
  readonly needsTypes?: boolean;
}

export type Shape = (top: Scope) => Sketch;

const folder = path.join(__dirname, "shapes");

export const shapedRefactorings = fs.readdirSync(folder).map((file) => path.basename(file, ".ts"));

export async function shapeOf(refactoring: string): Promise<Shape> {
  const loaded: { shape: Shape } = await import(path.join(folder, `${refactoring}.ts`));
  return loaded.shape;
}

import type ts from "typescript";
import type { Target } from "../target";
import { constructorsWhere } from "./constructors";

export const fewestParameters = 4;

export function longConstructors(sources: readonly ts.SourceFile[]): Target[] {
  return constructorsWhere(sources, ({ parameters }) => parameters.length >= fewestParameters);
}

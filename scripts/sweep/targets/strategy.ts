import ts from "typescript";
import { comparedIn, functionsAmong } from "../finders/branches";
import { descendants } from "../syntax";
import { type Target, targetAt, type TargetSet } from "../target";

/** Parameters and fields, or parts of them, that two or more functions of a class or file compare with constants. */
function parallelSwitches(sources: readonly ts.SourceFile[]): Target[] {
  const scopes = sources.flatMap((source) => [
    functionsAmong(source.statements),
    ...descendants(source, ts.isClassDeclaration).map(({ members }) => functionsAmong(members)),
  ]);
  return scopes.flatMap((functions) => {
    const reads = functions.map((owner) => {
      const roots = ["this", ...owner.parameters.map(({ name }) => name.getText())];
      return comparedIn(owner).filter((node) => roots.includes(node.getText().replace(/\..*/, "")));
    });
    return [...new Set(reads.flat().map((node) => node.getText()))].flatMap((text) => {
      const [first, second] = reads.flatMap((read) => read.find((node) => node.getText() === text) ?? []);
      return first && second ? targetAt(first, text) : [];
    });
  });
}

export default { find: parallelSwitches } satisfies TargetSet;

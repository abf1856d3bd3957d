import ts from "typescript";
import { fewestParameters, longConstructors } from "../finders/long-constructors";
import { descendants } from "../syntax";
import { type Target, targetAt, type TargetSet } from "../target";

function isFunction(node: ts.Node): node is ts.FunctionDeclaration | ts.MethodDeclaration {
  return (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node)) && !!node.body;
}

/** The name ends in `()`, so that `--target "()"` picks the functions. */
function longFunctions(sources: readonly ts.SourceFile[]): Target[] {
  return sources
    .flatMap((source) => descendants(source, isFunction))
    .filter(({ parameters }) => parameters.length > fewestParameters)
    .flatMap(({ name }) => (name ? targetAt(name, `${name.getText()}()`) : []));
}

/** Constructors with four or more parameters, and functions and methods with five or more. */
export default {
  find: (sources) => [...longConstructors(sources), ...longFunctions(sources)],
} satisfies TargetSet;

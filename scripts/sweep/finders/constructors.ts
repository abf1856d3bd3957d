import ts from "typescript";
import { descendants } from "../syntax";
import { targetAt, type Target } from "../target";

export type Constructor = ts.ConstructorDeclaration & { readonly body: ts.Block };

/** The constructors, with their bodies, of the named concrete classes that pass a test. */
export function constructorsWhere(
  sources: readonly ts.SourceFile[],
  test: (node: Constructor) => boolean,
): Target[] {
  const isConstructor = (node: ts.Node): node is Constructor =>
    ts.isConstructorDeclaration(node) &&
    !!node.body &&
    !(ts.getCombinedModifierFlags(node.parent) & ts.ModifierFlags.Abstract);
  return sources
    .flatMap((source) => descendants(source, isConstructor))
    .filter(test)
    .flatMap((node) => (node.parent.name ? targetAt(node, node.parent.name.text) : []));
}

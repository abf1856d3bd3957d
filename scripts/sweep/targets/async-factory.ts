import ts from "typescript";
import { descendants } from "../syntax";
import { targetAt, type TargetSet } from "../target";

function isAsyncInit(node: ts.Node): node is ts.MethodDeclaration {
  if (!ts.isMethodDeclaration(node) || !node.body || !ts.isClassDeclaration(node.parent)) return false;
  const flags =
    ts.getCombinedModifierFlags(node) |
    (ts.getCombinedModifierFlags(node.parent) & ts.ModifierFlags.Abstract);
  const isAsync = (flags & ts.ModifierFlags.Async) !== 0 || /^Promise</.test(node.type?.getText() ?? "");
  return (
    isAsync &&
    !(flags & (ts.ModifierFlags.Static | ts.ModifierFlags.Abstract)) &&
    /^_?(init|setup|connect|open|load|start|prepare)/i.test(node.name.getText())
  );
}

/** The async methods of concrete classes that are named like a first step. */
export default {
  find: (sources) =>
    sources
      .flatMap((source) => descendants(source, isAsyncInit))
      .map(({ name, parent }) =>
        targetAt(name, `${(parent as ts.ClassDeclaration).name?.text}.${name.getText()}`),
      ),
} satisfies TargetSet;

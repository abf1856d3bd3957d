import ts from "typescript";
import { descendants } from "../syntax";
import { targetAt, type Target } from "../target";

function isConcrete(declaration: ts.ClassDeclaration): boolean {
  const has = (node: ts.Declaration, flag: ts.ModifierFlags): boolean =>
    (ts.getCombinedModifierFlags(node) & flag) !== 0;
  const isAmbientModule = (node: ts.Node): boolean =>
    ts.isModuleDeclaration(node) && has(node, ts.ModifierFlags.Ambient);
  return (
    !has(declaration, ts.ModifierFlags.Abstract | ts.ModifierFlags.Ambient) &&
    !ts.findAncestor(declaration, isAmbientModule)
  );
}

/** Class declarations at any depth that are neither `abstract` nor `declare`d. */
export function concreteClasses(sources: readonly ts.SourceFile[]): Target[] {
  return sources
    .flatMap((source) => descendants(source, ts.isClassDeclaration))
    .filter(isConcrete)
    .map((declaration) => targetAt(declaration.name ?? declaration, declaration.name?.text ?? "default"));
}

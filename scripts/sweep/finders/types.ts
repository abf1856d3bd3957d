import ts from "typescript";
import { descendants } from "../syntax";

export function interfacesIn(sources: readonly ts.SourceFile[]): ts.InterfaceDeclaration[] {
  return sources.flatMap((source) => descendants(source, ts.isInterfaceDeclaration));
}

/** Class declarations at any depth that are not `declare`d; abstract ones too. */
export function classesIn(sources: readonly ts.SourceFile[]): ts.ClassDeclaration[] {
  const isDeclared = (node: ts.Node): boolean =>
    ts.canHaveModifiers(node) && !!node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword);
  return sources
    .flatMap((source) => descendants(source, ts.isClassDeclaration))
    .filter((node) => !ts.findAncestor(node, isDeclared));
}

import { offeredRefactorings } from "../../../src/engine/session/offers";
import type { Refactoring } from "../../../src/engine/session/refactoring";
import ts from "typescript";
import { descendants } from "../syntax";

/** The declarations and branching statements on whose head the Refactor menu offers a refactoring. */
export function offeredHeads(refactoring: Refactoring, sources: readonly ts.SourceFile[]): ts.Node[] {
  const isCandidate = (node: ts.Node): node is ts.Node =>
    ts.isClassLike(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.isMethodDeclaration(node) ||
    ts.isSwitchStatement(node) ||
    (ts.isIfStatement(node) && !ts.isIfStatement(node.parent));
  return sources.flatMap((source) =>
    descendants(source, isCandidate)
      .map((node) => (node as ts.NamedDeclaration).name ?? node)
      .filter(
        (head) =>
          offeredRefactorings([refactoring], source.fileName, source.text, head.getStart()).length > 0,
      ),
  );
}

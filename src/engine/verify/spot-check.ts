import { ts } from "ts-morph";
import { regionDiagnostics } from "../syntax/compiler-internals";
import { isFunctionNode, nodeAt } from "../syntax/nodes";

/** The errors in the code that the expressions at these offsets can affect, unless that takes a whole check. */
export function errorsAround(
  program: ts.Program,
  path: string,
  offsets: readonly number[],
): ts.Diagnostic[] | undefined {
  const file = program.getSourceFile(path);
  // Only a whole check notices that an expected error has gone, or that a declaration now needs its type written.
  if (!file || file.text.includes("@ts-expect-error") || program.getCompilerOptions().isolatedDeclarations)
    return undefined;
  const regions = [...new Set(offsets.map((offset) => regionAround(nodeAt(file, offset))))];
  if (regions.includes(file)) return undefined;
  const errors = regionDiagnostics(program, file, regions);
  return errors.filter(({ start = 0 }) => regions.some(({ pos, end }) => pos <= start && start < end));
}

/** The least code beyond which a change of the expression's type cannot show, other than in a declaration's type. */
function regionAround(node: ts.Node): ts.Node {
  return (
    ts.findAncestor(node, (above) => {
      if (ts.isThrowStatement(above) || !above.parent || ts.isSourceFile(above.parent)) return true;
      if (ts.isReturnStatement(above)) return ts.findAncestor(above, isFunctionNode)?.type !== undefined;
      const isMember = ts.isClassDeclaration(above.parent) && ts.isSourceFile(above.parent.parent);
      return isMember && (ts.isMethodDeclaration(above) || ts.isConstructorDeclaration(above));
    }) ?? node.getSourceFile()
  );
}

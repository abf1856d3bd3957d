import ts from "typescript";
import { implementedTypes } from "../finders/implemented-types";
import { descendants } from "../syntax";
import { targetAt, type Target, type TargetSet } from "../target";

/** The classes that each switch or table constructs or names directly in its cases or entries. */
function tablesOf(source: ts.SourceFile): Set<string>[] {
  const isTable = (node: ts.Node): node is ts.Node =>
    ts.isCaseBlock(node) ||
    (ts.isObjectLiteralExpression(node) && !ts.isCallExpression(node.parent)) ||
    (ts.isArrayLiteralExpression(node) && node.elements.every(ts.isArrayLiteralExpression));
  return descendants(source, isTable).map((table) => {
    const constructed = descendants(table, ts.isNewExpression)
      .filter(({ parent }) => ts.isReturnStatement(parent) || ts.isArrowFunction(parent))
      .map(({ expression }) => expression.getText());
    const named = descendants(table, ts.isIdentifier).filter(
      ({ parent }) => !ts.isCaseBlock(table) && parent.parent === table,
    );
    return new Set([...constructed, ...named.map(({ text }) => text)]);
  });
}

/** The implementations that are missing from a switch or table which has two of their siblings. */
function find(sources: readonly ts.SourceFile[]): Target[] {
  const tables = sources.flatMap(tablesOf).filter(({ size }) => size > 1);
  const missing = implementedTypes(sources).flatMap(({ implementations }) =>
    tables.flatMap((table) => {
      const unknown = implementations.filter(({ name }) => !table.has(name?.text ?? ""));
      return implementations.length - unknown.length > 1 ? unknown : [];
    }),
  );
  return [...new Set(missing)].map((node) => targetAt(node.name ?? node, node.name?.text ?? "default"));
}

export default { find } satisfies TargetSet;

import ts from "typescript";
import { descendants } from "../syntax";
import { targetAt, type TargetSet } from "../target";

type Named = ts.FunctionDeclaration | ts.MethodDeclaration | ts.VariableDeclaration | ts.PropertyDeclaration;

function onlyReturnsNew(node: ts.Node): node is Named {
  const holdsValue = ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node);
  if (!holdsValue && !ts.isFunctionDeclaration(node) && !ts.isMethodDeclaration(node)) return false;
  const code = holdsValue ? node.initializer : node;
  const body = code && ts.isFunctionLike(code) ? (code as ts.FunctionLikeDeclaration).body : undefined;
  if (!body || !ts.isBlock(body)) return body !== undefined && ts.isNewExpression(body);
  const [only, another] = body.statements;
  return !!only && !another && ts.isReturnStatement(only) && ts.isNewExpression(only.expression ?? only);
}

/** Named functions and methods whose whole body returns a `new`. */
export default {
  find: (sources) =>
    sources
      .flatMap((source) => descendants(source, onlyReturnsNew))
      .flatMap(({ name }) => (name ? targetAt(name, name.getText()) : [])),
} satisfies TargetSet;

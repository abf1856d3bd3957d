import { ts } from "ts-morph";
import { siblingsOf } from "../../engine/patterns/branching/ladders";
import { mentions } from "../../engine/transforms/choices/scopes";

/** The `let name;` above the statements, if it is alone in its statement and nothing can have used it yet. */
export function freshVariable(
  statements: readonly ts.Statement[],
  name: string,
): ts.VariableDeclaration | undefined {
  const [first] = statements;
  const siblings = first ? siblingsOf(first) : [];
  const before = siblings.slice(0, first && siblings.indexOf(first));
  const declaration = before
    .filter(ts.isVariableStatement)
    .filter(({ modifiers, declarationList }) => !modifiers && declarationList.declarations.length === 1)
    .flatMap(({ declarationList }) => declarationList.declarations)
    .find((variable) => variable.name.getText() === name);
  if (!declaration || !(declaration.parent.flags & ts.NodeFlags.Let)) return undefined;
  const isEmpty = !declaration.initializer || declaration.initializer.getText() === "undefined";
  const hoisted = siblings.filter(ts.isFunctionDeclaration);
  return isEmpty && !mentions([...before, ...hoisted], name) ? declaration : undefined;
}

// Which long interfaces are better left whole. Syntax only.
import { ts } from "ts-morph";
import { descendants, nameText } from "../engine/syntax/nodes";

/** One that types the members of a class, a visitor, a fluent interface, a set of optional hooks, or one that its file wraps. */
export function isOneWhole(type: ts.InterfaceDeclaration | ts.TypeAliasDeclaration): boolean {
  const name = type.name.text;
  const isMerged = type
    .getSourceFile()
    .statements.some((statement) => ts.isClassDeclaration(statement) && statement.name?.text === name);
  const methods = descendants(type, ts.isMethodSignature);
  const most = (test: (method: ts.MethodSignature) => boolean): boolean =>
    methods.filter(test).length > methods.length / 2;
  return (
    isMerged ||
    type.getSourceFile().statements.some((statement) => isWrapperOf(name, statement)) ||
    most((method) => /^visit/.test(nameText(method) ?? "")) ||
    most(
      (method) =>
        !!method.type
          ?.getText()
          .split(/[^\w$]+/)
          .some((word) => word === "this" || word === name),
    ) ||
    most((method) => !!method.questionToken)
  );
}

/** A class that implements the interface and is given one: its authors pass the interface on as a whole. */
function isWrapperOf(name: string, node: ts.Node): boolean {
  return (
    ts.isClassDeclaration(node) &&
    !!node.heritageClauses?.some(({ types }) =>
      types.some(({ expression }) => expression.getText() === name),
    ) &&
    node.members
      .filter(ts.isConstructorDeclaration)
      .some(({ parameters }) => parameters.some(({ type }) => type?.getText().split("<", 1)[0] === name))
  );
}

import { ts } from "ts-morph";
import { accessibilityOf } from "../../semantics/access";
import type { ClassNode } from "../../semantics/hierarchy";
import { isStatic, nameText } from "../../syntax/nodes";

/** The name of a public static method that only passes its arguments on to the class's one constructor. */
export function forwardingMethodOf(node: ClassNode): string | undefined {
  const [constructor, overload] = node.members.filter(ts.isConstructorDeclaration);
  const forwards = ({ body, parameters }: ts.MethodDeclaration): boolean => {
    const [only, more] = body?.statements ?? [];
    const site = only && !more && ts.isReturnStatement(only) ? only.expression : undefined;
    return (
      !!site &&
      ts.isNewExpression(site) &&
      site.expression.getText() === nameText(node) &&
      parameters.length === constructor?.parameters.length &&
      (site.arguments ?? []).map((argument) => argument.getText()).join() ===
        parameters.map(({ dotDotDotToken, name }) => (dotDotDotToken ? "..." : "") + name.getText()).join()
    );
  };
  const method = node.members
    .filter(ts.isMethodDeclaration)
    .find(
      (member) =>
        isStatic(member) &&
        accessibilityOf(member) === "public" &&
        !member.modifiers?.some(isAsync) &&
        forwards(member),
    );
  return method && !overload && ts.isIdentifier(method.name) ? method.name.text : undefined;
}

function isAsync({ kind }: ts.Node): boolean {
  return kind === ts.SyntaxKind.AsyncKeyword;
}

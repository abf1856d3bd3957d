import { ts } from "ts-morph";
import type { ClassNode } from "../analysis/hierarchy";
import { type Construction, constructionOf, constructSignaturesOf } from "../edit/construction";
import type { Draft } from "../edit/draft";
import type { Spot } from "../edit/home";
import { accessibilityOf } from "../edit/members";
import type { Project } from "../project/project";
import { isStatic, nameText } from "../syntax/nodes";

export interface Creation extends Construction {
  /** `new Circle`, or `Circle.create` where the constructor is closed. */
  readonly callee: string;
}

/** As `constructionOf`, but through the class's static factory method if only that can be called. */
export function creationOf(draft: Draft, node: ClassNode, at: Spot): Creation {
  const own = constructionOf(draft, node, at);
  const method = constructorAccessOf(draft.project, node) === "public" ? undefined : forwardingMethodOf(node);
  const direct = `new ${own.className}`;
  const callee = method ? `${own.className}.${method}` : direct;
  return { ...own, callee, construction: own.construction.replace(direct, () => callee) };
}

export function constructorAccessOf(project: Project, node: ClassNode): "public" | "protected" | "private" {
  const constructor = constructSignaturesOf(project, node)[0]?.declaration;
  return constructor && ts.isConstructorDeclaration(constructor) ? accessibilityOf(constructor) : "public";
}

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
      (own) =>
        isStatic(own) && accessibilityOf(own) === "public" && !own.modifiers?.some(isAsync) && forwards(own),
    );
  return method && !overload && ts.isIdentifier(method.name) ? method.name.text : undefined;
}

function isAsync({ kind }: ts.Node): boolean {
  return kind === ts.SyntaxKind.AsyncKeyword;
}

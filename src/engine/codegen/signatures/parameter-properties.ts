import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { isInJavaScript, isParameterProperty, pathOf } from "../../syntax/nodes";
import { nearestFiles } from "../templates/style";

const filesAsked = 12;

/** Unless they are not allowed, or the nearest constructors that store a parameter do without. */
export function prefersParameterProperties(project: Project, near: ts.Node): boolean {
  if (isInJavaScript(near) || project.optionsOf(pathOf(near)).erasableSyntaxOnly) return false;
  const habitOf = (statements: readonly ts.Node[]): boolean | undefined => {
    const constructors = statements
      .filter(ts.isClassLike)
      .flatMap(({ members }) => members.filter(ts.isConstructorDeclaration));
    if (constructors.some(({ parameters }) => parameters.some(isParameterProperty))) return true;
    return constructors.some(storesByHand) ? false : undefined;
  };
  const files = (): ts.SourceFile[] => nearestFiles(project, pathOf(near), filesAsked);
  return (
    habitOf([near]) ??
    habitOf(near.getSourceFile().statements) ??
    habitOf(files().flatMap(({ statements }) => statements)) ??
    true
  );
}

function storesByHand({ parameters, body }: ts.ConstructorDeclaration): boolean {
  return parameters.some(({ name }) => body?.getText().includes(`.${name.getText()} = ${name.getText()}`));
}

// Tells services, which a program builds once, from the objects that it makes for each use.
import { ts } from "ts-morph";
import { isTestPath } from "../../project/paths";
import type { Project } from "../../project/project";
import { usesOf } from "../../semantics/class-uses";
import type { ClassNode } from "../../semantics/hierarchy";
import { constructSignaturesOf } from "../../semantics/signatures";
import { isAssignment, isThis, pathOf, wrapped } from "../../syntax/nodes";

/** A `new` that shows the classes of one type to be made for each use, if most that are constructed have one. */
export function perUseSiteOf(project: Project, classes: readonly ClassNode[]): ts.NewExpression | undefined {
  const constructed = classes
    .map((node) => usesOf(project, node).sites.filter((site) => !isTestPath(project.shown(pathOf(site)))))
    .filter(({ length }) => length > 0);
  // Services that take the same settings may well be built wherever they are needed.
  const areAlike = new Set(classes.map((node) => parameterTypesOf(project, node))).size === 1;
  const found = constructed.flatMap(
    (sites) => sites.find((site) => isThrown(site) || (!areAlike && takesPassingData(site))) ?? [],
  );
  return found.length * 2 > constructed.length ? found[0] : undefined;
}

function parameterTypesOf(project: Project, node: ClassNode): string {
  const { checker } = project;
  const parameters = constructSignaturesOf(project, node)[0]?.parameters ?? [];
  return parameters.map((parameter) => checker.typeToString(checker.getTypeOfSymbol(parameter))).join();
}

function isThrown(site: ts.Node): boolean {
  return ts.isThrowStatement(wrapped(site).parent);
}

/** Whether a method makes the instance from arguments, and does not keep it in a field. */
function takesPassingData(site: ts.NewExpression): boolean {
  const { parent } = wrapped(site);
  const isKept =
    isAssignment(parent) && ts.isPropertyAccessExpression(parent.left) && isThis(parent.left.expression);
  return !!site.arguments?.length && !isKept && ts.findAncestor(site, ts.isMethodDeclaration) !== undefined;
}

// Tells services, which a program builds once, from the objects that it makes for each use.
import { ts } from "ts-morph";
import { type Family, takeSameArguments } from "../../engine/patterns/products/families";
import { isTestPath } from "../../engine/project/paths";
import type { Project } from "../../engine/project/project";
import { usesOf } from "../../engine/semantics/class-uses";
import type { ClassNode, TypeDeclaration } from "../../engine/semantics/hierarchy";
import { subjectName } from "../../engine/semantics/symbols";
import { isAssignment, isThis, pathOf, wrapped } from "../../engine/syntax/nodes";

/** Why the families may be no services, as a note. */
export function doubtAbout(
  project: Project,
  types: readonly TypeDeclaration[],
  families: readonly Family[],
): string | undefined {
  for (const type of types) {
    const site = perUseSiteOf(
      project,
      families.flatMap(({ members }) => members.get(type) ?? []),
    );
    if (site)
      return `Each \`${subjectName(type)}\` seems to be made for one use (${project.where(site)}), and this factory keeps one. A keyed factory makes a new one each time.`;
  }
  const [only, another] = types;
  return only && !another
    ? `No other interface varies with \`${subjectName(only)}\`, so each platform holds one class. A keyed factory is shorter for that.`
    : undefined;
}

/** A `new` that shows the classes of one type to be made for each use, if most that are constructed have one. */
function perUseSiteOf(project: Project, classes: readonly ClassNode[]): ts.NewExpression | undefined {
  const constructed = classes
    .map((node) => usesOf(project, node).sites.filter((site) => !isTestPath(project.shown(pathOf(site)))))
    .filter(({ length }) => length > 0);
  // Services that take the same settings may well be built wherever they are needed.
  const areAlike = takeSameArguments(project, classes);
  const found = constructed.flatMap(
    (sites) => sites.find((site) => isThrown(site) || (!areAlike && takesPassingData(site))) ?? [],
  );
  return found.length * 2 > constructed.length ? found[0] : undefined;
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

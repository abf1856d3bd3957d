// Tells services, which a program builds once, from the objects that it makes for each use.
import { ts } from "ts-morph";
import type { Family } from "../../engine/patterns/products/families";
import { isTestPath } from "../../engine/project/paths";
import type { Project } from "../../engine/project/project";
import { isImportable } from "../../engine/semantics/access";
import { usesOf } from "../../engine/semantics/class-uses";
import type { ClassNode, TypeDeclaration } from "../../engine/semantics/hierarchy";
import { constructSignaturesOf } from "../../engine/semantics/signatures";
import { subjectName } from "../../engine/semantics/symbols";
import { isAssignment, isThis, pathOf, refuse, wrapped } from "../../engine/syntax/nodes";
import { isReusable } from "../../engine/transforms/products/sharing";

/** Refuses families that only their names suggest, where the code shows that they are no services. */
export function requireServices(
  families: Family[],
  types: readonly TypeDeclaration[],
  project: Project,
): Family[] {
  for (const type of types) {
    const site = perUseSiteOf(
      project,
      families.flatMap(({ members }) => members.get(type) ?? []),
    );
    if (site)
      refuse(
        site,
        `Each \`${subjectName(type)}\` is made for one use, as here, so it is no service to keep. A keyed factory makes a new one each time; \`--family\` names the platforms all the same.`,
      );
  }
  const [only, another] = types;
  const needsArguments = ({ members }: Family): boolean =>
    [...members.values()].some((node) => !isReusable(project, node));
  if (only && !another && !subjectName(only).endsWith("Service") && families.some(needsArguments))
    refuse(
      only,
      `No other interface varies with \`${subjectName(only)}\`, so each platform would be one class in a wrapper. Name the other services with \`--products\`, or use keyed-factory for a single one.`,
      "keyed-factory",
    );
  const classes = families.flatMap(({ members }) => [...members.values()]);
  const hidden = classes.filter(
    (node) => !isImportable(project, node) && usesOf(project, node).sites.length > 0,
  );
  if (hidden[0] && hidden.length * 2 > classes.length && new Set(hidden.map(pathOf)).size > 1)
    refuse(
      hidden[0],
      `Most of the classes, such as \`${subjectName(hidden[0])}\`, are private to files that construct them and could not call the factory. \`--family\` exports them all the same.`,
    );
  return families;
}

/** A `new` that shows the classes of one type to be made for each use, if most that are constructed have one. */
function perUseSiteOf(project: Project, classes: readonly ClassNode[]): ts.NewExpression | undefined {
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

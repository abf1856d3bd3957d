import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { contains, hasDecorators, isInJavaScript } from "../syntax/nodes";
import { namespaceEscapeOf, unseenUsesOf, usesOf } from "./class-uses";
import { baseClassOf, type ClassNode, subclassesOf } from "./hierarchy";
import { publishingEntryOf } from "./publication";
import { declaredName } from "./symbols";

/** Why a constructor cannot be narrower than `needs`. */
export interface AccessLimit {
  readonly needs: "public" | "protected";
  /** A clause: "it is used as a value (src/a.ts:3)". */
  readonly reason: string;
  /** False where it is a precaution that a user may overrule. */
  readonly isCertain: boolean;
}

/** What keeps a constructor open once the given sites are gone, the widest need first. */
export function constructorLimits(
  project: Project,
  node: ClassNode,
  goneSites: readonly ts.Node[],
): AccessLimit[] {
  if (isInJavaScript(node))
    return [{ needs: "public", reason: "JavaScript has no private constructors", isCertain: true }];
  return limitsFromUsers(project, node, goneSites);
}

/** The code that still relies on a constructor as it is once the given sites are gone, the widest need first. */
export function limitsFromUsers(
  project: Project,
  node: ClassNode,
  goneSites: readonly ts.Node[],
): AccessLimit[] {
  const subclasses = subclassesOf(project, node);
  const inherits = (classNode: ClassNode | undefined): boolean =>
    classNode === node ||
    (!!classNode &&
      !classNode.members.some(ts.isConstructorDeclaration) &&
      inherits(baseClassOf(project, classNode)));
  const gone = new Set(goneSites);
  const limits = [node, ...subclasses.filter(inherits)].flatMap((classNode) =>
    limitsThrough(project, classNode, node, subclasses, gone),
  );
  const outside = subclasses.find((subclass) => !contains(node, subclass));
  if (outside)
    limits.push({
      needs: "protected",
      reason: `\`${declaredName(outside)}\` extends it (${project.where(outside)})`,
      isCertain: true,
    });
  return limits.sort((a, b) => Number(b.needs === "public") - Number(a.needs === "public"));
}

function limitsThrough(
  project: Project,
  user: ClassNode,
  owner: ClassNode,
  subclasses: readonly ClassNode[],
  gone: ReadonlySet<ts.Node>,
): AccessLimit[] {
  const subject = user === owner ? "the class" : `\`${declaredName(user)}\`, which inherits it,`;
  const { sites, oddSites, asValue, typeQueries } = usesOf(project, user);
  const left = [...sites, ...oddSites.map(({ site }) => site)].filter(
    (site) => !gone.has(site) && !contains(owner, site),
  );
  const limits: AccessLimit[] = [];
  const add = (
    found: ts.Node | undefined,
    what: string,
    isCertain = false,
    needs: AccessLimit["needs"] = "public",
  ): void => {
    if (found) limits.push({ needs, reason: `${subject} ${what} (${project.where(found)})`, isCertain });
  };
  const isInSubclass = (site: ts.Node): boolean => subclasses.some((subclass) => contains(subclass, site));
  add(
    left.find((site) => !isInSubclass(site)),
    "is still constructed directly",
    true,
  );
  add(left.find(isInSubclass), "is constructed in a subclass", true, "protected");
  for (const { path } of unseenUsesOf(project, user).slice(0, 1)) {
    limits.push({
      needs: "public",
      reason: `${subject} is used in ${project.shown(path)}, which the compiler does not read`,
      isCertain: true,
    });
  }
  add(asValue[0], "is used as a value");
  add(typeQueries[0], "is used with `typeof`");
  add(hasDecorators(user) ? user : undefined, "is decorated");
  add(
    ts.isClassExpression(user) && !ts.isVariableDeclaration(user.parent) ? user : undefined,
    "is used as a value",
  );
  const entry = publishingEntryOf(project, user, { asValue: true });
  if (entry)
    limits.push({
      needs: "public",
      reason: `${subject} is published through ${project.shown(entry)}`,
      isCertain: false,
    });
  if (limits.length === 0) add(namespaceEscapeOf(project, user), "is in a namespace that is used as a value");
  return limits;
}

import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { contains, hasDecorators, isAssignment, isInJavaScript, nameText, wrapped } from "../syntax/nodes";
import { calledName, isBuiltIn } from "./built-ins";
import { functionAt } from "./callees";
import { namespaceEscapeOf, usesOf } from "./class-uses";
import { alternativesOf } from "./constants";
import { type ClassNode, lineageOf, subclassesOf } from "./hierarchy";
import { instanceObserversOf } from "./observers";
import { publishingEntryOf } from "./publication";
import { ownConstructorsOf } from "./signatures";
import { declarationAt, declaredName } from "./symbols";
import { unseenUsesOf } from "./unseen-uses";
import { flowOf, readsOf } from "./value-flow";

const limitKinds = {
  javascript: { clause: "JavaScript has no private constructors", isCertain: true },
  inherited: { clause: "it is inherited and has no single signature to repeat", isCertain: true },
  extended: { clause: "extends it", isCertain: true },
  constructed: { clause: "is still constructed directly", isCertain: true },
  constructedIndirectly: { clause: "is constructed indirectly", isCertain: true },
  constructedInSubclass: { clause: "is constructed in a subclass", isCertain: true },
  decoratedParameter: { clause: "a parameter is decorated", isCertain: true },
  unseen: { clause: "is used where the compiler does not see it", isCertain: true },
  value: { clause: "is used as a value", isCertain: false },
  tested: { clause: "is passed where its constructor must be public", isCertain: false },
  typeQuery: { clause: "is used with `typeof`", isCertain: false },
  decorated: { clause: "is decorated", isCertain: false },
  published: { clause: "is published", isCertain: false },
  namespace: { clause: "is in a namespace that is used as a value", isCertain: false },
} as const;

/** Why a constructor cannot be narrower than `needs`. */
export interface AccessLimit {
  readonly kind: keyof typeof limitKinds;
  readonly needs: "public" | "protected";
  /** The class that it is about: the constructor's own, or a subclass. */
  readonly subject?: ClassNode;
  /** A node, or the path of a file. */
  readonly place?: ts.Node | string;
}

/** False where the limit is a precaution that a user may overrule. */
export function isCertain({ kind }: AccessLimit): boolean {
  return limitKinds[kind].isCertain;
}

/** As a clause: "the class is used as a value (src/a.ts:3)". */
export function describeLimit(
  project: Project,
  owner: ClassNode,
  { kind, subject, place }: AccessLimit,
): string {
  const name = subject && `\`${declaredName(subject)}\``;
  const who =
    subject === owner ? "the class" : kind === "extended" ? name : name && `${name}, which inherits it,`;
  if (typeof place === "string") {
    const file = project.shown(place);
    return kind === "published"
      ? `${who} is published through ${file}`
      : `${who} is used in ${file}, where the compiler does not see it`;
  }
  return [who, limitKinds[kind].clause, place && `(${project.where(place)})`].filter(Boolean).join(" ");
}

/** What keeps a constructor open once the given sites are gone, the widest need first. */
export function constructorLimits(
  project: Project,
  node: ClassNode,
  goneSites: readonly ts.Node[],
): AccessLimit[] {
  return isInJavaScript(node)
    ? [{ kind: "javascript", needs: "public" }]
    : limitsFromUsers(project, node, goneSites);
}

/** The code that may call a constructor as it is, once the given sites are gone. */
export function remainingCallers(
  project: Project,
  node: ClassNode,
  goneSites: readonly ts.Node[],
): AccessLimit[] {
  return limitsFromUsers(project, node, goneSites).filter(({ kind }) => kind !== "tested");
}

function limitsFromUsers(project: Project, node: ClassNode, goneSites: readonly ts.Node[]): AccessLimit[] {
  const subclasses = subclassesOf(project, node);
  const inherits = (heir: ClassNode): boolean =>
    lineageOf(project, heir).find((base) => base === node || ownConstructorsOf(base).length > 0) === node;
  const gone = new Set(goneSites);
  const limits = [node, ...subclasses.filter(inherits)].flatMap((user) =>
    limitsThrough(project, user, node, subclasses, gone),
  );
  const outside = subclasses.find((subclass) => !contains(node, subclass));
  if (outside) limits.push({ kind: "extended", needs: "protected", subject: outside, place: outside });
  return limits.sort((a, b) => Number(b.needs === "public") - Number(a.needs === "public"));
}

function limitsThrough(
  project: Project,
  subject: ClassNode,
  owner: ClassNode,
  subclasses: readonly ClassNode[],
  gone: ReadonlySet<ts.Node>,
): AccessLimit[] {
  const { sites, oddSites, asValue, typeQueries } = usesOf(project, subject);
  const left = [...sites, ...oddSites.map(({ site }) => site)].filter(
    (site) => !gone.has(site) && !contains(owner, site),
  );
  const isInSubclass = (site: ts.Node): boolean => subclasses.some((subclass) => contains(subclass, site));
  const isAnonymous = ts.isClassExpression(subject) && !ts.isVariableDeclaration(subject.parent);
  const needsConstructor = (use: ts.Node): boolean => {
    const expected = project.checker.getContextualType(use as ts.Expression);
    return (
      !!expected &&
      alternativesOf(project.checker, expected).some((type) => type.getConstructSignatures().length > 0)
    );
  };
  const limits: AccessLimit[] = [];
  const add = (kind: AccessLimit["kind"], place: AccessLimit["place"]): void => {
    if (place)
      limits.push({ kind, needs: kind === "constructedInSubclass" ? "protected" : "public", subject, place });
  };
  add(
    "constructed",
    left.find((site) => !isInSubclass(site)),
  );
  add("constructedInSubclass", left.find(isInSubclass));
  add("unseen", unseenUsesOf(project, subject)[0]?.path);
  add("value", isAnonymous ? subject : asValue.find((use) => mayBeConstructed(project, use)));
  add(
    "tested",
    asValue.find((use) => !mayBeConstructed(project, use) && needsConstructor(use)),
  );
  add("typeQuery", typeQueries[0]);
  add("decorated", hasDecorators(subject) ? subject : undefined);
  add("published", publishingEntryOf(project, subject, { asValue: true }));
  if (limits.length === 0) add("namespace", namespaceEscapeOf(project, subject));
  return limits;
}

const instanceMatchers =
  /\.(toBeInstanceOf|toThrow(Error)?|[iI]nstance[oO]f|throws?|rejects|rejectedWith)$|^expect\.any$/;

/** False for a class that is only passed to be compared with, as a test's matcher does. */
function mayBeConstructed(project: Project, value: ts.Node, seen = new Set<ts.Node>()): boolean {
  const { parent } = wrapped(value);
  if (ts.isBinaryExpression(parent)) return !/^(instanceof|[!=]==?)$/.test(parent.operatorToken.getText());
  if (ts.isPropertyAccessExpression(parent)) return parent.name.text !== "name";
  if (!ts.isCallExpression(parent) || parent.expression === wrapped(value)) return true;
  const isOnlyAmended =
    /^Object\.(definePropert(y|ies)|freeze|seal)$/.test(parent.expression.getText()) &&
    parent.arguments[0] === wrapped(value) &&
    ts.isExpressionStatement(parent.parent);
  if (isOnlyAmended) return false;
  const callee = functionAt(project, parent.expression);
  if (!callee) return !instanceMatchers.test(parent.expression.getText());
  const parameter = callee.parameters[parent.arguments.indexOf(wrapped(value) as ts.Expression)];
  if (!parameter || parameter.dotDotDotToken || !ts.isIdentifier(parameter.name) || seen.has(parameter))
    return true;
  return readsOf(project, parameter).some((read) =>
    mayBeConstructed(project, read, new Set([...seen, parameter])),
  );
}

/** Where a class arrives as a value and is given arguments, or is handed to code that cannot be followed. */
export function indirectConstructionsOf(project: Project, node: ClassNode): ts.Node[] {
  const isAnonymous = ts.isClassExpression(node) && !ts.isVariableDeclaration(node.parent);
  const isReadBack = project.filesWhere((text) => /\.constructor\b(?!\.name)/.test(text)).length > 0;
  const fromInstances = (isReadBack ? instanceObserversOf(project, node) : [])
    .map((observer) => observer.node)
    .filter((access) => nameText(access) === "constructor");
  const values = [...usesOf(project, node).asValue, ...fromInstances, ...(isAnonymous ? [node] : [])];
  return flowOf(project, values).flatMap(({ node: value, path }) => {
    const { parent } = value;
    if (ts.isCallOrNewExpression(parent) && parent.expression !== value)
      return takesClassOutOfSight(project, parent) ? value : [];
    if (path.length > 0) return [];
    if (ts.isNewExpression(parent)) return parent.arguments?.length ? parent : [];
    const isStoredUnseen =
      isAssignment(parent) &&
      ts.isPropertyAccessExpression(parent.left) &&
      !declarationAt(project, parent.left);
    const isBound = ts.isPropertyAccessExpression(parent) && /^(bind|call|apply)$/.test(parent.name.text);
    return ts.isExpressionWithTypeArguments(parent) || isStoredUnseen || isBound ? value : [];
  });
}

function takesClassOutOfSight(project: Project, call: ts.CallExpression | ts.NewExpression): boolean {
  if (isBuiltIn(project, call.expression)) return calledName(call) === "construct";
  const declaration = project.checker.getResolvedSignature(call)?.declaration;
  const isFollowed =
    !!functionAt(project, call.expression) ||
    (!!declaration && ts.isConstructorDeclaration(declaration) && project.isEditable(declaration));
  return (
    !isFollowed &&
    !instanceMatchers.test(call.expression.getText()) &&
    !/^console\./.test(call.expression.getText())
  );
}

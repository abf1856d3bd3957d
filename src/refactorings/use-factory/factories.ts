// The factories that a project already has for a class.
import { ts } from "ts-morph";
import { classForwardedTo, forwarderAt, functionOf } from "../../engine/patterns/factories/forwarder";
import { isTestPath } from "../../engine/project/paths";
import type { Project } from "../../engine/project/project";
import { accessibilityOf } from "../../engine/semantics/access";
import { usesOf } from "../../engine/semantics/class-uses";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { constructSignaturesOf } from "../../engine/semantics/signatures";
import { declaredName } from "../../engine/semantics/symbols";
import {
  enclosingFunction,
  isConst,
  isStatic,
  nameText,
  pathOf,
  statementOf,
} from "../../engine/syntax/nodes";
import { keyOf } from "./keyed";

export interface ExistingFactory {
  /** The function or method. */
  readonly holder: ts.Node;
  /** The declaration that a caller names: the function itself, a class or a shared instance. */
  readonly root: ts.Node;
  /** The expression that selects the class, in a keyed factory. */
  readonly key?: ts.Expression;
  /** As a call spells it. */
  readonly label: string;
}

const creationName = /^(create|make|build|new|of|from)(\p{Lu}|$)/u;

/** Those that pass their arguments straight to the constructor, so that a call does just what `new` does. */
export function factoriesOf(project: Project, node: ClassNode): readonly ExistingFactory[] {
  return project.rememberFor("existing factories", node, () => {
    const found = usesOf(project, node).sites.flatMap((site): ExistingFactory | [] => {
      const holder = holderAround(site);
      const root =
        holder && isFactory(holder) && isInGoodStanding(holder) ? rootOf(project, holder) : undefined;
      if (!holder || !root || isTestPath(project.shown(pathOf(holder)))) return [];
      const label = root === holder ? declaredName(holder) : `${declaredName(root)}.${declaredName(holder)}`;
      if (classForwardedTo(project, holder) === node)
        return takesAll(project, holder, node) ? { holder, root, label } : [];
      const key = keyOf(site);
      return key ? { holder, root, key, label } : [];
    });
    return found.sort((a, b) => Number(!!a.key) - Number(!!b.key));
  });
}

/** Whether the code is part of a function that is named as a factory, or of a class that is. Syntax only. */
export function isInFactory(node: ts.Node): boolean {
  return ts.findAncestor(node, (above) => !!functionOf(above) && isFactory(above)) !== undefined;
}

function isFactory(holder: ts.Node): boolean {
  const owner = ts.isObjectLiteralExpression(holder.parent) ? holder.parent.parent : holder.parent;
  return (
    [holder, owner].some((node) => /(factory|creator)$/i.test(nameText(node) ?? "")) ||
    creationName.test(nameText(holder) ?? "")
  );
}

/** Not deprecated, and not hidden behind a declared type that may promise less than the function does. */
function isInGoodStanding(holder: ts.Node): boolean {
  const documented = ts.isVariableDeclaration(holder) ? statementOf(holder) : holder;
  const comments = documented.getFullText().slice(0, documented.getLeadingTriviaWidth());
  return (
    !comments.includes("@deprecated") &&
    (ts.isFunctionLike(holder) || !(holder as ts.VariableDeclaration).type)
  );
}

function holderAround(site: ts.Node): ts.Node | undefined {
  const code = enclosingFunction(site);
  return code && [code.parent, code].find((holder) => functionOf(holder) === code);
}

function takesAll(project: Project, holder: ts.Node, node: ClassNode): boolean {
  const passed = forwarderAt(holder)?.passed ?? [];
  const most = Math.max(
    0,
    ...constructSignaturesOf(project, node).map(({ parameters }) => parameters.length),
  );
  return passed.length >= most || passed.some((expression) => ts.isSpreadElement(expression));
}

function rootOf(project: Project, holder: ts.Node): ts.Node | undefined {
  const { parent } = holder;
  const atTop = (node: ts.Node): ts.Node | undefined =>
    ts.isSourceFile(statementOf(node).parent) && (!ts.isVariableDeclaration(node) || isConst(node))
      ? node
      : undefined;
  if (ts.isObjectLiteralExpression(parent))
    return ts.isVariableDeclaration(parent.parent) ? atTop(parent.parent) : undefined;
  if (!ts.isClassLike(parent)) return atTop(holder);
  if (accessibilityOf(holder as ts.ClassElement) !== "public") return undefined;
  if (isStatic(holder)) return parent;
  const [instance, another] = usesOf(project, parent).sites;
  return instance && !another && ts.isVariableDeclaration(instance.parent)
    ? atTop(instance.parent)
    : undefined;
}

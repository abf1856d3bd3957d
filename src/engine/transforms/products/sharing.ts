import { ts } from "ts-morph";
import { nameOf } from "../../patterns/products/names";
import type { Project } from "../../project/project";
import { isBuiltIn } from "../../semantics/built-ins";
import { baseClassOf, type ClassNode, extendsOf } from "../../semantics/hierarchy";
import { qualified, referencesTo } from "../../semantics/references";
import {
  enclosingFunction,
  hasDecorators,
  hasModifier,
  isStatic,
  refuse,
  someDescendant,
  wrapped,
} from "../../syntax/nodes";

/** Refuses a site that would notice if it got the same instance as others. */
export function requireSharable(project: Project, site: ts.NewExpression, node: ClassNode): void {
  if (!isStateless(project, node) || site.arguments?.length)
    refuse(site, `It would share one \`${nameOf(node)}\`, with its state, with every other user.`);
  const test = identityTestOf(project, site);
  if (test) refuse(site, `\`${test.getText().split("\n")[0]}\` tells one \`${nameOf(node)}\` from another.`);
}

/** Where the value is compared or used as a key, also after it has passed through variables, arrays and results. */
function identityTestOf(project: Project, site: ts.Node): ts.Node | undefined {
  const values = new Set([site]);
  const usesOf = (holder: ts.Node): ts.Node[] => referencesTo(project, holder).map(qualified);
  for (const node of values) {
    const value = wrapped(node);
    const { parent } = value;
    if (ts.isBinaryExpression(parent) && /^[!=]==?$/.test(parent.operatorToken.getText())) return parent;
    if ((ts.isCallExpression(parent) || ts.isNewExpression(parent)) && parent.expression !== value) {
      const isKeyed = /(^(Weak)?(Set|Map)|\.(add|set|has|get|is|includes|indexOf))$/.test(
        parent.expression.getText(),
      );
      if (isKeyed && parent.arguments?.[0] === value && isBuiltIn(project, parent.expression)) return parent;
    }
    const owner = ts.isReturnStatement(parent)
      ? enclosingFunction(parent)
      : ts.isArrowFunction(parent)
        ? parent
        : undefined;
    const holder = owner && ts.isVariableDeclaration(owner.parent) ? owner.parent : owner;
    const calls =
      holder?.name && !ts.isClassElement(holder)
        ? usesOf(holder)
            .map((use) => use.parent)
            .filter(ts.isCallExpression)
        : [];
    const isHeld = ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name);
    const isPassedOn =
      ts.isArrayLiteralExpression(parent) ||
      ts.isElementAccessExpression(parent) ||
      ts.isConditionalExpression(parent);
    for (const next of isHeld ? usesOf(parent) : isPassedOn ? [parent] : calls) values.add(next);
  }
  return undefined;
}

/** Whether one instance does as well as many: constructing it does nothing, and it holds nothing that can change. */
function isStateless(project: Project, node: ClassNode): boolean {
  const base = baseClassOf(project, node);
  if (hasDecorators(node) || node.getSourceFile().isDeclarationFile) return false;
  if (extendsOf(node) && (!base || base === node || !isStateless(project, base))) return false;
  return node.members.every((member) => {
    if (isStatic(member) || hasModifier(member, ts.SyntaxKind.AbstractKeyword)) return true;
    if (ts.isConstructorDeclaration(member))
      return member.parameters.length === 0 && (member.body?.statements ?? []).every(isBareSuperCall);
    if (!ts.isPropertyDeclaration(member)) return !someDescendant(member, isUndeclaredField(project));
    const { initializer } = member;
    return (
      hasModifier(member, ts.SyntaxKind.ReadonlyKeyword) &&
      initializer !== undefined &&
      (ts.isLiteralExpression(initializer) || /^(true|false|-\d+)$/.test(initializer.getText())) &&
      !ts.isRegularExpressionLiteral(initializer)
    );
  });
}

function isBareSuperCall(statement: ts.Statement): boolean {
  return /^super\(\);?$/.test(statement.getText());
}

/** In JavaScript, an assignment in a method makes a field. */
function isUndeclaredField({ checker }: Project): (node: ts.Node) => boolean {
  return (node) =>
    ts.isPropertyAccessExpression(node) &&
    node.expression.kind === ts.SyntaxKind.ThisKeyword &&
    ((checker.getSymbolAtLocation(node)?.flags ?? 0) & ts.SymbolFlags.Assignment) !== 0;
}

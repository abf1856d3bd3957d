import { ts } from "ts-morph";
import type { Project } from "../../project/project";
import { declarationAt, localSymbolAt } from "../../semantics/symbols";
import { isScopeLookup } from "../../syntax/identifiers";
import { pathOf, walk } from "../../syntax/nodes";

/** Stands in for a node and all below it, or leaves it to be read as it is. */
export type StandIn = (node: ts.Node) => string | undefined;

/**
 * A text that is the same for code that differs only in layout, comments, quotes, parentheses, and the names
 * of its own variables. `scope` is the code that declares those.
 */
export class Fingerprinter {
  private readonly declaredNames: ReadonlySet<string>;
  private readonly numbers = new Map<string, number>();

  constructor(
    scope: readonly ts.Node[],
    private readonly standIn: StandIn,
  ) {
    this.declaredNames = new Set(namesDeclaredIn(scope));
  }

  of(code: readonly ts.Node[]): string {
    return code.map((node) => this.read(node)).join(" ");
  }

  private read(node: ts.Node): string {
    const replaced = this.standIn(node);
    if (replaced !== undefined) return replaced;
    if (ts.isParenthesizedExpression(node) && !ts.isOptionalChain(node.expression))
      return this.read(node.expression);
    if (ts.isBlock(node) && !ts.isFunctionLike(node.parent)) {
      return node.statements.length === 1 ? this.of(node.statements) : `{${this.of(node.statements)}}`;
    }
    if (ts.isShorthandPropertyAssignment(node))
      return `${ts.SyntaxKind.PropertyAssignment}(${node.name.text} ${this.read(node.name)})`;
    if (ts.isMemberName(node)) return this.nameOf(node);
    if (ts.isStringLiteralLike(node)) return JSON.stringify(node.text);
    const children: ts.Node[] = [];
    ts.forEachChild(node, (child) => void children.push(child));
    const { operator = "", text } = node as { operator?: number; text?: string };
    const isKeyless =
      ts.isBindingElement(node) && !node.propertyName && ts.isObjectBindingPattern(node.parent);
    const detail = ts.isVariableDeclarationList(node)
      ? node.flags & ts.NodeFlags.BlockScoped
      : isKeyless
        ? node.name.getText()
        : (JSON.stringify(text) ?? operator);
    return `${node.kind}${detail === "" ? "" : `:${detail}`}(${this.of(children)})`;
  }

  private nameOf(name: ts.MemberName): string {
    if (!this.declaredNames.has(name.text) || !(isScopeLookup(name) || isVariableName(name)))
      return name.text;
    if (!this.numbers.has(name.text)) this.numbers.set(name.text, this.numbers.size);
    return `%${this.numbers.get(name.text)}`;
  }
}

/** The variables and parameters that the code declares, at any depth. */
export function namesDeclaredIn(code: readonly ts.Node[]): string[] {
  const names: string[] = [];
  for (const part of code) {
    walk(part, (node) => void (ts.isIdentifier(node) && isVariableName(node) && names.push(node.text)));
  }
  return names;
}

function isVariableName(name: ts.Node): boolean {
  const { parent } = name;
  return (
    (ts.isVariableDeclaration(parent) || ts.isParameter(parent) || ts.isBindingElement(parent)) &&
    parent.name === name
  );
}

/** A stand-in for a name of a module or a global, the same however it is imported. */
export function identityOfName(project: Project, node: ts.Node): string | undefined {
  const holder = ts.isPropertyAccessExpression(node) && localSymbolAt(project, node.expression);
  const isName = isScopeLookup(node) || (holder && holder.declarations?.some(ts.isNamespaceImport));
  const declaration = isName ? declarationAt(project, node) : undefined;
  return declaration && !ts.isTypeParameterDeclaration(declaration)
    ? `@${pathOf(declaration)}:${declaration.pos}`
    : undefined;
}

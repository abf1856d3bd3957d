import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { isErased, occurrences } from "../syntax/identifiers";
import { descendants, isStatic, parenthesized, thisOwnerOf, wrapped } from "../syntax/nodes";
import type { ClassNode } from "./hierarchy";
import { isImportOrAlias, qualified, referencesTo } from "./references";
import { declarationAt, resolveAlias } from "./symbols";

export interface OddSite {
  readonly site: ts.NewExpression;
  readonly reason: string;
}

/** Every mention of a class, by what it means for the constructor. */
export interface ClassUses {
  /** `new A()`, under any name. */
  readonly sites: readonly ts.NewExpression[];
  /** Sites that construct the class, or may, and that a factory cannot take over. */
  readonly oddSites: readonly OddSite[];
  /** Where the class is handed on, so that it may be constructed out of sight. */
  readonly asValue: readonly ts.Node[];
  /** `typeof A` */
  readonly typeQueries: readonly ts.Node[];
}

export function usesOf(project: Project, node: ClassNode): ClassUses {
  return project.rememberFor("class uses", node, () => {
    const uses = {
      sites: [] as ts.NewExpression[],
      oddSites: sitesThroughThis(node),
      asValue: staticThisUses(node)
        .map(wrapped)
        .filter((use) => isValueUse(project, use)),
      typeQueries: [] as ts.Node[],
    };
    for (const name of referencesTo(project, node)) {
      if (isImportOrAlias(project, name)) continue;
      const use = wrapped(qualified(name));
      const { parent } = use;
      if (ts.isNewExpression(parent) && parent.expression === use) {
        if (!project.isEditable(parent))
          uses.oddSites.push({ site: parent, reason: reasonNotToEdit(project, parent) });
        else if (parenthesized(qualified(name)) === use) uses.sites.push(parent);
        else
          uses.oddSites.push({
            site: parent,
            reason: "It casts the class to get around the constructor's signature.",
          });
      } else if (ts.isTypeQueryNode(parent)) uses.typeQueries.push(parent);
      else if (!isErased(name) && isValueUse(project, use)) uses.asValue.push(use);
    }
    return uses;
  });
}

/** Where a module or namespace that holds the class or function is handed on whole, or indexed by a computed key. */
export function namespaceEscapeOf(project: Project, node: ts.Node): ts.Node | undefined {
  const { checker } = project;
  const holdsIt = (name: ts.Node): boolean =>
    checker
      .getTypeAtLocation(name)
      .getProperties()
      .some((member) =>
        [resolveAlias(project, member), checker.getTypeOfSymbol(member).getSymbol()].some((symbol) =>
          symbol?.declarations?.includes(node as ts.Declaration),
        ),
      );
  const namespaces = project
    .filesWhere((_, path) => project.workspace.graph.importsOf(path).takesWhole)
    .flatMap((file) =>
      file.statements.flatMap((statement) => {
        const bindings = ts.isImportDeclaration(statement)
          ? statement.importClause?.namedBindings
          : undefined;
        return bindings && ts.isNamespaceImport(bindings) ? occurrences(file, bindings.name.text) : [];
      }),
    );
  const enclosing = ts.isModuleBlock(node.parent) ? referencesTo(project, node.parent.parent) : [];
  return [...namespaces, ...enclosing].find(
    (name) => ts.isIdentifier(name) && escapes(project, name) && holdsIt(name),
  );
}

function escapes(project: Project, name: ts.Identifier): boolean {
  const { parent } = name;
  if (ts.isNamespaceImport(parent) || ts.isQualifiedName(parent) || ts.isPropertyAccessExpression(parent))
    return false;
  if (ts.isElementAccessExpression(parent) && ts.isStringLiteralLike(parent.argumentExpression)) return false;
  if (ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name)) {
    return parent.name.elements.some(({ dotDotDotToken }) => dotDotDotToken);
  }
  return !isImportOrAlias(project, name) && (!isErased(name) || ts.isTypeQueryNode(parent));
}

function isValueUse(project: Project, use: ts.Node): boolean {
  const { parent } = use;
  if (ts.isNewExpression(parent) && parent.expression === use) return false;
  if (ts.isExpressionWithTypeArguments(parent)) return !ts.isHeritageClause(parent.parent);
  if (ts.isPropertyAccessExpression(parent)) {
    const member = declarationAt(project, parent);
    const [first] = member && ts.isFunctionLike(member) ? member.parameters : [];
    const constrainsThis = first?.name.getText() === "this" && first.type?.kind !== ts.SyntaxKind.VoidKeyword;
    const isOwnStatic = member !== undefined && isStatic(member);
    return constrainsThis || (!isOwnStatic && ["bind", "call", "apply"].includes(parent.name.text));
  }
  if (!ts.isBinaryExpression(parent)) return true;
  return !/^(instanceof|[!=]==?)$/.test(parent.operatorToken.getText());
}

/** Each `this` that stands for the class itself. */
export function staticThisUses(node: ClassNode): ts.Node[] {
  return descendants(
    node,
    (inner): inner is ts.ThisExpression => inner.kind === ts.SyntaxKind.ThisKeyword,
  ).filter((use) => {
    const owner = thisOwnerOf(use);
    return owner?.parent === node && isStatic(owner);
  });
}

function sitesThroughThis(node: ClassNode): OddSite[] {
  return staticThisUses(node)
    .map(wrapped)
    .flatMap((use) => {
      const site = use.parent;
      const reason = "`new this` constructs whichever subclass the method is called on.";
      return ts.isNewExpression(site) && site.expression === use ? { site, reason } : [];
    });
}

export function reasonNotToEdit(project: Project, node: ts.Node): string {
  return project.isGenerated(node) ? "The file is generated." : "The file is ignored or build output.";
}

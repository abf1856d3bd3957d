import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { boundSymbolOf } from "../syntax/compiler-internals";
import { boundNames } from "../syntax/identifiers";
import { importsOf } from "../syntax/imports";
import { hasModifier, isStatic, nameText } from "../syntax/nodes";

/** A module-level declaration or a member of one, with its overloads. */
export interface Unit {
  readonly name: string;
  /** The key of the class or interface that it is a member of. */
  readonly owner?: string;
  /** Also a constructor. */
  readonly isStatic: boolean;
  readonly nodes: ts.Node[];
  text: string;
  /** All that other code can see of it. */
  shape(): string;
}

/** A file's units, by keys that stay the same through a change. */
export function unitsOf(project: Project, path: string): ReadonlyMap<string, Unit> {
  return project.rememberFor("units", path, () => {
    const units = new Map<string, Unit>();
    const add = (node: ts.Node, prefix: string, owner?: string): string => {
      const name = ts.isConstructorDeclaration(node)
        ? "constructor"
        : (nameText(node) ?? (node as ts.NamedDeclaration).name?.getText() ?? "default");
      const isOfClass = isStatic(node) || ts.isConstructorDeclaration(node);
      const key = `${prefix}${isOfClass ? "static " : ""}${name}`;
      const nodes: ts.Node[] = [];
      const unit = units.get(key) ?? {
        name,
        owner,
        isStatic: isOfClass,
        nodes,
        text: "",
        shape: () => nodes.map((part) => shapeOf(project, part)).join("\n"),
      };
      units.set(key, unit);
      unit.nodes.push(node);
      unit.text += (ts.isBindingElement(node) ? ts.walkUpBindingElementsAndPatterns(node) : node).getText();
      return key;
    };
    const visit = (statement: ts.Node, prefix: string): void => {
      if (ts.isModuleDeclaration(statement)) {
        const inner =
          statement.body && ts.isModuleBlock(statement.body)
            ? statement.body.statements
            : statement.body
              ? [statement.body]
              : [];
        for (const child of inner) visit(child, `${prefix}${statement.name.text}:`);
        return;
      }
      for (const declaration of declarationsIn(statement)) {
        const key = add(declaration, prefix);
        for (const member of membersOf(declaration)) add(member, `${key}.`, key);
      }
    };
    const file = project.fileAt(path);
    for (const statement of file?.statements ?? []) {
      if (file && !importsOf(file).some((other) => other.statement === statement)) visit(statement, "");
    }
    return units;
  });
}

function declarationsIn(statement: ts.Node): ts.Node[] {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.flatMap((declaration): ts.Node[] =>
      declaration.initializer && ts.isClassExpression(declaration.initializer)
        ? [declaration.initializer]
        : boundNames(declaration.name).map(({ parent }) => parent),
    );
  }
  return boundSymbolOf(statement) && !ts.isExportDeclaration(statement) ? [statement] : [];
}

function membersOf(node: ts.Node): ts.Node[] {
  if (!ts.isClassLike(node) && !ts.isInterfaceDeclaration(node)) return [];
  const members: readonly ts.Node[] = node.members;
  return members
    .filter((member) => !ts.isClassStaticBlockDeclaration(member) && !ts.isSemicolonClassElement(member))
    .flatMap((member) => [
      member,
      ...(ts.isConstructorDeclaration(member)
        ? member.parameters.filter((parameter) => ts.isParameterPropertyDeclaration(parameter, member))
        : []),
    ]);
}

function shapeOf({ checker }: Project, node: ts.Node): string {
  const { text } = node.getSourceFile();
  const inferred = (typed: ts.Node): string =>
    checker.typeToString(checker.getTypeAtLocation(typed), undefined, ts.TypeFormatFlags.NoTruncation);
  if (ts.isClassLike(node)) {
    // What a class implements, and whether it is exported, changes nothing for those who use it already.
    const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
    return [
      hasModifier(node, ts.SyntaxKind.AbstractKeyword),
      node.typeParameters?.map((typeParameter) => typeParameter.getText()),
      base?.getText(),
    ].join();
  }
  const head = (end: number): string => text.slice(node.getStart(), end).replace(/^export /, "");
  if (ts.isInterfaceDeclaration(node)) return head(node.members.pos);
  if (ts.isExportAssignment(node)) return inferred(node.expression);
  const { body, initializer, type } = node as { body?: ts.Node; initializer?: ts.Node; type?: ts.Node };
  const isWrittenOut =
    type !== undefined ||
    ts.isConstructorDeclaration(node) ||
    !(body ?? initializer ?? ts.isBindingElement(node));
  return head((body ?? initializer)?.pos ?? node.end) + (isWrittenOut ? "" : inferred(node));
}

import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { isErased, isScopeLookup } from "../syntax/identifiers";
import { hasModifier, isStatic, walk } from "../syntax/nodes";
import { calledName, isBuiltIn, synchronousCallers } from "./built-ins";
import { functionAt, possibleConverters } from "./callees";
import { isLocalDeclaration } from "./captures";
import { constructionCodeOf, lineageOf } from "./hierarchy";
import { declarationAt, symbolAt } from "./symbols";

/** Every expression that evaluating `root` may evaluate, into the project's functions that it calls. */
export function expressionsRunBy(project: Project, root: ts.Node): readonly ts.Node[] {
  return project.rememberFor("run by", root, () => {
    const pending = new Set([root]);
    const run: ts.Node[] = [];
    for (const code of pending) {
      walk(code, (node) => {
        if (isDeferred(node) && node !== code) {
          const { modifiers = [], name } = node as ts.MethodDeclaration;
          for (const part of [
            ...modifiers.filter(ts.isDecorator),
            ...(name && ts.isComputedPropertyName(name) ? [name] : []),
          ])
            pending.add(part);
          return false;
        }
        if (ts.isExpression(node)) run.push(node);
        for (const entered of codeEnteredBy(project, node)) {
          if (!project.isLibrary(entered.getSourceFile())) pending.add(entered);
        }
        return true;
      });
    }
    return run;
  });
}

/** The statements of a file that do something when it is loaded. */
export function runningStatements(file: ts.SourceFile): ts.Statement[] {
  if (file.isDeclarationFile) return [];
  return file.statements.filter(
    (statement) => !isDeferred(statement) && !hasModifier(statement, ts.SyntaxKind.DeclareKeyword),
  );
}

/** Whether the node may be evaluated while its own file loads, up to and including the given statement. */
export function runsAtLoadUpTo(project: Project, node: ts.Node, last: ts.Statement): boolean {
  return runningStatements(last.getSourceFile()).some(
    (statement) => statement.pos <= last.pos && expressionsRunBy(project, statement).includes(node),
  );
}

/** The module-level variable, class or enum that a name reads, which must be initialised by then. */
export function initialisedDeclarationAt(project: Project, name: ts.Node): ts.Declaration | undefined {
  if (!ts.isIdentifier(name) || isErased(name)) return undefined;
  const isMember = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name;
  if (
    isMember
      ? !isNamespace(project, (name.parent as ts.PropertyAccessExpression).expression)
      : !isScopeLookup(name)
  )
    return undefined;
  const symbol = symbolAt(project, name);
  const declaration = symbol?.valueDeclaration;
  if (
    !declaration ||
    symbol.flags & (ts.SymbolFlags.Function | ts.SymbolFlags.ConstEnum) ||
    ts.isSourceFile(declaration)
  )
    return undefined;
  return declaration.getSourceFile().isDeclarationFile || isLocalDeclaration(declaration)
    ? undefined
    : declaration;
}

export function isNamespace(project: Project, node: ts.Expression): boolean {
  return ts.isIdentifier(node) && ((symbolAt(project, node)?.flags ?? 0) & ts.SymbolFlags.ValueModule) !== 0;
}

function isDeferred(node: ts.Node): boolean {
  if (ts.isExpressionWithTypeArguments(node)) return ts.isPartOfTypeNode(node);
  return (
    ts.isFunctionLike(node) ||
    ts.isTypeNode(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isImportDeclaration(node) ||
    ts.isExportDeclaration(node) ||
    (ts.isPropertyDeclaration(node) && !isStatic(node))
  );
}

/** The methods that run when an object is turned into text or a number. */
function convertersOf(project: Project, value: ts.Expression | undefined): ts.Node[] {
  const type = value && project.checker.getTypeAtLocation(value);
  const isObject = type && type.flags & (ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive);
  return isObject ? possibleConverters(project, type, false) : [];
}

function codeEnteredBy(project: Project, node: ts.Node): ts.Node[] {
  if (ts.isTemplateSpan(node)) return convertersOf(project, node.expression);
  if (
    ts.isCallExpression(node) &&
    /^(Number|String)$/.test(calledName(node)) &&
    isBuiltIn(project, node.expression)
  )
    return convertersOf(project, node.arguments[0]);
  if (ts.isPropertyAccessExpression(node))
    return symbolAt(project, node)?.declarations?.filter(ts.isGetAccessor) ?? [];
  if (!ts.isCallOrNewExpression(node) && !ts.isDecorator(node)) return [];
  const passed =
    !ts.isDecorator(node) && synchronousCallers.test(calledName(node)) ? (node.arguments ?? []) : [];
  const constructed = ts.isNewExpression(node) ? declarationAt(project, node.expression) : undefined;
  return [
    ...[node.expression, ...passed].flatMap((callee) => functionAt(project, callee) ?? []),
    ...(constructed && ts.isClassLike(constructed)
      ? lineageOf(project, constructed).flatMap(constructionCodeOf)
      : []),
  ];
}

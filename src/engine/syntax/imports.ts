import { ts } from "ts-morph";
import { memoized } from "../memoized";
import { descendants } from "./nodes";

export interface Binding {
  readonly local: ts.Identifier;
  /** An export's name, `default`, `*` for the namespace, or `=` for what `require` gives. */
  readonly imported: string;
  readonly isTypeOnly: boolean;
  readonly from: Import;
}

/** A top-level `import`, `import x = require()`, `const x = require()` or bare `require()`. */
export interface Import {
  readonly statement: ts.Statement;
  readonly specifier: ts.StringLiteralLike;
  readonly bindings: readonly Binding[];
}

type Bound = [local: ts.Identifier, imported: string, isTypeOnly?: boolean];

export const importsOf = memoized((file: ts.SourceFile): readonly Import[] =>
  file.statements.flatMap((statement) => asImport(statement) ?? []),
);

export function bindingsOf(file: ts.SourceFile): Binding[] {
  return importsOf(file).flatMap(({ bindings }) => bindings);
}

/** The specifiers of a file that no program may have read yet. */
export const specifiersIn = memoized((file: ts.SourceFile): readonly ts.StringLiteralLike[] => {
  const hasCalls = /\b(import|require)\s*\(/.test(file.text);
  return file.statements
    .filter((statement) => hasCalls || ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement))
    .flatMap((statement) => descendants(statement, isSpecifier));
});

/** The specifier of a `require("x")`. */
export function requiredBy(node: ts.Node): ts.StringLiteralLike | undefined {
  if (!ts.isCallExpression(node) || !ts.isIdentifier(node.expression) || node.expression.text !== "require")
    return undefined;
  const [specifier] = node.arguments;
  return specifier && ts.isStringLiteralLike(specifier) ? specifier : undefined;
}

/** Whether a string names a module, in any kind of import or export. */
export function isSpecifier(node: ts.Node): node is ts.StringLiteralLike {
  if (!ts.isStringLiteralLike(node)) return false;
  const { parent } = node;
  if (ts.isCallExpression(parent)) {
    return (
      requiredBy(parent) === node ||
      (parent.expression.kind === ts.SyntaxKind.ImportKeyword && parent.arguments[0] === node)
    );
  }
  if (ts.isLiteralTypeNode(parent))
    return ts.isImportTypeNode(parent.parent) && parent.parent.argument === parent;
  return (
    ts.isImportDeclaration(parent) || ts.isExportDeclaration(parent) || ts.isExternalModuleReference(parent)
  );
}

function asImport(statement: ts.Statement): Import | undefined {
  const [specifier, bound] = partsOf(statement) ?? [];
  if (!specifier || !ts.isStringLiteralLike(specifier)) return undefined;
  const bindings: Binding[] = [];
  const from = { statement, specifier, bindings };
  for (const [local, imported, isTypeOnly = false] of bound ?? [])
    bindings.push({ local, imported, isTypeOnly, from });
  return from;
}

function partsOf(statement: ts.Statement): [ts.Expression | undefined, Bound[]] | undefined {
  if (ts.isImportDeclaration(statement))
    return [statement.moduleSpecifier, boundByClause(statement.importClause)];
  if (ts.isImportEqualsDeclaration(statement) && ts.isExternalModuleReference(statement.moduleReference)) {
    return [statement.moduleReference.expression, [[statement.name, "=", statement.isTypeOnly]]];
  }
  if (ts.isExpressionStatement(statement)) return [requiredBy(statement.expression), []];
  if (!ts.isVariableStatement(statement) || statement.modifiers) return undefined;
  const [declaration, another] = statement.declarationList.declarations;
  if (!declaration?.initializer || another) return undefined;
  const { name, initializer } = declaration;
  if (ts.isIdentifier(name)) {
    return ts.isPropertyAccessExpression(initializer)
      ? [requiredBy(initializer.expression), [[name, initializer.name.text]]]
      : [requiredBy(initializer), [[name, "="]]];
  }
  if (!ts.isObjectBindingPattern(name) || !requiredBy(initializer)) return undefined;
  const bound = name.elements.flatMap(({ name: local, propertyName, dotDotDotToken }): Bound[] =>
    ts.isIdentifier(local) && !dotDotDotToken ? [[local, (propertyName ?? local).getText()]] : [],
  );
  return bound.length === name.elements.length ? [requiredBy(initializer), bound] : undefined;
}

function boundByClause(clause: ts.ImportClause | undefined): Bound[] {
  if (!clause) return [];
  const { name, namedBindings, isTypeOnly } = clause;
  const bound: Bound[] = name ? [[name, "default", isTypeOnly]] : [];
  if (!namedBindings) return bound;
  if (ts.isNamespaceImport(namedBindings)) return [...bound, [namedBindings.name, "*", isTypeOnly]];
  return [
    ...bound,
    ...namedBindings.elements.map((element): Bound => [
      element.name,
      (element.propertyName ?? element.name).text,
      isTypeOnly || element.isTypeOnly,
    ]),
  ];
}

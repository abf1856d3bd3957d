// What a module shows of itself to the type check of other files.
import { ts } from "ts-morph";
import { memoized } from "../memoized";
import type { Range } from "../project/components";
import { applyEdits } from "../syntax/code";
import { boundNames } from "../syntax/identifiers";
import { importsOf, isSpecifier } from "../syntax/imports";
import { hasModifier, nameText, walk } from "../syntax/nodes";

/** Stands for every name of a module. */
export const anyName = "*";

/** A top-level statement, or one name of an import or export. Local and exported names are not told apart. */
export interface Part {
  readonly declares: readonly string[];
  /** Without the hidden bodies. */
  readonly text: string;
  readonly mentions: ReadonlySet<string>;
  readonly takes: readonly (readonly [from: ts.StringLiteralLike, name: string])[];
}

export interface Surface {
  readonly parts: readonly Part[];
  /** Its `export *`. */
  readonly stars: readonly ts.StringLiteralLike[];
  /** The bodies of functions, where they have no bearing on any type outside them. */
  readonly hidden: readonly Range[];
}

export const surfaceOf = memoized((file: ts.SourceFile): Surface => {
  const stars: ts.StringLiteralLike[] = [];
  const hidden: Range[] = [];
  const parts = file.statements.flatMap((statement): Part | Part[] => {
    if (ts.isImportDeclaration(statement)) return [];
    if (!ts.isExportDeclaration(statement)) return partOf(statement, hidden);
    const { exportClause: clause, moduleSpecifier, isTypeOnly } = statement;
    const from = moduleSpecifier && ts.isStringLiteralLike(moduleSpecifier) ? moduleSpecifier : undefined;
    if (!clause && from) stars.push(from);
    if (!clause) return [];
    if (ts.isNamespaceExport(clause)) return aliasOf(clause.name.text, anyName, from, isTypeOnly);
    return clause.elements.map(({ name, propertyName = name, isTypeOnly: isType }) =>
      aliasOf(name.text, propertyName.text, from, isTypeOnly || isType),
    );
  });
  for (const { statement, specifier, bindings } of importsOf(file))
    for (const { local, imported, isTypeOnly } of ts.isImportDeclaration(statement) ? bindings : [])
      parts.push(aliasOf(local.text, imported, specifier, isTypeOnly));
  return { parts, stars, hidden };
});

function aliasOf(
  name: string,
  original: string,
  from: ts.StringLiteralLike | undefined,
  isTypeOnly: boolean,
): Part {
  const attributes = from && from.getSourceFile().text.slice(from.end, from.parent.end);
  return {
    // Whether an inferred type can be named depends on how its parts are exported.
    declares: from ? [name] : [name, original],
    text: JSON.stringify([name, original, from?.text, attributes, isTypeOnly, from?.parent.kind]),
    mentions: new Set(from ? [] : [original]),
    // The default import of a CommonJS module is all of it.
    takes: from ? [[from, original === "default" ? anyName : original]] : [],
  };
}

function partOf(statement: ts.Statement, hidden: Range[]): Part {
  const mentions = new Set<string>();
  const takes: [ts.StringLiteralLike, string][] = [];
  const start = statement.getStart();
  const bodies: ts.Node[] = [];
  walk(statement, (node) => {
    if (isHiddenBody(node)) bodies.push(node);
    else if (ts.isIdentifier(node)) mentions.add(node.text);
    else if (isSpecifier(node)) takes.push([node, anyName]);
    // The type of JSX comes from names that it does not spell.
    else if (ts.isJsxOpeningLikeElement(node) || ts.isJsxOpeningFragment(node)) mentions.add(anyName);
    return node !== bodies.at(-1);
  });
  // An assignment anywhere in the file bears on how a variable is narrowed.
  if (ts.isVariableStatement(statement) && !(statement.declarationList.flags & ts.NodeFlags.Const))
    mentions.add(anyName);
  hidden.push(...bodies.map((body) => ({ start: body.getStart(), end: body.end })));
  const cuts = bodies.map(({ pos, end }) => ({ start: pos - start, end: end - start, text: "{}" }));
  return {
    declares: namesDeclaredBy(statement),
    text: applyEdits(statement.getText(), cuts),
    mentions,
    takes,
  };
}

function namesDeclaredBy(statement: ts.Statement): string[] {
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.flatMap(({ name }) =>
      boundNames(name).map(({ text }) => text),
    );
  if (ts.isExportAssignment(statement)) return [statement.isExportEquals ? anyName : "default"];
  const isDefault = hasModifier(statement, ts.SyntaxKind.DefaultKeyword);
  const names = [nameText(statement) ?? [], isDefault ? "default" : []].flat();
  // Any other statement can narrow a variable, or give a function a property.
  return names.length > 0 ? names : [anyName];
}

function isHiddenBody(node: ts.Node): boolean {
  const { parent: owner } = node;
  if (!ts.isFunctionLike(owner) || (owner as ts.FunctionLikeDeclaration).body !== node) return false;
  // It may assign to a local of a function whose type is inferred.
  if (ts.findAncestor(owner.parent, ts.isFunctionLike)) return false;
  // A field without type and value gets its type from the constructor.
  if (ts.isConstructorDeclaration(owner))
    return owner.parent.members
      .filter(ts.isPropertyDeclaration)
      .every((field) => field.type ?? field.initializer);
  const isDeclared =
    ts.isFunctionDeclaration(owner) ||
    ts.isClassLike(owner.parent) ||
    ts.isVariableDeclaration(owner.parent) ||
    ts.isPropertyDeclaration(owner.parent);
  return isDeclared && (owner.type !== undefined || ts.isSetAccessorDeclaration(owner));
}

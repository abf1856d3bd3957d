import { ts } from "ts-morph";
import type { Project } from "../project/project";
import { holdsWord } from "../project/words";
import { type NameNode, occurrences } from "../syntax/identifiers";
import { bindingsOf } from "../syntax/imports";
import { hasModifier, isAssignment, nameText, pathOf, statementOf } from "../syntax/nodes";
import { filesSeeing } from "./module-graph";
import { declaredName, isCommonJsExport, localSymbolAt, originAt, symbolOf } from "./symbols";

/** Every mention of a class, type, function or variable, under whatever name it arrives. Imports count. */
export function referencesTo(project: Project, declaration: ts.Node): readonly NameNode[] {
  return project.rememberFor("references", declaration, () => {
    const ownName = (declaration as ts.NamedDeclaration).name;
    const symbol = (ownName && originAt(project, ownName)) ?? symbolOf(project, declaration);
    const isTarget = (name: ts.Node): boolean => originAt(project, name) === symbol;
    const declaringFile = declaration.getSourceFile();
    const searches: [string, readonly ts.SourceFile[]][] = [];
    const searched = new Set<string>();
    const search = (name: string, from: ts.SourceFile): void => {
      const key = name === "default" ? `default of ${from.fileName}` : name;
      if (searched.has(key)) return;
      searched.add(key);
      searches.push([name, isLocal(declaration) ? [declaringFile] : filesThatMaySpell(project, name, from)]);
    };
    search(declaredName(declaration), declaringFile);
    search(nameText(declaration) ?? declaredName(declaration), declaringFile);
    if (isWholeExport(declaration)) search("default", declaringFile);
    const found = new Set<NameNode>();
    for (const [name, files] of searches) {
      if (name === "default") {
        for (const { local, imported } of files.flatMap(bindingsOf)) {
          if ((imported === "default" || imported === "=") && isTarget(local))
            search(local.text, declaringFile);
        }
      }
      for (const mention of files.flatMap((file) => occurrences(file, name))) {
        if (!canRefer(mention) || !isTarget(mention)) continue;
        const holder = ts.isExpression(declaration) ? declaration.parent : declaration;
        const declares = [holder, ...(symbol.declarations ?? [])].some(
          (other) => (other as ts.NamedDeclaration).name === mention && !isCommonJsExport(other),
        );
        if (!declares) found.add(mention);
        const alias = aliasGivenTo(mention);
        if (alias) search(alias, mention.getSourceFile());
      }
    }
    return [...found].sort(inSourceOrder);
  });
}

/** A default export has no name to search for, but `export *` does not pass it on either. */
function filesThatMaySpell(project: Project, name: string, from: ts.SourceFile): ts.SourceFile[] {
  if (name !== "default") return project.filesMentioning(name);
  const importers = new Set([from.fileName, ...project.importersOf(from.fileName)]);
  const asProperty = /\.\s*default\b|["'`]default["'`]|[{,]\s*default\s*:/;
  return project.filesWhere((text, path) => importers.has(path) || asProperty.test(text));
}

/** Every mention of a property, method or parameter property, without its declarations. */
export function referencesToMember(project: Project, member: ts.Node): readonly NameNode[] {
  return project.rememberFor("member references", member, () => {
    const name = nameText(member);
    if (name === undefined) return [];
    const declarations = new Set<ts.Node>([member, ...(symbolOf(project, member).declarations ?? [])]);
    const files = name.startsWith("#")
      ? [member.getSourceFile()]
      : filesThatMayName(project, name, declarations);
    return files
      .flatMap((file) => occurrences(file, name))
      .filter(
        (mention) =>
          !declarations.has(mention.parent) || (mention.parent as ts.NamedDeclaration).name !== mention,
      )
      .filter((mention) =>
        memberSymbolAt(project, mention)?.declarations?.some((declaration) => declarations.has(declaration)),
      )
      .sort(inSourceOrder);
  });
}

/** A member's name is often a common word, which means the member only in a file that can see its type. */
function filesThatMayName(
  project: Project,
  name: string,
  declarations: ReadonlySet<ts.Node>,
): ts.SourceFile[] {
  const declaring = [...new Set([...declarations].map(pathOf))];
  if (declaring.some((path) => !project.paths.has(path))) return project.filesMentioning(name);
  // What a draft imports is not known from the saved text.
  const seeing = project.rememberFor("files seeing", declaring.join(), () =>
    filesSeeing(project, [...declaring, ...project.draftedPaths]),
  );
  return project.filesWhere((text, path) => seeing.has(path) && holdsWord(text, name));
}

/** The property that a name reads or sets, also in a destructuring or an object literal. */
export function memberSymbolAt(project: Project, name: NameNode): ts.Symbol | undefined {
  const { checker } = project;
  const { parent } = name;
  if (
    ts.isBindingElement(parent) &&
    ts.isObjectBindingPattern(parent.parent) &&
    (parent.propertyName ?? parent.name) === name
  ) {
    return checker.getTypeAtLocation(parent.parent).getProperty(name.text);
  }
  if (
    ts.isObjectLiteralElement(parent) &&
    parent.name === name &&
    ts.isObjectLiteralExpression(parent.parent)
  ) {
    const expected = checker.getContextualType(parent.parent)?.getNonNullableType().getProperty(name.text);
    if (expected) return expected;
  }
  return localSymbolAt(project, name);
}

/** The whole expression or type name that ends in a name: `ns.A` for `A`. */
export function qualified(name: ts.Node): ts.Node {
  const { parent } = name;
  const isLastPart =
    (ts.isPropertyAccessExpression(parent) && parent.name === name) ||
    (ts.isQualifiedName(parent) && parent.right === name) ||
    (ts.isElementAccessExpression(parent) &&
      parent.argumentExpression === name &&
      ts.isStringLiteralLike(name));
  return isLastPart ? parent : name;
}

/** Whether a mention only passes its subject on: an import, an export or a renaming constant. */
export function isImportOrAlias(project: Project, name: NameNode): boolean {
  const node = qualified(name);
  const { parent } = node;
  if (ts.isVariableDeclaration(parent)) return originAt(project, parent.name) === originAt(project, name);
  return (
    ts.isImportOrExportSpecifier(parent) ||
    ts.isImportClause(parent) ||
    ts.isImportEqualsDeclaration(parent) ||
    ts.isExportAssignment(parent) ||
    (ts.isBindingElement(parent) && parent.initializer !== node) ||
    isCommonJsExport(node)
  );
}

export function inSourceOrder(a: ts.Node, b: ts.Node): number {
  const [first, second] = [a.getSourceFile().fileName, b.getSourceFile().fileName];
  return first === second ? a.pos - b.pos : first < second ? -1 : 1;
}

function isLocal(declaration: ts.Node): boolean {
  const { parent } = statementOf(declaration);
  return (
    ts.isParameter(declaration) ||
    (parent !== undefined && !ts.isSourceFile(parent) && !ts.isModuleBlock(parent))
  );
}

function isWholeExport(declaration: ts.Node): boolean {
  return (
    hasModifier(declaration, ts.SyntaxKind.DefaultKeyword) ||
    ts.isExportAssignment(declaration.parent) ||
    isCommonJsExport(declaration)
  );
}

function canRefer(name: NameNode): boolean {
  return (
    !ts.isStringLiteralLike(name) || qualified(name) !== name || ts.isImportOrExportSpecifier(name.parent)
  );
}

/** The further name that a mention may give its subject. */
function aliasGivenTo(name: NameNode): string | undefined {
  const node = qualified(name);
  const { parent } = node;
  if (ts.isExportAssignment(parent)) return "default";
  if (isAssignment(parent) && isCommonJsExport(node)) {
    return parent.left.getText() === "module.exports" ? "default" : nameText(parent.left);
  }
  const renames =
    ts.isImportOrExportSpecifier(parent) ||
    ts.isImportEqualsDeclaration(parent) ||
    ts.isBindingElement(parent) ||
    ts.isVariableDeclaration(parent) ||
    ts.isPropertyAssignment(parent);
  return renames ? nameText(parent) : undefined;
}

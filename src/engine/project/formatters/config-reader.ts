import { load as parseYaml } from "js-yaml";
import { parse as parseToml } from "smol-toml";
import { ts } from "ts-morph";
import { parsesCleanly } from "../../syntax/compiler-internals";
import { nameText, unwrap } from "../../syntax/nodes";
import type { FileStore } from "../file-store";
import { filesOfSubpath, readPackage } from "../packages";
import { absolute, ancestors, dirname, isSourcePath, join } from "../paths";

export type Settings = Readonly<Record<string, unknown>>;

const endings = ["", ".js", ".json", ".cjs", ".mjs", ".ts", "/index.js", "/index.json"];

/** Reads a tool's config from JSON, JSON5, YAML, TOML or code. Code is never run: only its constants are followed. */
export class ConfigReader {
  /** False once something could not be read. It then counts as absent. */
  isComplete = true;
  private readonly underWay = new Set<string | ts.Node>();

  constructor(private readonly store: FileStore) {}

  read(path: string): unknown {
    const text = this.store.read(path);
    if (text === undefined) return this.unreadable();
    return this.withoutCircle(path, () => {
      if (isSourcePath(path)) return this.exportOf(parse(path, text));
      if (!/\.(ya?ml|toml)$/.test(path)) {
        const file = parse(path, `export default (\n${text}\n);`);
        if (/^\s*[{"'/]/.test(text) && parsesCleanly(file)) return this.exportOf(file);
      }
      try {
        return path.endsWith(".toml") ? parseToml(text) : parseYaml(text);
      } catch {
        return this.unreadable();
      }
    });
  }

  /** The config that a file names by a path or a package. */
  readNamed(specifier: string, from: string): unknown {
    const path = this.resolve(specifier, from);
    return path === undefined ? this.unreadable() : this.read(path);
  }

  resolve(specifier: string, from: string): string | undefined {
    const [, name = "", subpath = ""] = /^((?:@[^/]+\/)?[^/]+)(.*)/.exec(specifier) ?? [];
    const installed = ancestors(dirname(this.store.realPath(from)))
      .map((folder) => join(folder, "node_modules", name, "package.json"))
      .find((manifest) => !specifier.startsWith(".") && this.store.isFile(manifest));
    const stems = installed
      ? filesOfSubpath(readPackage(this.store, installed), `.${subpath}`, [])
      : [absolute(dirname(from), specifier)];
    return stems
      .flatMap((stem) => endings.map((ending) => stem + ending))
      .find((path) => !/\.d\.[cm]?ts$/.test(path) && this.store.isFile(path));
  }

  private exportOf(file: ts.SourceFile): unknown {
    for (const statement of file.statements.toReversed()) {
      if (ts.isExportAssignment(statement)) return this.valueOf(statement.expression);
      if (ts.isExpressionStatement(statement) && ts.isBinaryExpression(statement.expression)) {
        const { left, right } = statement.expression;
        if (/^(module\.exports|exports\.default)$/.test(left.getText())) return this.valueOf(right);
        // It may change what is exported.
        this.unreadable();
      }
      if (!ts.isExportDeclaration(statement) || !statement.exportClause) continue;
      const { exportClause: clause, moduleSpecifier: module } = statement;
      const exported =
        ts.isNamedExports(clause) && clause.elements.find(({ name }) => name.text === "default");
      if (!exported) continue;
      if (module) return exported.propertyName ? this.unreadable() : this.imported(module);
      return this.variableIn(file, (exported.propertyName ?? exported.name).text);
    }
    return this.unreadable();
  }

  private valueOf(expression: ts.Expression): unknown {
    const node = unwrap(expression);
    if (ts.isStringLiteralLike(node)) return node.text;
    if (ts.isNumericLiteral(node)) return Number(node.text);
    if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
    if (node.kind === ts.SyntaxKind.FalseKeyword) return false;
    if (node.kind === ts.SyntaxKind.NullKeyword) return null;
    if (ts.isIdentifier(node)) return this.variableIn(node.getSourceFile(), node.text);
    if (ts.isPropertyAccessExpression(node))
      return asSettings(this.valueOf(node.expression))[node.name.text] ?? this.unreadable();
    if (ts.isArrayLiteralExpression(node))
      return node.elements.flatMap((element) =>
        ts.isSpreadElement(element) ? asList(this.valueOf(element.expression)) : [this.valueOf(element)],
      );
    if (ts.isObjectLiteralExpression(node))
      return Object.fromEntries(node.properties.flatMap((property) => this.entriesOf(property)));
    const [argument] = ts.isCallExpression(node) ? node.arguments : [];
    if (!ts.isCallExpression(node) || !argument) return this.unreadable();
    if (node.expression.getText() === "require") return this.imported(argument);
    // A helper such as `defineConfig` keeps what it is given, and may add to it.
    this.unreadable();
    return ts.isStringLiteralLike(argument) ? undefined : this.valueOf(argument);
  }

  private entriesOf(property: ts.ObjectLiteralElementLike): [string, unknown][] {
    if (ts.isSpreadAssignment(property)) return Object.entries(asSettings(this.valueOf(property.expression)));
    const name = nameText(property);
    // Plugins are code, and are not used.
    if (name === "plugins") return [];
    if (name && ts.isPropertyAssignment(property)) return [[name, this.valueOf(property.initializer)]];
    if (name && ts.isShorthandPropertyAssignment(property)) return [[name, this.valueOf(property.name)]];
    this.unreadable();
    return [];
  }

  private variableIn(file: ts.SourceFile, name: string): unknown {
    if (name === "Infinity") return Infinity;
    for (const statement of file.statements) {
      if (ts.isImportDeclaration(statement) && statement.importClause?.name?.text === name)
        return this.imported(statement.moduleSpecifier);
      const declarations = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
      const value = declarations.find((declaration) => nameText(declaration) === name)?.initializer;
      if (value) return this.withoutCircle(value, () => this.valueOf(value));
    }
    return this.unreadable();
  }

  private imported(specifier: ts.Expression): unknown {
    return ts.isStringLiteralLike(specifier)
      ? this.readNamed(specifier.text, specifier.getSourceFile().fileName)
      : this.unreadable();
  }

  private withoutCircle(subject: string | ts.Node, read: () => unknown): unknown {
    if (this.underWay.has(subject)) return this.unreadable();
    this.underWay.add(subject);
    const value = read();
    this.underWay.delete(subject);
    return value;
  }

  private unreadable(): undefined {
    this.isComplete = false;
    return undefined;
  }
}

function parse(path: string, text: string): ts.SourceFile {
  return ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true, ts.ScriptKind.TS);
}

export function asSettings(value: unknown): Settings {
  return typeof value === "object" && value !== null && !Array.isArray(value) ? (value as Settings) : {};
}

/** A value that may stand alone or in a list. */
export function asList(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : value === undefined ? [] : [value];
}

export function asStrings(value: unknown): string[] {
  return asList(value).filter((item): item is string => typeof item === "string" && item !== "");
}

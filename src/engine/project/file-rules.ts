// What the conventions mean for one file.
import ignore from "ignore";
import { ts } from "ts-morph";
import { pathOf } from "../syntax/nodes";
import { frameworks, generatedHeaders, generatedPaths, runes, serverDirective } from "./conventions";
import type { Layout } from "./layout";
import { ancestors, dirname, isComponentPath, isInside, join, relative } from "./paths";

/** Whether its name, its first comments or git's attributes say that a tool writes it. */
export function isGenerated(workspace: Layout, path: string, text: string): boolean {
  const header =
    /^(?:\s|#!.*|["']use \w+["'];?|\/\/.*|\/\*[^]*?\*\/|<!--[^]*?-->)*/.exec(text.slice(0, 2000))?.[0] ?? "";
  // A doc comment describes the code below it, which may itself be about generated things.
  const isAboutFile = (comment: string): boolean =>
    !comment.startsWith("/**") || /@generated|do not (edit|modify)|\bfile\b/i.test(comment);
  const comments = header.match(/\/\/.*|\/\*[^]*?\*\/|<!--[^]*?-->/g) ?? [];
  return (
    generatedPaths.test(path) ||
    hasGeneratedAttribute(workspace, path) ||
    comments.some((comment) => isAboutFile(comment) && generatedHeaders.test(comment))
  );
}

function hasGeneratedAttribute({ roots, store }: Layout, path: string): boolean {
  return ancestors(dirname(path))
    .filter((folder) => roots.some((root) => isInside(folder, root)))
    .some((folder) => {
      const patterns = store
        .read(join(folder, ".gitattributes"))
        ?.match(/^[^#\s]\S*(?=.*\slinguist-generated(=true)?(\s|$))/gm);
      return !!patterns && ignore().add(patterns).ignores(relative(folder, path));
    });
}

export function mayMakeProxies(workspace: Layout, path: string): boolean {
  const dependencies = dependenciesAt(workspace, path);
  return frameworks.some(
    ({ packages, makesProxies }) => makesProxies && dependencies.some((name) => packages.test(name)),
  );
}

/** Whether a framework serves or runs every file at that place. */
export function isRoute(workspace: Layout, path: string): boolean {
  return matchesFramework(workspace, path, "routes");
}

/** Whether the module cannot take a further export. */
export function hasFixedExports(workspace: Layout, file: ts.SourceFile): boolean {
  const { fileName } = file;
  return (
    isComponentPath(fileName) ||
    directivesOf(file).some(({ text }) => text === serverDirective) ||
    isRoute(workspace, fileName) ||
    matchesFramework(workspace, fileName, "fixedExports")
  );
}

/** The strings with which a file or a function starts, such as "use client". */
export function directivesOf({ statements }: ts.SourceFile | ts.Block): ts.StringLiteral[] {
  const directives: ts.StringLiteral[] = [];
  for (const statement of statements) {
    if (!ts.isExpressionStatement(statement) || !ts.isStringLiteral(statement.expression)) break;
    directives.push(statement.expression);
  }
  return directives;
}

/** The packages that the manifests above a file name. */
export function dependenciesAt({ packages }: Layout, path: string): string[] {
  return packages
    .filter(({ folder }) => isInside(path, folder))
    .flatMap(({ manifest }) =>
      Object.keys({ ...manifest.dependencies, ...manifest.devDependencies, ...manifest.peerDependencies }),
    );
}

function matchesFramework(workspace: Layout, path: string, rule: "routes" | "fixedExports"): boolean {
  const dependencies = dependenciesAt(workspace, path);
  // An app of a monorepo may have only a config of its own, with all dependencies at the top.
  const folders = [workspace.packageOf(path)?.folder, workspace.configOf(path).folder].filter(
    (folder) => folder !== undefined,
  );
  return frameworks.some(
    (framework) =>
      dependencies.some((name) => framework.packages.test(name)) &&
      folders.some((folder) => framework[rule]?.test(relative(folder, path))),
  );
}

export function isRune(node: ts.Node): boolean {
  return ts.isIdentifier(node) && runes.test(node.text) && isSveltePath(pathOf(node));
}

export function isSveltePath(path: string): boolean {
  return /\.svelte(\.[jt]s)?$/.test(path);
}

/** Whether a framework calls the function over the network, and demands that it is `async`. */
export function isServerFunction({ body }: ts.FunctionLikeDeclaration): boolean {
  const scopes = body ? [body.getSourceFile(), ...(ts.isBlock(body) ? [body] : [])] : [];
  return scopes.flatMap(directivesOf).some(({ text }) => text === serverDirective);
}

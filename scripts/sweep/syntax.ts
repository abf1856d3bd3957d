import fs from "node:fs";
import path from "node:path";
import ts from "typescript";

export function parse(file: string, text: string): ts.SourceFile {
  return ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
}

export function parseFile(dir: string, file: string): ts.SourceFile {
  return parse(file, fs.readFileSync(path.join(dir, file), "utf8"));
}

export function parseSources(dir: string, folder = "src"): ts.SourceFile[] {
  return fs
    .readdirSync(path.join(dir, folder), { recursive: true, encoding: "utf8" })
    .filter((file) => /(?<!\.d)\.[cm]?tsx?$/.test(file))
    .sort()
    .map((file) => parseFile(dir, path.join(folder, file)));
}

export function descendants<T extends ts.Node>(root: ts.Node, matches: (node: ts.Node) => node is T): T[] {
  const found: T[] = [];
  const visit = (node: ts.Node): void => {
    if (matches(node)) found.push(node);
    node.forEachChild(visit);
  };
  root.forEachChild(visit);
  return found;
}

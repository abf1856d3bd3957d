// Plain JavaScript, because ESLint loads it.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import ts from "typescript";

/**
 * The two entries of one folder that an import leads from and to: each a file, or a folder with all that it holds.
 * @param {string} from
 * @param {string} specifier
 * @returns {[string, string] | undefined}
 */
function edgeOf(from, specifier) {
  const stem = join(dirname(from), specifier);
  const to =
    specifier.startsWith(".") && [`${stem}.ts`, `${stem}.tsx`, join(stem, "index.ts")].find(existsSync);
  if (!to) return undefined;
  const [source, target] = [from.split(sep), to.split(sep)];
  const depth = source.findIndex((name, index) => name !== target[index]) + 1;
  return [source.slice(0, depth).join(sep), target.slice(0, depth).join(sep)];
}

/**
 * @param {string} root
 * @returns {Map<string, Set<string>>}
 */
function importGraphOf(root) {
  const graph = new Map();
  for (const name of readdirSync(root, { recursive: true }).filter((entry) => /\.tsx?$/.test(entry))) {
    const file = join(root, name);
    for (const { fileName } of ts.preProcessFile(readFileSync(file, "utf8")).importedFiles) {
      const [from, to] = edgeOf(file, fileName) ?? [];
      if (from) graph.set(from, (graph.get(from) ?? new Set()).add(to));
    }
  }
  return graph;
}

/**
 * @param {Map<string, Set<string>>} graph
 * @param {string} from
 * @param {string} to
 * @returns {string[] | undefined}
 */
function shortestPath(graph, from, to) {
  const paths = new Map([[from, [from]]]);
  for (const [entry, path] of paths) {
    for (const next of graph.get(entry) ?? []) if (!paths.has(next)) paths.set(next, [...path, next]);
  }
  return paths.get(to);
}

const graphs = new Map();

/**
 * Cycles between files and between folders, imports of types included, which `import/no-cycle` passes over.
 * @type {import("eslint").Rule.RuleModule}
 */
export const noImportCycles = {
  meta: { type: "problem", schema: [{ type: "string" }] },
  create(context) {
    const [root] = context.options;
    if (!graphs.has(root)) graphs.set(root, importGraphOf(root));
    return {
      "ImportDeclaration, ExportAllDeclaration, ExportNamedDeclaration[source]"(node) {
        const [from, to] = edgeOf(context.filename, node.source.value) ?? [];
        const back = from && shortestPath(graphs.get(root), to, from);
        if (!back) return;
        const cycle = [from, ...back].map((entry) => relative(root, entry)).join(" -> ");
        context.report({ node, message: `This closes a cycle: ${cycle}.` });
      },
    };
  },
};

import { ts } from "ts-morph";
import type { FileChange, TextEdit } from "../../api";
import { absolute, relative } from "../../project/paths";
import type { Project } from "../../project/project";
import { applyEdits, indentAt, sortEdits, startsLine } from "../../syntax/code";
import { nameText, pathOf } from "../../syntax/nodes";
import type { Destination } from "./destination";

/** The changes that add new files to each tsconfig that lists, by name, the file that they come from. */
export function fileListChanges(project: Project, destinations: readonly Destination[]): FileChange[] {
  return project.workspace.configs.flatMap(({ path, folder, files }) => {
    const added = destinations.filter(({ near }) => files.has(pathOf(near)));
    const before = path && added.length > 0 ? project.textOf(path) : "";
    if (!path || before === "") return [];
    const json = ts.parseJsonText(path, before);
    const root = json.statements[0]?.expression;
    const lists =
      root && ts.isObjectLiteralExpression(root)
        ? root.properties.filter((member) => /^(files|include)$/.test(nameText(member) ?? ""))
        : [];
    const entries = lists
      .filter(ts.isPropertyAssignment)
      .flatMap(({ initializer }) =>
        ts.isArrayLiteralExpression(initializer) ? initializer.elements.filter(ts.isStringLiteral) : [],
      );
    const edits = added.flatMap((destination): TextEdit[] => {
      const model = entries.find(({ text }) => absolute(folder, text) === pathOf(destination.near));
      if (!model) return [];
      const start = model.getStart(json);
      const gap = startsLine(json, start)
        ? (before.includes("\r\n") ? "\r\n" : "\n") + indentAt(json, start)
        : " ";
      const entry = (model.text.startsWith("./") ? "./" : "") + relative(folder, destination.path);
      return [{ start: model.end, end: model.end, text: `,${gap}${JSON.stringify(entry)}` }];
    });
    return edits.length > 0
      ? { path, before, after: applyEdits(before, edits), edits: sortEdits(edits) }
      : [];
  });
}

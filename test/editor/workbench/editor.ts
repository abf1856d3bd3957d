import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { examplesFolder } from "../../support/examples";
import { galleryExtension, vsix } from "../support/artifacts";
import { type Files, readFiles, writeFiles } from "../support/files";
import { PanelPage } from "../support/panel-page";
import { useWorkbench } from "../support/workbench";

export const editor = useWorkbench({ vsix, extension: galleryExtension }, (folder) => {
  for (const name of ["tsconfig.json", "package.json"])
    cpSync(join(examplesFolder, name), join(folder, name));
});
export const panel = new PanelPage(editor);

export const read = (path: string) => readFileSync(join(editor.folder, path), "utf8");
export const filesIn = (folder: string) => readFiles(join(editor.folder, folder));

/** A project of its own, which no other test sees. */
export function addProject(folder: string, files: Files) {
  const settings = { "tsconfig.json": read("tsconfig.json"), "package.json": read("package.json") };
  writeFiles(join(editor.folder, folder), { ...settings, ...files });
}

export function addExample(id: string, folder = id) {
  addProject(folder, readFiles(join(examplesFolder, id)));
}

/** Resolves to the path of the class's use. */
export async function openPoint(
  folder: string,
  use = 'import { Point } from "./point.js";\n\nnew Point(0);\n',
) {
  addProject(folder, {
    "point.ts": "export class Point {\n  constructor(readonly x: number) {}\n}\n",
    "use.ts": use,
  });
  await editor.open(`${folder}/point.ts`, 1, 14);
  return `${folder}/use.ts`;
}

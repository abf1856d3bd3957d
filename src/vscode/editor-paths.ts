import * as vscode from "vscode";
import type { Place, Plan } from "../engine/api";
import { Refusal } from "../engine/errors";
import { isInside, join, relative } from "../engine/project/paths";
import { RealPaths } from "../engine/project/real-paths";
import { displayPath, enginePath, isOnDisk, openFolders } from "./paths";

/**
 * Turns the engine's name for a file into the editor's. To VS Code each spelling is a document of its own, so an edit
 * under another one would miss the user's buffer.
 */
export class EditorPaths {
  private readonly realPaths = new RealPaths();
  private readonly documents = new Map<string, vscode.TextDocument[]>();
  private readonly folders = openFolders().map(enginePath);

  constructor() {
    const visible = vscode.window.visibleTextEditors.map(({ document }) => document);
    for (const document of new Set([...visible, ...vscode.workspace.textDocuments])) {
      if (!isOnDisk(document.uri)) continue;
      const real = this.realPaths.of(enginePath(document.uri));
      this.documents.set(real, [...(this.documents.get(real) ?? []), document]);
    }
  }

  /** As it is open, or else as the Explorer has it. */
  of(path: string): string {
    const open = this.documentsOf(path);
    const document = open.find(({ isDirty }) => isDirty) ?? open[0];
    if (document) return enginePath(document.uri);
    const holder = this.folders.find((folder) => isInside(path, this.realPaths.of(folder)));
    return holder ? join(holder, relative(this.realPaths.of(holder), path)) : path;
  }

  ofPlace<Located extends Place>(place: Located): Located {
    return { ...place, path: this.of(place.path) };
  }

  ofPlan(plan: Plan): Plan {
    const files = plan.files.map((file) => ({ ...file, path: this.of(file.path) }));
    for (const { path } of files) this.requireOneText(path);
    const skipped = plan.skipped.map((site) => this.ofPlace(site));
    return { ...plan, files, skipped, cursor: plan.cursor && this.ofPlace(plan.cursor) };
  }

  /** Refuses if the file has unsaved edits under another spelling. */
  requireOneText(path: string): void {
    const twin = this.documentsOf(path).find(({ isDirty, uri }) => isDirty && enginePath(uri) !== path);
    if (!twin) return;
    throw new Refusal(
      `${displayPath(path)} is also open as ${displayPath(enginePath(twin.uri))}, with unsaved edits. Save or close that one.`,
    );
  }

  private documentsOf(path: string): readonly vscode.TextDocument[] {
    return this.documents.get(this.realPaths.of(path)) ?? [];
  }
}

import * as vscode from "vscode";
import type { Place } from "../../engine/api";
import { type Hint, rules } from "../../hints/api";

const severities: Readonly<Record<string, vscode.DiagnosticSeverity>> = {
  hint: vscode.DiagnosticSeverity.Hint,
  information: vscode.DiagnosticSeverity.Information,
  warning: vscode.DiagnosticSeverity.Warning,
  error: vscode.DiagnosticSeverity.Error,
};

interface FileHints {
  readonly uri: vscode.Uri;
  hints: readonly Hint[];
  isScanned: boolean;
}

export function rangeOf({ line, column, length = 0 }: Place & { readonly length?: number }): vscode.Range {
  return new vscode.Range(line - 1, column - 1, line - 1, column - 1 + length);
}

/** Equal for diagnostics that look the same, in whatever order. */
function appearanceOf(diagnostics: readonly vscode.Diagnostic[]): string {
  return diagnostics
    .map(({ range, severity, code, message, relatedInformation = [] }) => {
      const related = relatedInformation.map(({ location }) => [location.uri.path, location.range]);
      return JSON.stringify([range, severity, code, message, related]);
    })
    .sort()
    .join();
}

/** The hints that are on show, as diagnostics. */
export class HintBoard implements vscode.Disposable {
  private readonly diagnostics = vscode.languages.createDiagnosticCollection("patternsmith");
  private readonly files = new Map<string, FileHints>();

  dispose(): void {
    this.diagnostics.dispose();
  }

  /** Each hint at the range, with the diagnostic that shows it. */
  at(uri: vscode.Uri, range: vscode.Range): [Hint, vscode.Diagnostic][] {
    return this.shown(this.entryOf(uri)).filter(([hint]) => rangeOf(hint).intersection(range));
  }

  /** Replaces what came from the file's syntax. */
  setFileHints(uri: vscode.Uri, hints: readonly Hint[]): void {
    this.update(uri, (known) => [...known.filter(({ rule }) => rules[rule].scope === "project"), ...hints]);
  }

  setScanned(hints: readonly Hint[]): void {
    for (const entry of this.files.values()) Object.assign(entry, { hints: [], isScanned: false });
    for (const hint of hints) {
      const entry = this.entryOf(vscode.Uri.file(hint.path));
      Object.assign(entry, { hints: [...entry.hints, hint], isScanned: true });
    }
    this.redraw();
  }

  /** Moves hints along with an edit above them, and drops those whose line it touches. */
  follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (!this.files.has(document.uri.toString())) return;
    this.update(document.uri, (hints) =>
      contentChanges.reduce((moved, { range: { start, end }, text }) => {
        const added = text.split("\n").length - 1 - (end.line - start.line);
        const keepsLastLine =
          end.character === 0 && (text.endsWith("\n") || (text === "" && start.character === 0));
        return moved.flatMap((hint) => {
          if (hint.line - 1 < start.line) return hint;
          return hint.line - 1 > end.line || (hint.line - 1 === end.line && keepsLastLine)
            ? { ...hint, line: hint.line + added }
            : [];
        });
      }, hints),
    );
  }

  remove(uri: vscode.Uri, isGone: (hint: Hint) => boolean): void {
    this.update(uri, (hints) => hints.filter((hint) => !isGone(hint)));
  }

  /** A closed file keeps only what a scan found. */
  close(uri: vscode.Uri): void {
    if (this.files.get(uri.toString())?.isScanned) return;
    this.files.delete(uri.toString());
    this.diagnostics.delete(uri);
  }

  redraw(): void {
    for (const { uri } of this.files.values()) this.update(uri, (hints) => hints);
  }

  private update(uri: vscode.Uri, change: (hints: readonly Hint[]) => readonly Hint[]): void {
    const entry = this.entryOf(uri);
    entry.hints = change(entry.hints);
    const diagnostics = this.shown(entry).map(([, diagnostic]) => diagnostic);
    // VS Code cancels a pending Quick Fix or Refactor menu whenever diagnostics are set, even the same ones.
    if (appearanceOf(diagnostics) === appearanceOf(this.diagnostics.get(uri) ?? [])) return;
    this.diagnostics.set(uri, diagnostics);
  }

  private entryOf(uri: vscode.Uri): FileHints {
    const entry = this.files.get(uri.toString()) ?? { uri, hints: [], isScanned: false };
    this.files.set(uri.toString(), entry);
    return entry;
  }

  private shown({ uri, hints, isScanned }: FileHints): [Hint, vscode.Diagnostic][] {
    const settings = vscode.workspace.getConfiguration("patternsmith.hints", uri);
    const on = hints.filter(({ rule }) => settings.get(rule) !== "off");
    const isRepeated = ({ line }: Hint): boolean =>
      on.some((other) => other.rule === "repeated-construction" && other.line === line);
    return on
      .filter((hint) => hint.rule !== "conditional-construction" || !isRepeated(hint))
      .map((hint) => {
        const wanted = severities[settings.get(hint.rule, "hint")] ?? vscode.DiagnosticSeverity.Hint;
        // The Problems panel leaves out the Hint severity.
        const severity = isScanned ? Math.min(wanted, vscode.DiagnosticSeverity.Information) : wanted;
        const diagnostic = new vscode.Diagnostic(rangeOf(hint), hint.message, severity);
        diagnostic.source = "Patternsmith";
        diagnostic.code = hint.rule;
        diagnostic.relatedInformation = hint.related.map(
          (place) =>
            new vscode.DiagnosticRelatedInformation(
              new vscode.Location(vscode.Uri.file(place.path), rangeOf(place)),
              "Also here",
            ),
        );
        return [hint, diagnostic];
      });
  }
}

import * as vscode from "vscode";
import { bytesIfExists, openDocumentAt, sameText } from "../documents";
import { reportWarning } from "../messages";
import { displayPaths } from "../paths";
import { type DirectWrite, type Side, writeSide } from "./direct-write";
import { holdsOneOf, type SavedFile } from "./saved-file";
import { textTabs } from "./tabs";

const mostFollowed = 50;

interface FollowedDocument {
  readonly saved: SavedFile;
  /** The texts that the refactoring may have left on disk. Any other there is the user's. */
  readonly texts: readonly string[];
  side: Side;
}

interface FollowedChange {
  /** By address. */
  readonly documents: ReadonlyMap<string, FollowedDocument>;
  readonly writes: readonly DirectWrite[];
  sideOfWrites: Side;
  /** Those that were undone or redone, and are yet to be saved. */
  readonly moved: Set<FollowedDocument>;
}

/**
 * Brings the disk along when a saved refactoring is undone or redone. By itself VS Code deletes a new file at once,
 * and takes the other edits back only in their buffers.
 */
export class UndoFollower implements vscode.Disposable {
  /** The latest last. */
  private changes: FollowedChange[] = [];
  private queue: Promise<void> = Promise.resolve();
  private readonly subscription = vscode.workspace.onDidChangeTextDocument((event) => this.notice(event));

  constructor(private readonly log: vscode.LogOutputChannel) {}

  /** `versions` are the texts that each document had from the edit to its saving. */
  follow(versions: ReadonlyMap<SavedFile, readonly string[]>, writes: readonly DirectWrite[]): void {
    const documents = new Map<string, FollowedDocument>();
    for (const [saved, texts] of versions) {
      documents.set(saved.uri.toString(), { saved, texts: [saved.file.before, ...texts], side: "after" });
    }
    // An edit ends the redo of what was undone in the same file.
    const isLive = (change: FollowedChange): boolean =>
      ![...documents.keys()].some((uri) => change.documents.get(uri)?.side === "before");
    const change: FollowedChange = { documents, writes, sideOfWrites: "after", moved: new Set() };
    this.changes = [...this.changes.filter(isLive), change].slice(-mostFollowed);
  }

  dispose(): void {
    this.subscription.dispose();
  }

  private notice({ document, reason }: vscode.TextDocumentChangeEvent): void {
    if (reason === undefined) return;
    const side = reason === vscode.TextDocumentChangeReason.Undo ? "before" : "after";
    for (const change of side === "before" ? this.changes.toReversed() : this.changes) {
      const followed = change.documents.get(document.uri.toString());
      if (!followed || followed.side === side || !sameText(document.getText(), followed.saved.file[side]))
        continue;
      followed.side = side;
      if (change.moved.size === 0) {
        const tabs = new Set(textTabs().map(({ uri }) => uri.toString()));
        this.queue = this.queue
          .then(() => this.catchUp(change, side, tabs))
          .catch((error: Error) => this.log.error(error));
      }
      change.moved.add(followed);
      return;
    }
  }

  /** Of all refactorings, because several may be undone before the first is saved. */
  private textsSavedIn(uri: vscode.Uri): string[] {
    return this.changes.flatMap(({ documents }) => documents.get(uri.toString())?.texts ?? []);
  }

  private async catchUp(
    change: FollowedChange,
    toSide: Side,
    earlierTabs: ReadonlySet<string>,
  ): Promise<void> {
    const left: string[] = [];
    while (change.moved.size > 0) {
      const moved = [...change.moved];
      change.moved.clear();
      left.push(
        ...(
          await Promise.all(
            moved.map((followed) => saveAgain(followed, this.textsSavedIn(followed.saved.uri))),
          )
        ).flat(),
      );
    }
    const [side, ...otherSides] = new Set([...change.documents.values()].map((followed) => followed.side));
    if (side && side !== change.sideOfWrites && otherSides.length === 0) {
      change.sideOfWrites = side;
      left.push(...(await writeSide(change.writes, side)));
    }
    if (left.length > 0) {
      const step = toSide === "before" ? "undo" : "redo";
      const cause = "which changed since the refactoring or cannot be written";
      reportWarning(`The ${step} is not saved in ${displayPaths(left)}, ${cause}.`, this.log);
    }
    // VS Code gives each unsaved document a tab, and leaves it when the document is saved.
    const strays = textTabs().filter(
      ({ tab, uri }) =>
        change.documents.has(uri.toString()) &&
        !earlierTabs.has(uri.toString()) &&
        !tab.isDirty &&
        !tab.isActive,
    );
    await vscode.window.tabGroups.close(
      strays.map(({ tab }) => tab),
      true,
    );
  }
}

/** Resolves to the file's path if it stays behind on disk. */
async function saveAgain(followed: FollowedDocument, texts: readonly string[]): Promise<string[]> {
  const { saved } = followed;
  const { uri, file } = saved;
  const bytes = await bytesIfExists(uri);
  const isUntouched = await holdsOneOf(saved, bytes, texts);
  const document = openDocumentAt(uri);
  // The user has gone on typing or undoing, and saves that when it suits.
  if (!document || !sameText(document.getText(), file[followed.side])) return [];
  if (!isUntouched) return [file.path];
  // An undo during the last save leaves the document clean over other bytes, and only the workspace's save writes it then.
  const isStale = !document.isDirty && !(await holdsOneOf(saved, bytes, [file[followed.side]]));
  return (await (isStale ? vscode.workspace.save(uri) : document.save())) ? [] : [file.path];
}

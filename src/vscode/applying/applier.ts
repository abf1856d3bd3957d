import * as vscode from "vscode";
import { Refusal } from "../../engine/errors";
import { bytesIfExists, openDocumentAt, positionsIn, sameText } from "../documents";
import { displayPaths } from "../paths";
import { changedMeanwhile, createdFiles } from "../planned-files";
import { inBatches } from "./batches";
import { directWrite, writeSide } from "./direct-write";
import { DocumentKeeper } from "./document-keeper";
import { putBack, removeCreated } from "./put-back";
import type { RoutedPlan } from "./routes";
import { holdsOneOf, type SavedFile } from "./saved-file";
import { UndoFollower } from "./undo-follower";

/** The texts that each document has had since the edit: the edit's, and then those of the user's save actions. */
type Versions = ReadonlyMap<SavedFile, readonly string[]>;

export class Applier implements vscode.Disposable {
  private readonly keeper = new DocumentKeeper();
  private readonly follower: UndoFollower;

  constructor(log: vscode.LogOutputChannel) {
    this.follower = new UndoFollower(log);
  }

  /** Applies all of the plan as one undo step, or refuses and leaves the files as they were. */
  async apply(routed: RoutedPlan): Promise<void> {
    const { plan, inEditor, onDisk, isSaved } = routed;
    const writes = await inBatches(onDisk, directWrite);
    const versions = new Map(inEditor.map((file) => [file, [] as string[]]));
    // VS Code reopens closed documents to undo an edit of several, but fails at an edit of one.
    const [sole] = inEditor.length === 1 ? inEditor : [];
    let edited: readonly SavedFile[] = [];
    try {
      const unwritten = await writeSide(writes, "after");
      if (unwritten.length > 0) throw new Refusal(`${displayPaths(unwritten)} could not be written.`);
      await this.keeper.keep(inEditor.filter((file) => file.needsEncoding || file === sole));
      await inBatches(inEditor, requireSameBytes);
      await recording(versions, async () => {
        await editDocuments(routed);
        edited = inEditor;
        // Nor does it save an edit of one file, and it has not seen those that were written directly.
        if (isSaved && sole) await openDocumentAt(sole.uri)?.save();
      });
      await requireAsPlanned(versions, isSaved);
    } catch (error) {
      await Promise.all(createdFiles(plan).map(removeCreated));
      const left = [...(await writeSide(writes, "before")), ...(await putBack(edited))];
      const outcome =
        left.length > 0 ? `${displayPaths(left)} could not be put back.` : "All files were put back.";
      // It goes first because a notification shows only the start of a long message.
      if (error instanceof Error && edited.length + writes.length > 0)
        error.message = `${outcome} ${error.message}`;
      throw error;
    }
    if (isSaved) this.follower.follow(versions, writes);
  }

  dispose(): void {
    this.keeper.dispose();
    this.follower.dispose();
  }
}

async function recording(
  versions: ReadonlyMap<SavedFile, string[]>,
  work: () => Promise<void>,
): Promise<void> {
  const byAddress = new Map([...versions].map(([{ uri }, texts]) => [uri.toString(), texts]));
  const subscription = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    if (contentChanges.length > 0) byAddress.get(document.uri.toString())?.push(document.getText());
  });
  await work().finally(() => subscription.dispose());
}

async function editDocuments({ plan, inEditor }: RoutedPlan): Promise<void> {
  // Nothing is awaited from here to `applyEdit`, which holds each open document to the version that it has now.
  const edit = new vscode.WorkspaceEdit();
  // Creating is the step that can fail halfway, so it goes before any text is touched.
  for (const { path, after } of createdFiles(plan))
    edit.createFile(vscode.Uri.file(path), { contents: Buffer.from(after) });
  for (const { file, uri, needsEncoding } of inEditor) {
    const document = openDocumentAt(uri);
    if (document ? !sameText(document.getText(), file.before) : needsEncoding)
      throw changedMeanwhile(file.path);
    const positionAt = positionsIn(file.before);
    for (const { start, end, text } of file.edits) {
      edit.replace(uri, new vscode.Range(positionAt(start), positionAt(end)), text);
    }
  }
  if (!(await vscode.workspace.applyEdit(edit, { isRefactoring: true }))) {
    throw new Refusal(
      "VS Code could not apply the edit. Check that the files and their folders can be written.",
    );
  }
}

async function requireSameBytes({ uri, bytes, file }: SavedFile): Promise<void> {
  if (!(await bytesIfExists(uri))?.equals(bytes)) throw changedMeanwhile(file.path);
}

async function requireAsPlanned(versions: Versions, isSaved: boolean): Promise<void> {
  const faulty = await inBatches([...versions], async ([saved, texts]) => {
    const isSound =
      sameText(texts[0] ?? saved.file.before, saved.file.after) &&
      (!isSaved || (await holdsOneOf(saved, await bytesIfExists(saved.uri), [saved.file.after, ...texts])));
    return isSound ? [] : [saved.file.path];
  });
  const paths = faulty.flat();
  if (paths.length > 0) throw new Refusal(`VS Code did not save ${displayPaths(paths)} as planned.`);
}

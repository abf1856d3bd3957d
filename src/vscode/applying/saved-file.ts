import * as vscode from "vscode";
import { decode } from "../../engine/project/encoding";
import { bytesIfExists, catchUpWithDisk, openDocumentAt, openWithoutLoss, sameText } from "../documents";
import { type Encoding, keepingEncoding, losslessText, usualEncoding } from "../encodings";
import { changedMeanwhile, type EditedFile } from "../planned-files";

/** A file that a plan edits, as the disk and the editor have it beforehand. */
export interface SavedFile {
  readonly file: EditedFile;
  readonly uri: vscode.Uri;
  readonly bytes: Buffer;
  /** Its text to the editor, unsaved edits included. */
  readonly text: string;
  /** The one that it is open in, or else one that keeps its bytes, if any does. */
  readonly encoding: Encoding;
  readonly survivesSaving: boolean;
  /** Whether VS Code would read it otherwise if it opened it by itself. */
  readonly needsEncoding: boolean;
  /** Whether the user has it in a tab or unsaved, which keeps its document open. */
  readonly isInUse: boolean;
  readonly isUnsaved: boolean;
}

/** Leaves a closed file closed: each document that is opened pushes out another. */
export async function readSavedFile(file: EditedFile, tabs: ReadonlySet<string>): Promise<SavedFile> {
  const uri = vscode.Uri.file(file.path);
  const open = openDocumentAt(uri);
  const isInUse = open !== undefined && (open.isDirty || tabs.has(uri.toString()));
  if (open) await catchUpWithDisk(open);
  const bytes = await bytesIfExists(uri);
  if (!bytes) throw changedMeanwhile(file.path);

  const usual = usualEncoding(uri, bytes);
  const usualText = await losslessText(bytes, usual);
  const isGuessed = usualText === undefined && guessesEncoding(uri);
  const document = isInUse || isGuessed ? await openWithoutLoss(uri) : open;
  const current = document && { encoding: document.encoding };
  let encoding = current ?? usual;
  let savedText = current ? await losslessText(bytes, current) : usualText;
  if (savedText === undefined && !isInUse) {
    encoding = (await keepingEncoding(bytes)) ?? encoding;
    savedText = await losslessText(bytes, encoding);
  }
  return {
    file,
    uri,
    bytes,
    text: isInUse && document ? document.getText() : (savedText ?? decode(bytes)),
    encoding,
    survivesSaving: savedText !== undefined,
    needsEncoding: savedText !== usualText,
    isInUse,
    isUnsaved: open?.isDirty ?? false,
  };
}

/** Whether the bytes are one of the texts in the file's encoding, whatever line ends it was saved with. */
export async function holdsOneOf(
  { encoding }: SavedFile,
  bytes: Buffer | undefined,
  texts: readonly string[],
): Promise<boolean> {
  const held = bytes && (await losslessText(bytes, encoding));
  return held !== undefined && texts.some((text) => sameText(text, held));
}

function guessesEncoding(uri: vscode.Uri): boolean {
  return vscode.workspace.getConfiguration("files", uri).get("autoGuessEncoding", false);
}

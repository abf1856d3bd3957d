import * as vscode from "vscode";
import { encodingOf } from "../engine/project/encoding";

/** An encoding by VS Code's name for it, or the one that the settings give a file. */
export type Encoding = { readonly encoding: string } | { readonly uri: vscode.Uri };

/** The API declares an overload for each kind of encoding, and none for either. */
const codec: {
  decode(bytes: Uint8Array, encoding: Encoding): Thenable<string>;
  encode(text: string, encoding: Encoding): Thenable<Uint8Array>;
} = vscode.workspace;

/** How VS Code reads and writes a file that it has been told nothing about. */
export function usualEncoding(uri: vscode.Uri, bytes: Buffer): Encoding {
  const { name, bomLength } = encodingOf(bytes);
  if (bomLength === 0) return { uri };
  return { encoding: bomLength === 3 ? "utf8bom" : name };
}

/** The first encoding that keeps the bytes, of the preferred ones and those that the bytes suggest. */
export async function keepingEncoding(
  bytes: Buffer,
  ...preferred: Encoding[]
): Promise<Encoding | undefined> {
  const { name, bomLength } = encodingOf(bytes);
  // Windows-1252 has five unassigned bytes, which other legacy encodings use. ISO 8859-1 has none.
  const guesses = bomLength > 0 ? [] : name === "windows-1252" ? ["windows1252", "iso88591"] : [name];
  for (const encoding of [...preferred, ...guesses.map((guess) => ({ encoding: guess }))]) {
    if ((await losslessText(bytes, encoding)) !== undefined) return encoding;
  }
  return undefined;
}

/** The text, if saving it in this encoding gives the bytes back. A new mark on UTF-16 is let pass. */
export async function losslessText(bytes: Buffer, encoding: Encoding): Promise<string | undefined> {
  const text = await decodeAs(bytes, encoding);
  if (text === undefined) return undefined;
  const saved = await encodeAs(text, encoding);
  const isUtf16 = "encoding" in encoding && encoding.encoding.startsWith("utf16");
  return saved.subarray(isUtf16 ? -bytes.length : 0).equals(bytes) ? text : undefined;
}

export async function canEncode(text: string, encoding: Encoding): Promise<boolean> {
  if (!/[^\0-\x7f]/.test(text)) return true;
  return (await decodeAs(await encodeAs(text, encoding), encoding)) === text;
}

/** Nothing for what VS Code takes to be binary. */
export async function decodeAs(bytes: Buffer, encoding: Encoding): Promise<string | undefined> {
  return codec.decode(bytes, encoding).then(undefined, () => undefined);
}

export async function encodeAs(text: string, encoding: Encoding): Promise<Buffer> {
  return Buffer.from(await codec.encode(text, encoding));
}

export function nameOf(encoding: Encoding): string {
  if ("encoding" in encoding) return encoding.encoding;
  return vscode.workspace.getConfiguration("files", encoding.uri).get("encoding", "utf8");
}

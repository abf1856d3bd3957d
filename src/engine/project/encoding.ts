import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import type { FileChange } from "../api";
import { Refusal } from "../errors";

interface Encoding {
  readonly name: "utf8" | "utf16le" | "utf16be" | "windows-1252";
  readonly bomLength: number;
}

function encodingOf(bytes: Buffer): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return { name: "utf16le", bomLength: 2 };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return { name: "utf16be", bomLength: 2 };
  const bomLength = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  // Source code starts with ASCII, so a zero among its first two bytes means UTF-16 without a mark.
  if (bytes[0] && bytes[1] === 0) return { name: "utf16le", bomLength };
  if (bytes[0] === 0 && bytes[1]) return { name: "utf16be", bomLength };
  return { name: isUtf8(bytes) ? "utf8" : "windows-1252", bomLength };
}

export function decode(bytes: Buffer): string {
  const { name, bomLength } = encodingOf(bytes);
  const content = bytes.subarray(bomLength);
  return name === "utf8" ? content.toString() : iconv.decode(content, name, { stripBOM: false });
}

/** The file's bytes after the change. Those outside the edits are copied, never decoded and encoded again. */
export function changedBytes(original: Buffer, change: FileChange): Buffer {
  const { name, bomLength } = encodingOf(original);
  const before = change.before ?? "";
  const parts: Buffer[] = [];
  let copiedTo = 0;
  let byte = bomLength;
  let offset = 0;
  const advanceTo = (end: number): number => {
    byte += iconv.encode(before.slice(offset, end), name).length;
    offset = end;
    return byte;
  };
  for (const edit of change.edits) {
    const inserted = iconv.encode(edit.text, name);
    if (iconv.decode(inserted, name, { stripBOM: false }) !== edit.text) {
      throw new Refusal(`The file is saved as ${name}, which cannot hold the new text. Save it as UTF-8.`, {
        path: change.path,
        line: before.slice(0, edit.start).split("\n").length,
        column: 1,
      });
    }
    parts.push(original.subarray(copiedTo, advanceTo(edit.start)), inserted);
    copiedTo = advanceTo(edit.end);
  }
  return Buffer.concat([...parts, original.subarray(copiedTo)]);
}

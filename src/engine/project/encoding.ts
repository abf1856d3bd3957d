import { isUtf8 } from "node:buffer";
import type { FileChange } from "../api";
import { Refusal } from "../errors";

interface Encoding {
  readonly name: "utf8" | "utf16le" | "utf16be" | "windows-1252";
  readonly bomLength: number;
}

/**
 * Windows-1252 from 0x80 to 0x9F, where it differs from Latin-1. As on the web, its five unassigned bytes stand for
 * themselves: other legacy encodings use them, and libraries turn them all into U+FFFD.
 */
const windowsSigns = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function toText(bytes: Buffer, name: Encoding["name"]): string {
  if (name === "utf16be")
    return Buffer.from(bytes.subarray(0, bytes.length & ~1))
      .swap16()
      .toString("utf16le");
  if (name !== "windows-1252") return bytes.toString(name);
  return bytes
    .toString("latin1")
    .replace(/[\x80-\x9f]/g, (byte) => windowsSigns.charAt(byte.charCodeAt(0) - 0x80));
}

function toBytes(text: string, name: Encoding["name"]): Buffer {
  if (name === "utf16be") return Buffer.from(text, "utf16le").swap16();
  if (name !== "windows-1252") return Buffer.from(text, name);
  const byteOf = (sign: string): string =>
    windowsSigns.includes(sign) ? String.fromCharCode(0x80 + windowsSigns.indexOf(sign)) : "?";
  return Buffer.from(text.replace(/[\u0100-\uffff]/g, byteOf), "latin1");
}

export function encodingOf(bytes: Buffer): Encoding {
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
  return toText(bytes.subarray(bomLength), name);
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
    byte += toBytes(before.slice(offset, end), name).length;
    offset = end;
    return byte;
  };
  for (const edit of change.edits) {
    const inserted = toBytes(edit.text, name);
    if (toText(inserted, name) !== edit.text) {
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

import fs from "node:fs";
import type { Position } from "../api";
import { UsageError } from "../errors";
import { absolute, isSourcePath } from "./paths";

export interface ParsedTarget {
  readonly file: string;
  readonly position?: Position;
}

const forms = "path#Name, path#Class.member, path:line[:column] or path:line[:column]-line[:column]";

// A path may itself hold `#` and `:`, so the place starts after the last source extension.
const afterSourcePath = /^(.*\.(?:[cm]?[jt]sx?|vue|svelte|astro|html?))([#:][^/\\]*)$/s;
const afterOtherPath = /^(.*?[^/\\])([#:][^/\\]*)$/s;
const lineRange = /^:(\d+)(?::(\d+))?(?:-(\d+)(?::(\d+))?)?$/;

/** Reads a target as the command line spells it. Whether it exists is for the engine to say. */
export function parseTarget(text: string, cwd: string): ParsedTarget {
  if (text === "" || text.includes("\0") || /^[#:][^./\\]*$/.test(text)) {
    throw new UsageError(`The target names no file. Write ${forms}.`);
  }
  const whole = absolute(cwd, text);
  if (fs.existsSync(whole)) return { file: whole };
  const [, path, place] =
    afterSourcePath.exec(text) ?? (isSourcePath(text) ? null : afterOtherPath.exec(text)) ?? [];
  if (path === undefined || place === undefined) return { file: whole };
  return { file: absolute(cwd, path), position: parsePlace(place) };
}

function parsePlace(place: string): Position {
  if (place.startsWith("#") && place.length > 1) return { name: place.slice(1) };
  const numbers = lineRange.exec(place)?.slice(1) ?? [];
  const [line, column, endLine, endColumn] = numbers.map((digits) =>
    digits ? countedFromOne(digits) : undefined,
  );
  if (line === undefined) throw new UsageError(`"${place}" is not a place in a file. Write ${forms}.`);
  if (endLine === undefined) return { line, ...(column && { column }) };
  if (endLine < line || (endLine === line && (endColumn ?? Infinity) < (column ?? 1))) {
    throw new UsageError(`The range ${place.slice(1)} ends before it starts.`);
  }
  return { line, ...(column && { column }), endLine, ...(endColumn && { endColumn }) };
}

function countedFromOne(digits: string): number {
  const value = Number(digits);
  if (value < 1) throw new UsageError("Lines and columns are counted from 1.");
  if (!Number.isSafeInteger(value)) throw new UsageError(`No file has a line or column ${digits}.`);
  return value;
}

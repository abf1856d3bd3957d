import type { TextEdit } from "../api";

/**
 * Whether the edits do no more than turn `new A` into `A.method`. Such a file uses the same names in the same
 * way as before, so its imports and all its other statements are as sound as they were.
 */
export function onlyRespellsSites(before: string, edits: readonly TextEdit[]): boolean {
  return edits.every(({ start, end, text }, index) => {
    if (start === end) return text === "()" && edits[index - 1]?.end === start;
    const constructed = /^new\s+([\w$.]+)$/.exec(before.slice(start, end))?.[1];
    return constructed !== undefined && /^([\w$.]+)\.[\w$]+(\(\))?$/.exec(text)?.[1] === constructed;
  });
}

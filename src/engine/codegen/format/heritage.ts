// Where the head of a class or an interface is too long, Prettier breaks its type parameters or arguments, or leaves
// it. Biome, older versions of Prettier and most people break before `implements` or `extends`.
import type { Options } from "prettier";
import { widthOf } from "./line-width";

const declaration = String.raw`(?:export |default |abstract )*(?:class|interface) [\w$]+`;
const typeParameters = String.raw`<\n(?:\s+[\w$]+,?\n)+>|<[\w$, ]+>`;
const supertype = String.raw`[\w$.]+(?:<\n(?:[ \t]+.+\n)+>|<.+>)?`;
const heads = new RegExp(
  `^(${declaration}(?:${typeParameters})?) (implements|extends) (${supertype}|.+) \\{$`,
  "gm",
);

export function withBrokenHeritage(
  text: string,
  { printWidth = 80, tabWidth = 2, useTabs }: Options,
): string {
  const indent = useTabs ? "\t" : " ".repeat(tabWidth);
  const fits = (line: string): boolean => widthOf(line, tabWidth) <= printWidth;
  return text.replace(heads, (written, head: string, keyword: string, type: string) => {
    const isClass = /\bclass /.test(head);
    const [first, clause] = [joined(head), `${indent}${keyword} ${joined(type)}`];
    const isBroken = written.includes("\n");
    if ((isClass && keyword === "extends") || (!isBroken && fits(written))) return written;
    if (!isClass) return fits(first) && fits(`${clause} {`) ? `${first}\n${clause} {` : written;
    if (fits(first) && fits(clause)) return `${first}\n${clause}\n{`;
    return isBroken ? written : `${head}\n${indent}${keyword}\n${indent}${indent}${type}\n{`;
  });
}

function joined(code: string): string {
  return code
    .replace(/<\n\s*/g, "<")
    .replace(/,?\n>/g, ">")
    .replace(/\n\s*/g, " ");
}

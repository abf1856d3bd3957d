import { readFileSync } from "node:fs";
import { root } from "../../scripts/paths";

export const examplesFolder = `${root}/examples`;

/** The rows of examples/README.md, each with the place where it puts the cursor. */
export const examples = [
  ...readFileSync(`${examplesFolder}/README.md`, "utf8").matchAll(/^\| ([^|]+) \| \[(.+?)\].*? \| `(.+?)`/gm),
].map(([, title, path, word]) => {
  const text = readFileSync(`${examplesFolder}/${path}`, "utf8");
  const firstCode = text.search(/^(?!import )\S/m);
  const offset = firstCode + text.slice(firstCode).search(new RegExp(`\\b${word}\\b`));
  const above = text.slice(0, offset).split("\n");
  return {
    id: path.split("/")[0],
    title,
    path,
    text,
    offset,
    line: above.length,
    column: above.at(-1)!.length + 1,
  };
});

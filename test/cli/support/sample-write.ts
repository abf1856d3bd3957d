import type { ByteChange } from "../../../src/cli/byte-changes";

/** `linked.ts` is meant to have a second hard link, and gets shorter. */
export const oldTexts: Record<string, string> = {
  "a.ts": "old a\n",
  "src/linked.ts": "the old and long text\n",
  "src/z.ts": "old z\n",
};

export const newTexts: Record<string, string> = {
  "a.ts": "the new a\n",
  "made/deep/new.ts": "new\n",
  "src/linked.ts": "short\n",
  "src/z.ts": "z".repeat(5000),
};

export function sampleChanges(root: string): ByteChange[] {
  return Object.entries(newTexts).map(([file, text]) => ({
    path: `${root}/${file}`,
    before: file in oldTexts ? Buffer.from(oldTexts[file] ?? "") : undefined,
    after: Buffer.from(text),
  }));
}

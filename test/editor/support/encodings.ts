const utf16 = (text: string) => Buffer.from(text, "utf16le");

/** Ways to save a text, each with a comment that only its own encoding keeps. */
export const savers: Record<string, (text: string) => Buffer> = {
  windows1252: (text) => Buffer.from(`// caf\xe9 \x80\n${text}`, "latin1"),
  utf8: (text) => Buffer.from(`// café 😀\n${text}`),
  shiftjis: (text) => Buffer.from(`// \x8c\xb4\x93\x5f\x81\x42\n${text}`, "latin1"),
  utf16le: (text) => utf16(`\uFEFF// café\n${text}`),
  windows1251: (text) => Buffer.from(`// \xf2\xee\xf7\xea\xe0\n${text}`.replaceAll("\n", "\r\n"), "latin1"),
  utf8bom: (text) => Buffer.from(`\uFEFF// café\n${text}`),
  unmarked: (text) => utf16(`// café\n${text}`),
  utf16be: (text) => utf16(`\uFEFF// café\n${text}`).swap16(),
  mixed: (text) => Buffer.from(`// café\r\n${text}`),
  damaged: (text) => Buffer.from(`\xef\xbb\xbf// caf\xe9\n${text}`, "latin1"),
};

/** That many files with the text, in the encodings by turns. */
export function savedAs(text: string, count: number, encodings = Object.keys(savers)) {
  return Object.fromEntries(
    Array.from({ length: count }, (_, index) => {
      const encoding = encodings[index % encodings.length];
      return [`${encoding}-${index}.ts`, savers[encoding](text)];
    }),
  );
}

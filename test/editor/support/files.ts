import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, sep } from "node:path";

export type Files = Record<string, string | Uint8Array>;

export const tsconfig = JSON.stringify({
  compilerOptions: { strict: true, target: "es2022", module: "preserve", lib: ["es2022"], types: [] },
});

export function temporaryFolder() {
  return realpathSync(mkdtempSync(join(tmpdir(), "patternsmith-test-")));
}

export function writeFiles(folder: string, files: Files) {
  for (const [path, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), contents);
  }
}

export function readFiles(folder: string) {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return Object.fromEntries(
    paths
      .filter((path) => statSync(join(folder, path), { throwIfNoEntry: false })?.isFile())
      .map((path) => [path.replaceAll(sep, "/"), readFileSync(join(folder, path), "utf8")]),
  );
}

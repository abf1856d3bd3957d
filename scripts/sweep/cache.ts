import { createHash, randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

export const repositoryDir = path.resolve(__dirname, "../..");
const cacheLocation = path.join(repositoryDir, ".cache/sweep");
fs.mkdirSync(cacheLocation, { recursive: true });
/** By its real path, as that is how the product names files. */
export const cacheDir = fs.realpathSync(cacheLocation);

export function hash(...values: unknown[]): string {
  return createHash("sha256").update(JSON.stringify(values)).digest("hex").slice(0, 24);
}

export function writeFile(file: string, text: string): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

export function remove(fileOrDir: string): void {
  fs.rmSync(fileOrDir, { recursive: true, force: true });
}

/** Builds a file or folder unless it exists. It appears whole, by a rename, so that runs can share it. */
export function buildOnce(destination: string, build: (draft: string) => void): string {
  if (fs.existsSync(destination)) return destination;
  const draft = `${destination}.${randomUUID()}`;
  fs.mkdirSync(path.dirname(destination), { recursive: true });
  try {
    build(draft);
    fs.renameSync(draft, destination);
  } catch (error) {
    const anotherRunBuiltIt = fs.existsSync(destination);
    if (!anotherRunBuiltIt) throw error;
  } finally {
    remove(draft);
  }
  return destination;
}

export function remember<T>(key: string, compute: () => T): T {
  const file = buildOnce(path.join(cacheDir, "verdicts", `${key}.json`), (draft) =>
    writeFile(draft, JSON.stringify(compute())),
  );
  return JSON.parse(fs.readFileSync(file, "utf8")) as T;
}

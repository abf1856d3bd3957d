import fs from "node:fs";
import { dirname } from "../../engine/workspace/paths";
import type { ByteChange } from "../byte-changes";

export function writeFiles(changes: readonly ByteChange[]): void {
  for (const { path, before, after } of changes) {
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.writeFileSync(path, after, { flag: before ? "w" : "wx" });
  }
}

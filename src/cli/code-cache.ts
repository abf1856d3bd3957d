import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import { dirname, isAbsolute, join } from "node:path";

const sealLength = 20;

/** V8's compiled form of a script, kept in the user's cache folder. It only saves time, so no failure is reported. */
export class CodeCache {
  private readonly stamp: string;

  constructor(private readonly script: string) {
    const { ino, size, mtimeMs, ctimeMs } = fs.statSync(script);
    this.stamp = [ino, size, mtimeMs, ctimeMs].join();
  }

  read(): Buffer | undefined {
    try {
      const { path } = this;
      // It is machine code to V8, so another user's is not run.
      const { uid } = fs.statSync(path);
      if (uid !== (process.getuid?.() ?? uid)) return undefined;
      const stored = fs.readFileSync(path);
      const data = stored.subarray(sealLength);
      return this.sealOf(data).equals(stored.subarray(0, sealLength)) ? data : undefined;
    } catch {
      return undefined;
    }
  }

  write(compile: () => Buffer): void {
    try {
      const { path } = this;
      fs.mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
      const data = compile();
      fs.writeFileSync(path, Buffer.concat([this.sealOf(data), data]), { mode: 0o600 });
    } catch {
      // The next run compiles again.
    }
  }

  /** One file for each installation and runtime, which an update writes over. */
  private get path(): string {
    const key = createHash("sha1").update([this.script, process.versions.v8, process.arch].join());
    return join(userCacheFolder(), "patternsmith", `cli-${key.digest("hex").slice(0, 16)}.cache`);
  }

  /** V8 knows a script only by its length, and crashes on data that is damaged or half written. */
  private sealOf(data: Buffer): Buffer {
    return createHash("sha1").update(this.stamp).update(data).digest();
  }
}

function userCacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const named = XDG_CACHE_HOME ?? (process.platform === "win32" ? LOCALAPPDATA : undefined);
  if (named && isAbsolute(named)) return named;
  return join(os.homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
}

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { repositoryDir, writeFile } from "./cache";

interface VitestReport {
  readonly success: boolean;
  readonly numPassedTests: number;
}

/** Runs the Zod 3 tests in `dir` against the sources there. */
export function runVitest(dir: string, outputFile: string): VitestReport {
  const config = {
    cacheDir: path.join(dir, ".vite"),
    resolve: { alias: { "zod/v3": path.join(dir, "src/v3/index.ts") } },
    test: { include: ["src/v3/**/*.test.ts"], isolate: false, maxWorkers: 1, testTimeout: 60_000 },
  };
  writeFile(path.join(dir, "vitest.config.mjs"), `export default ${JSON.stringify(config)};`);
  const vitest = path.join(repositoryDir, "node_modules/vitest/vitest.mjs");
  const args = [vitest, "run", "--configLoader=native", "--reporter=json", `--outputFile=${outputFile}`];
  spawnSync(process.execPath, args, { cwd: dir, stdio: ["ignore", "ignore", "inherit"] });
  return JSON.parse(fs.readFileSync(outputFile, "utf8")) as VitestReport;
}

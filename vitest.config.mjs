import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/editor/**"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // One loaded compiler, and its parsed lib files, serve all the test files of a worker.
    isolate: false,
    // The fixtures run as real ES modules inside the test process.
    execArgv: ["--experimental-vm-modules", "--disable-warning=ExperimentalWarning"],
  },
});

import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { include: ["test/frameworks/*.check.ts"], testTimeout: 900_000 },
});

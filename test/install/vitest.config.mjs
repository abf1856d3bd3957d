import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/install/*.check.ts"],
    reporters: ["verbose"],
    testTimeout: 400_000,
    hookTimeout: 60_000,
  },
});

import { defineConfig } from "vitest/config";

export default defineConfig(({ mode }) => ({
  test: {
    // The package's tests install from the registry, so they run apart.
    include: [mode === "package" ? "test/package/*.test.ts" : "test/!(package)/**/*.test.ts"],
    maxWorkers: 3,
    testTimeout: mode === "package" ? 900_000 : 180_000,
    hookTimeout: 120_000,
    reporters: ["default", "./test/support/tally.ts"],
    setupFiles: "test/support/setup.ts",
  },
}));

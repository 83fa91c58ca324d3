import { defineConfig } from "vitest/config";

// The default mode, "test", is the quick tier, and "all" adds the slow one. See also test/support/tools.ts.
export default defineConfig(({ mode }) => ({
  test: {
    // The package's tests install from the registry, so they run apart.
    include: [mode === "package" ? "test/package/*.test.ts" : "test/!(package)/**/*.test.ts"],
    exclude: mode === "test" ? ["**/*.slow.test.ts"] : [],
    // A file whose tests all need tools has none in the quick tier.
    passWithNoTests: mode === "test",
    // Loading the same modules again for each file would be much of the quick tier's time.
    isolate: mode !== "test",
    maxWorkers: mode === "test" ? 2 : 3,
    testTimeout: mode === "package" ? 900_000 : 180_000,
    hookTimeout: 120_000,
    reporters: ["default", "./test/support/tally.ts"],
    setupFiles: "test/support/setup.ts",
  },
}));

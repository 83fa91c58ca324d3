import { readFileSync } from "node:fs";
import { globSync } from "tinyglobby";
import { defineConfig } from "vitest/config";

const TESTS = "test/!(package)/**/*.test.ts";
const common = { testTimeout: 180_000, hookTimeout: 120_000, setupFiles: "test/support/setup.ts" };

/** The files share their modules, which are slow to load. One that mocks a module needs copies of its own. */
function quickTier() {
  const files = globSync(TESTS, { ignore: "**/*.slow.test.ts" });
  const mocks = (file) => /vi\.(mock|doMock)\(/.test(readFileSync(file, "utf8"));
  // A file whose tests are all slow has none here: see test/support/tools.ts.
  const quick = { ...common, passWithNoTests: true };
  return {
    ...quick,
    projects: [
      { test: { ...quick, name: "shared", include: files.filter((file) => !mocks(file)), isolate: false } },
      { test: { ...quick, name: "isolated", include: files.filter(mocks) } },
    ],
    maxWorkers: 2,
  };
}

const MODES = {
  test: quickTier,
  all: () => ({ include: [TESTS] }),
  // The package's tests install from the registry, so they run apart.
  package: () => ({ include: ["test/package/*.test.ts"], testTimeout: 900_000 }),
};

export default defineConfig(({ mode }) => ({
  test: { ...common, maxWorkers: 3, reporters: ["default", "./test/support/tally.ts"], ...MODES[mode]() },
}));

import { defineConfig } from "vitest/config";

const testTimeout = 120_000;

export default defineConfig({
  test: {
    projects: [
      { test: { name: "units", include: ["test/**/*.test.{js,ts}"], exclude: ["test/cli/**"], testTimeout } },
      // These run the packed and installed executable. The set-up happens once, and only if one of them runs.
      {
        test: {
          name: "installed",
          include: ["test/cli/*.test.js"],
          globalSetup: "test/cli/install-package.js",
          testTimeout,
        },
      },
    ],
  },
});

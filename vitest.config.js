import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    // By default one core is kept free, which on two is half of them.
    maxWorkers: availableParallelism(),
    // No test is timed: this limit only ends one that hangs.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    setupFiles: ["test/support/setup.js"],
    // Tests run the build as users get it, loaded by Node itself.
    server: { deps: { external: [/\/dist\//] } },
  },
});

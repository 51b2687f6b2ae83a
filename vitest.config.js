import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    // The tests of checkpoints and clusters mostly wait.
    maxWorkers: availableParallelism() + 1,
    // Files then share the loaded build, and what the compiler has made of it.
    isolate: false,
    // No test is timed: this limit only ends one that hangs.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    setupFiles: ["test/support/setup.js"],
    // Tests run the build as users get it, loaded by Node itself.
    server: { deps: { external: [/\/dist\//] } },
  },
});

import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { LENGTH_VARIABLE } from "./test/support/length.js";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    env: { [LENGTH_VARIABLE]: process.env[LENGTH_VARIABLE] ?? "quick" },
    // Set-up makes much short-lived garbage, which a larger young heap collects less often.
    execArgv: ["--min-semi-space-size=32", "--max-semi-space-size=32"],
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

// Prints the totals of a Vitest JSON report, and fails if a test did not run.
import { readFileSync } from "node:fs";

const report = JSON.parse(readFileSync(process.argv[2], "utf8"));
const { numTotalTests: total, numPassedTests: passed, numFailedTests: failed } = report;
const skipped = total - passed - failed;
console.log(`${passed} passed, ${failed} failed, ${skipped} skipped`);
if (skipped > 0) console.error("CI allows no skipped test.");
if (passed === 0 || passed < total) process.exitCode = 1;

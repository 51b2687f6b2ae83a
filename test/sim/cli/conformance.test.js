import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { checkRequirements } from "../../../dist/sim/cli/conformance.js";
import { REQUIREMENTS, requirementsMatching } from "../../../dist/sim/conformance/requirements.js";
import { REFERENCE_CHANNELS } from "../../../dist/sim/conformance/tables.js";
import { createFolder } from "../../support/command.js";
import { fullCases, fullOnly } from "../../support/length.js";
import { requirementCalled, requirementsCalled } from "../../support/requirements.js";
import { curveOf, fixedTrials, simulateHere, variantOf } from "../../support/simulation.js";

test("every data row has the channel bits of its reference channel", () => {
  const rows = REQUIREMENTS.filter(({ metric }) => metric === "throughput");
  expect([REQUIREMENTS.length, rows.length]).toEqual([205, 131]);
  const distinct = new Map(rows.map((row) => [row.name.split(/[ ,]/)[1], row]));
  for (const [channel, { scenario }] of distinct)
    expect(variantOf(scenario).summary.derived.codedBits, channel).toBe(
      REFERENCE_CHANNELS[channel][3],
    );
});

test.each([
  ["pusch", 106],
  ["8.4.1", 3],
  ["8.2.1.1.1 test 1", 1],
  ["R.1", 2],
  ["hst", 74],
  ["8.2.3.1", 72],
  ["R.2, 1x2, ETU", 2],
  ["36.104", 172],
  ["(", 0],
])("--only %s picks %i rows", (text, count) => {
  expect(requirementsMatching(text)).toHaveLength(count);
});

test.each(
  [
    ...fullCases(["R.10", 1], ["A5-2", 1]),
    ["R.12", 1],
    ["A3-1, 1x2, ETU 300 Hz, 6 RB", 2],
    ["A3-2, 1x1, HST 1150 Hz", 2],
    ["A3-2, 1x2, HST 1340 Hz", 2],
  ].flatMap(([text, count]) => requirementsCalled(text, count)),
)(
  "$name has $target of its throughput at the required SNR",
  async ({ scenario, requiredSnrDb, target }) => {
    const trials = scenario.channel.model === "HST" ? 12 : 150;
    const results = await simulateHere({
      ...scenario,
      snrDb: requiredSnrDb,
      stop: fixedTrials(trials),
    });
    expect(curveOf(results, "throughput").points[0].low).toBeGreaterThan(target);
  },
);

fullOnly(test)(
  "the command prints the margin, writes its report, and keeps it from the next run",
  async () => {
    const { linksim, read } = createFolder();
    const { code, stdout } = await linksim("conformance", "--only", "R.4", "--out", "out");
    const [row] = JSON.parse(read("out/conformance.json")).rows;
    expect(code).toBe(0);
    expect(row.marginDb).toBeGreaterThan(1);
    expect(row.marginDb).toBeLessThan(4);
    expect(stdout).toContain(row.marginDb.toFixed(2));
    expect(stdout).toContain("leaves out subframes 0 and 5");
    expect(read("out/report.html")).toContain("1 of 1 requirements met");
    expect(read("out/conformance.csv")).toContain("PDSCH R.4");
    expect((await linksim("conformance", "--only", "R.4", "--out", "out")).code).toBe(2);
  },
);

test("a text that picks nothing is refused", async () => {
  const { code, stderr } = await createFolder().linksimHere("conformance", "--only", "PRACH");
  expect([code, stderr]).toEqual([2, expect.stringContaining("matches no requirement")]);
});

test("a row that is not met fails the run", async () => {
  const { path, read } = createFolder();
  const row = requirementCalled("1a, 1x2, EPA 5 Hz, 6 RB");
  const printed = vi.spyOn(console, "log").mockReturnValue();
  onTestFinished(() => {
    printed.mockRestore();
    process.exitCode = undefined;
  });
  const stricter = { ...row, requiredSnrDb: row.requiredSnrDb - 4.5, trials: 4000 };
  await checkRequirements([stricter], { out: join(path, "out"), quiet: true, workers: 1 });
  expect(process.exitCode).toBe(1);
  expect(printed.mock.calls[0][0]).toContain("FAILED");
  expect(JSON.parse(read("out/conformance.json")).rows[0].marginDb).toBeLessThan(0);
});

import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { Probe } from "../../../dist/sim/signals/probe.js";
import { record } from "../../../dist/sim/signals/recording.js";
import { createFolder } from "../../support/command.js";
import { elementOf } from "../../support/recordings.js";
import { gridOf, variantOf } from "../../support/simulation.js";

const recordingOf = (data, antenna = 0) =>
  record(Probe.of(variantOf(data).settings, 1, 10), { antenna, trials: 2, description: "" });

function largestError(recording, subcarriers, direction, entries) {
  const errors = entries.map(([, symbol, subcarrier, ...sent]) => {
    const [real, imaginary] = elementOf(recording, subcarriers, direction, symbol, subcarrier);
    return Math.hypot(real - sent[0], imaginary - sent[1]);
  });
  return Math.max(...errors);
}

test("an uplink answer is recorded at the true edges of a wide carrier", () => {
  const data = {
    link: "pucch",
    carrier: { resourceBlocks: 50 },
    pucch: { users: [{ resource: 3, powerDb: 6, activity: 1 }] },
  };
  const recording = recordingOf(data);
  expect(recording.meta.global["core:sample_rate"]).toBe(15.36e6);
  const errors = [0, 1].map((bit) =>
    largestError(recording, 600, "uplink", gridOf(data, 1, [bit])),
  );
  expect(Math.min(...errors)).toBeLessThan(1e-4);
});

test.each([0, 1])(
  "antenna %i of a downlink is recorded with its own part of the channel",
  (antenna) => {
    const data = {
      link: "phich",
      carrier: { resourceBlocks: 6, cellId: 7 },
      antennas: { tx: 2 },
      phich: { users: 1 },
    };
    const recording = recordingOf(data, antenna);
    expect(recording.meta.annotations.map((one) => one["core:label"])).toEqual([
      "subframe 1",
      "subframe 2",
    ]);
    const errors = [0, 1].map((bit) =>
      largestError(
        recording,
        72,
        "downlink",
        gridOf(data, 2, [bit]).filter(([port]) => port === antenna),
      ),
    );
    expect(Math.min(...errors)).toBeLessThan(1e-4);
    expect(Math.max(...errors)).toBeGreaterThan(0.5);
  },
);

test("waveform writes both files of a recording, and replaces none unasked", async () => {
  const { linksimHere, read } = createFolder({ link: "pusch", pusch: { mcs: 3 } });
  const args = ["waveform", "study.json", "--out", "my signals/up.sigmf-meta"];
  expect((await linksimHere(...args, "--trials", "3")).code).toBe(0);
  const again = await linksimHere(...args);
  const noAntenna = await linksimHere(...args, "--force", "--antenna", "1");
  expect(again).toMatchObject({ code: 2, stderr: expect.stringContaining("is there already") });
  expect(noAntenna).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("no such transmit antenna"),
  });
  const data = read("my signals/up.sigmf-data", null);
  expect(data.length).toBe(3 * 7680 * 8);
  expect(JSON.parse(read("my signals/up.sigmf-meta")).global).toMatchObject({
    "core:datatype": "cf32_le",
    "core:sample_rate": 7.68e6,
    "core:sha512": createHash("sha512").update(data).digest("hex"),
  });
});

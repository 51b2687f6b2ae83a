import { describe, expect, test } from "vitest";
import { Workspace } from "../../../dist/phy/memory/workspace.js";
import { linkCalled } from "../../../dist/sim/links/definitions.js";
import { recordFrames } from "../../../dist/sim/signals/frame-recording.js";
import { createFolder } from "../../support/command.js";
import { elementOf } from "../../support/recordings.js";
import { mean, range } from "../../support/signals.js";
import { gridOf, variantOf } from "../../support/simulation.js";
import { parseBits } from "../../support/vectors.js";

const workspace = new Workspace();
const sourceOf = (data) =>
  linkCalled(data.link).frameSource(workspace, variantOf(data).settings, 1);
const recordingOf = (data, config) =>
  recordFrames(workspace, sourceOf(data), { frames: 1, antenna: 0, ...config });
const commonOf = (data, frame, subframe) =>
  linkCalled("pdsch").commonGrid(new Workspace(), variantOf(data).settings, frame, subframe)
    .entries;

const payloadIn = ({ meta }, count) =>
  [...Buffer.from(meta.annotations[count]["linksim:payload"], "hex")].flatMap((byte) =>
    parseBits(byte.toString(2).padStart(8, "0")),
  );

/** Between a port's entries and a recording's subframe. */
function largestError(recording, count, entries, { port = 0, direction = "downlink" } = {}) {
  const subcarriers = 12 * recording.meta.global["linksim:resource_blocks"];
  const own = entries.filter((entry) => entry[0] === port);
  expect(own.length).toBeGreaterThan(0);
  return Math.max(
    ...own.map(([, symbol, subcarrier, ...sent]) => {
      const [real, imaginary] = elementOf(
        recording,
        subcarriers,
        direction,
        symbol,
        subcarrier,
        count,
      );
      return Math.hypot(real - sent[0], imaginary - sent[1]);
    }),
  );
}

const cell = {
  carrier: { resourceBlocks: 15, cellId: 77, phichResource: "1/2" },
  antennas: { tx: 2 },
};
const downlink = {
  link: "pdsch",
  ...cell,
  pdsch: { mcs: 5, rnti: 70, allocation: { start: 3, count: 4 } },
};

test.each([0, 1])("antenna %i sends the common signals, the assignment and the data", (port) => {
  const recording = recordingOf(downlink, { frames: 2, antenna: port });
  expect(recording.data.length).toBe(20 * 3840 * 8);
  // Resource indication value 15 · 3 + 3 and MCS 5, with the subframe's HARQ process and new data indicator.
  const assignments = { 5: "101 0", 10: "010 1", 17: "001 0" };
  const grants = {
    link: "pdcch",
    ...cell,
    pdcch: { payloadBits: 22, blind: true, users: [{ rnti: 70, elements: 4 }] },
  };
  for (const [count, process] of Object.entries(assignments)) {
    const subframe = count % 10;
    const assignment = parseBits(`1 0 0110000 00101 ${process} 00 01`.replaceAll(" ", ""));
    const entries = [
      ...commonOf(downlink, Math.floor(count / 10), subframe),
      ...gridOf(grants, subframe, assignment),
      ...gridOf(downlink, subframe, payloadIn(recording, count)),
    ];
    expect(largestError(recording, Number(count), entries, { port })).toBeLessThan(1e-4);
  }
});

test("a received recording has the neighbour's own common signals, and noise at the SNR", () => {
  const alone = { link: "pdsch", carrier: { resourceBlocks: 6, cellId: 3 }, pdsch: { mcs: 2 } };
  const both = { ...alone, interferers: [{ cellId: 9, powerDb: -20 }] };
  const recording = recordingOf(both, { received: { snrDb: 13, seed: 1 } });
  const neighbour = commonOf({ ...alone, carrier: { resourceBlocks: 6, cellId: 9 } }, 0, 0);
  const sum = commonOf(alone, 0, 0).map(([port, symbol, subcarrier, ...own], at) => [
    ...[port, symbol, subcarrier],
    ...own.map((part, index) => part + 0.1 * neighbour[at][3 + index]),
  ]);
  const errors = sum.map(([, symbol, subcarrier, ...sent]) => {
    const [real, imaginary] = elementOf(recording, 72, "downlink", symbol, subcarrier, 0);
    return (real - sent[0]) ** 2 + (imaginary - sent[1]) ** 2;
  });
  expect(Math.abs(mean(errors) * 10 ** 1.3 - 1)).toBeLessThan(0.15);
  const quiet = recordingOf(both, { received: { snrDb: 200, seed: 1 } });
  expect(largestError(quiet, 0, sum)).toBeLessThan(1e-4);
});

test("an uplink's frames have a block in every subframe", () => {
  const uplink = { link: "pusch", carrier: { resourceBlocks: 6 }, pusch: { mcs: 3 } };
  const recording = recordingOf(uplink);
  for (const count of [0, 9]) {
    const entries = gridOf(uplink, count, payloadIn(recording, count));
    expect(largestError(recording, count, entries, { direction: "uplink" })).toBeLessThan(1e-4);
  }
});

describe("the user is left out of a subframe", () => {
  const narrow = { link: "pdsch", carrier: { resourceBlocks: 6, controlSymbols: 3 } };
  const scheduled = (source) => range(10).filter((count) => source.send(count).payload);

  test("in which its block cannot be decoded", () => {
    const source = sourceOf({ ...narrow, pdsch: { mcs: 9 } });
    expect(scheduled(source)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
    expect(source.warnings).toEqual([expect.stringMatching(/^Subframe 0 carries no data/)]);
  });

  test("that the scenario does not list", () => {
    const source = sourceOf({ ...narrow, pdsch: { mcs: 9, subframes: [5, 2] } });
    expect([scheduled(source), source.warnings]).toEqual([[2, 5], []]);
  });
});

test.each([
  [{ carrier: { resourceBlocks: 24 } }, "announces 15"],
  [{ pdsch: { mcs: 4, mapping: "spread" } }, "no mapping spread"],
  [{ carrier: { resourceBlocks: 50 }, pdsch: { mcs: 4, mapping: "lte" } }, "up to 16"],
  [{ pdsch: { modulation: "QPSK", transportBlockBits: 100 } }, "has MCS 31"],
  [{ pilots: { hopping: true } }, "do not hop"],
  [{ pilots: { balance: "puncture", boostDb: 3 } }, "no holes"],
  [{ pdsch: { mcs: 4, rnti: 65535 } }, "rnti 65535"],
])("frames with %j are warned of", (change, text) => {
  const data = { link: "pdsch", carrier: { resourceBlocks: 15 }, pdsch: { mcs: 4 }, ...change };
  expect(sourceOf(data).warnings).toEqual([expect.stringContaining(text)]);
});

test("waveform writes received frames, and does not call the MIB's keys idle", async () => {
  const { linksimHere, read } = createFolder({ ...downlink, antennas: { rx: 2 }, snrDb: 0 });
  const options = ["--frames", "2", "--received", "--snr", "-3", "--antenna", "1"];
  const outcome = await linksimHere("waveform", "study.json", "--out", "cell", ...options);
  expect(outcome).toMatchObject({ code: 0, stderr: expect.stringMatching(/^Wrote.* 20 ms/) });
  expect(JSON.parse(read("cell.sigmf-meta")).global).toMatchObject({
    "core:description": expect.stringContaining("antenna 1 receives at an SNR of -3 dB"),
    "linksim:cell_id": 77,
    "linksim:snr_db": -3,
  });
  const printed = await linksimHere("grid", "study.json", "--subframe", "5", "--common");
  expect([JSON.parse(printed.stdout).length, printed.stderr]).toEqual([124, ""]);
});

test.each([
  [downlink, "waveform --received --snr 3", "with --frames N"],
  [downlink, "waveform --frames 1 --received", "with --snr DB"],
  [downlink, "waveform --frames 1 --snr 3", "with --received"],
  [downlink, "waveform --frames 1 --received --snr 3 --antenna 1", "no such receive antenna"],
  [{ ...downlink, pilots: { balance: "puncture", boostDb: 6 } }, "waveform --frames 1", "holes"],
  [{ link: "phich", phich: {} }, "waveform --frames 1", "the links pdsch, pusch, harq"],
  [{ link: "phich", phich: {} }, "grid --common", "the links pdsch, harq"],
  [downlink, "grid", "--payload BITS, --common, or both"],
  [downlink, "grid --frame 1 --payload 0", "with --common"],
])("%j does not take %s", async (data, line, text) => {
  const [command, ...options] = line.split(" ");
  const needed = command === "grid" ? ["--subframe", "0"] : ["--out", "cell"];
  const outcome = await createFolder(data).linksimHere(
    command,
    "study.json",
    ...needed,
    ...options,
  );
  expect(outcome).toMatchObject({ code: 2, stderr: expect.stringContaining(text) });
});

// Prints a digest of some short runs. It must be the same on every Node version.
import { createHash } from "node:crypto";
import { simulateHere } from "../test/support/simulation.js";

const radio = {
  carrier: { resourceBlocks: 6 },
  antennas: { rx: 4, correlation: "medium" },
  channel: { model: "ETU", dopplerHz: 70 },
};
const data = { mcs: 10, redundancyVersions: [0, 2] };
const sampling = { plain: {}, rare: { sampling: "rare" } };
const measured = {
  ...radio,
  channel: { ...radio.channel, timingOffsetUs: -2, frequencyOffsetHz: 300 },
  receiver: { estimator: "practical" },
};
const RUNS = [
  { link: "code", code: { infoBits: 40 }, snrDb: "auto", compare: { targets: [0.1] } },
  {
    link: "pdsch",
    ...radio,
    pdsch: data,
    variants: { a: {}, b: { pilots: { balance: "scale", boostDb: 3.7 } } },
  },
  {
    link: "pusch",
    ...radio,
    antennas: { rx: 2 },
    channel: { model: "HST", dopplerHz: 1150 },
    pusch: data,
  },
  { link: "pdcch", ...radio, pdcch: {}, interferers: [{ cellId: 1, powerDb: -3.3, load: 0.5 }] },
  { link: "phich", ...radio, phich: { users: 2 }, variants: sampling },
  { link: "pucch", ...radio, pucch: { users: 4, format: "1b" }, variants: sampling },
  { link: "harq", ...radio, pdsch: data },
  { link: "cell", ...radio, cell: { localized: 2, subframes: 2, warmUpSubframes: 2 } },
  { link: "pdsch", ...measured, pdsch: data, receiver: { ...measured.receiver, combining: "irc" } },
  { link: "pusch", ...measured, pusch: data },
  { link: "pucch", ...measured, pucch: { users: 4 } },
];

for (const run of RUNS) {
  const results = await simulateHere({
    snrDb: "-17.3:2.9:3",
    stop: { errors: 20, maxTrials: 64 },
    ...run,
  });
  const text = JSON.stringify({ ...results, timing: undefined });
  console.log(run.link, createHash("sha256").update(text).digest("hex"));
}

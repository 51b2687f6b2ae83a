// What `npm test` tries once for each link, here in many more settings.
import { changeEachKey, faultsIn } from "../support/changed-keys.js";
import { HIGH_SNR_SECTIONS, risesIn } from "../support/high-snr.js";
import { KEY_BASES } from "../support/key-bases.js";

export function* everyKey() {
  for (const bases of KEY_BASES) {
    const outcomes = changeEachKey(bases, true);
    const faults = faultsIn(outcomes);
    faults.forEach((fault) => console.error(fault));
    const cells = [
      bases[0].link,
      outcomes.size,
      [...outcomes.values()].flat().length,
      faults.length,
    ];
    yield { cells: cells.map(String), met: faults.length === 0 };
  }
}

const EVA = { model: "EVA", dopplerHz: 5 };
const SETTINGS = [
  { channel: { model: "AWGN" } },
  { channel: { model: "EPA", dopplerHz: 5 }, carrier: { resourceBlocks: 25 } },
  { channel: { ...EVA, domain: "frequency" }, carrier: { resourceBlocks: 100 } },
  { channel: { model: "ETU", dopplerHz: 300 }, antennas: { rx: 2 } },
  {
    channel: { model: "ETU", dopplerHz: 70 },
    carrier: { resourceBlocks: 6, cyclicPrefix: "extended" },
  },
  { channel: { ...EVA, timingOffsetUs: -1 }, receiver: { timingToleranceUs: 2 } },
  { channel: { ...EVA, frequencyOffsetHz: 200 }, receiver: { frequencyToleranceHz: 300 } },
];
const CORRECTED = [
  { channel: { model: "HST" } },
  {
    channel: { model: "EVA", dopplerHz: 70, frequencyOffsetHz: 600 },
    receiver: { frequencyCorrection: true },
  },
];
const DOWNLINK = [
  { channel: EVA, antennas: { tx: 4, rx: 2 } },
  { channel: { model: "EVA", dopplerHz: 300 }, interferers: [{ cellId: 1, powerDb: 10, load: 0 }] },
];

export async function* highSnr() {
  for (const link of Object.keys(HIGH_SNR_SECTIONS)) {
    const all = [
      ...SETTINGS,
      ...(link === "pucch" ? [] : CORRECTED),
      ...(link.startsWith("pu") ? [] : DOWNLINK),
    ];
    let rises = 0;
    for (const settings of all) {
      for (const rise of await risesIn({ link, ...settings }, link === "cell" ? 8 : 300)) {
        console.error(`${link} ${JSON.stringify(settings)} ${rise}`);
        rises++;
      }
    }
    yield { cells: [link, `${all.length}`, `${rises}`], met: rises === 0 };
  }
}

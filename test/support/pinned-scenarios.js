// Short runs through every kind of setting, whose sums are pinned bit for bit.
const radio = {
  carrier: { resourceBlocks: 6, controlSymbols: 3, cellId: 7 },
  antennas: { rx: 2 },
  channel: { model: "ETU", dopplerHz: 300 },
};
const data = { mcs: 10, allocation: { start: 1, count: 3 }, redundancyVersions: [0, 2] };
const offsets = { timingOffsetUs: -1.5, frequencyOffsetHz: 250 };
const tolerances = { timingToleranceUs: 2, frequencyToleranceHz: 300 };

const anyCarrier = {
  offsets: { channel: offsets, receiver: tolerances },
  "offsets, ls": { channel: offsets, receiver: { estimator: "ls", ...tolerances } },
  "offsets, ideal": { channel: offsets, receiver: { estimator: "ideal" } },
  train: { channel: { model: "HST", dopplerHz: 1150 } },
  frequency: { channel: { domain: "frequency" } },
  extended: { carrier: { cyclicPrefix: "extended" }, antennas: { rx: 4, correlation: "medium" } },
};
const corrected = {
  corrected: { channel: { frequencyOffsetHz: 950 }, receiver: { frequencyCorrection: true } },
};
const downlink = {
  ...anyCarrier,
  ...corrected,
  "four ports": { antennas: { tx: 4, correlation: "high" } },
  holes: { antennas: { tx: 2 }, pilots: { balance: "puncture", boostDb: 3.01 } },
  scaled: { pilots: { balance: "scale", boostDb: 4 }, carrier: { unusedElements: "empty" } },
  neighbours: {
    pilots: { hopping: true },
    interferers: [
      { cellId: 1, powerDb: -6, load: 0.5, userPowersDb: [-3, 3] },
      { cellId: 2, powerDb: -9, load: 0.7, fill: "lowest" },
    ],
  },
};
const rare = {
  rare: { sampling: "rare" },
  "rare, ideal": { sampling: "rare", receiver: { estimator: "ideal" }, antennas: { rx: 1 } },
};
const uplinkLoop = { harq: { direction: "uplink" }, pdsch: null, pusch: data };
const overUplink = (variants) =>
  Object.fromEntries(
    Object.entries(variants).map(([name, variant]) => [
      `uplink, ${name}`,
      { ...uplinkLoop, ...variant },
    ]),
  );

// prettier-ignore
export const PINNED_SCENARIOS = {
  code: { code: { infoBits: 101 }, variants: {
    turbo: {},
    segmented: { code: { infoBits: 6200, codedBits: 9000, modulation: "16QAM" } },
    bare: { code: { crc: false, modulation: "BPSK" } },
    viterbi: { code: { type: "convolutional", codedBits: 400 } },
    "bare viterbi": { code: { type: "convolutional", crc: false } },
    uncoded: { code: { type: "none", modulation: "64QAM" } },
    "uncoded with CRC": { code: { type: "none", crc: true, modulation: "16QAM" } },
  } },
  pdsch: { ...radio, pdsch: data, variants: {
    ...downlink,
    "many holes": { pilots: { balance: "puncture", boostDb: 5 } },
    spread: { pdsch: { mapping: { method: "spread", split: "frequency", divisions: 3 }, backToBack: true } },
    wide: { carrier: { resourceBlocks: 50 }, pdsch: { mcs: 20, mapping: { method: "lte", gap: 2 } } },
  } },
  pusch: { ...radio, pusch: data, variants: { ...anyCarrier, ...corrected, backToBack: { pusch: { backToBack: true } } } },
  pdcch: { ...radio, pdcch: { users: [{ elements: 1 }, { elements: 1, powerDb: 3 }] }, variants: {
    ...downlink,
    blind: { carrier: { resourceBlocks: 25 }, pdcch: { blind: true } },
    packed: { ...downlink.neighbours, pilots: { balance: "puncture", boostDb: 5 }, pdcch: { mapping: "cell-symbol-offset", blind: true } },
    "packed, four ports": { antennas: { tx: 4 }, pdcch: { mapping: "cell-offset" } },
  } },
  phich: { ...radio, phich: { users: 3 }, variants: {
    ...downlink,
    ...rare,
    "rare, four ports": { sampling: "rare", antennas: { tx: 4 } },
    sizes: { ...downlink.neighbours, carrier: { resourceBlocks: 15 }, phich: {
      mapping: { method: "varied", cellShift: true }, association: "cce", equaliser: "mrc",
      controlSizes: [{ elements: 2, probability: 0.5 }, { elements: 8, probability: 0.5 }],
    } },
  } },
  pucch: { ...radio, pucch: { users: 4, activity: 0.7 }, variants: {
    ...anyCarrier,
    ...rare,
    edges: { carrier: { resourceBlocks: 100 }, pucch: { format: "1b", users: [{ resource: 0 }, { resource: 40, timingOffsetUs: 7 }] } },
    staggered: { pucch: { mapping: { method: "staggered", spacing: 3, coverLength: 5, cover: "pn" } } },
  } },
  harq: { ...radio, pdsch: data, variants: {
    ...downlink,
    ...overUplink(downlink),
    ideal: { harq: { feedback: "ideal" } },
    ...overUplink({ "by CCE": { phich: { mapping: "distributed", association: "cce", users: 2 } } }),
  } },
  cell: { ...radio, cell: { localized: 2, distributed: 1, warmUpSubframes: 1, subframes: 1 }, variants: downlink },
};

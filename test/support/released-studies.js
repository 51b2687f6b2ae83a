// What linksim 0.1.0 was given for its files in test/stored. Each checkpoint is of the first batch.
const radio = { carrier: { resourceBlocks: 6 }, channel: { model: "EVA", dopplerHz: 70 } };
const data = { mcs: 5, allocation: { count: 2 } };
const variants = { one: {}, two: { antennas: { rx: 2 } } };

const STUDIES = {
  code: {
    code: { infoBits: 40 },
    snrDb: [-4, -2, 0],
    variants: { turbo: {}, viterbi: { code: { type: "convolutional" } } },
  },
  pdsch: {
    ...radio,
    pdsch: data,
    snrDb: [0, 10],
    sweep: { key: "channel.dopplerHz", values: [5, 300] },
  },
  pusch: { ...radio, pusch: data, snrDb: [0, 8], variants },
  pdcch: { ...radio, pdcch: { users: [{ elements: 1 }] }, snrDb: [0, 8] },
  phich: { ...radio, phich: { users: 2 }, snrDb: [0, 10], sampling: "rare" },
  pucch: { ...radio, pucch: { users: 2 }, snrDb: [-12, -4], variants },
  harq: { ...radio, pdsch: data, snrDb: [-4, 4] },
  cell: {
    ...radio,
    cell: { localized: 1, distributed: 1, warmUpSubframes: 1, subframes: 1 },
    snrDb: [10],
  },
};

export const RELEASED_STUDIES = Object.fromEntries(
  Object.entries(STUDIES).map(([link, study]) => [
    link,
    { name: link, link, stop: { minTrials: 64, maxTrials: 64 }, ...study },
  ]),
);

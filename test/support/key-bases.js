// Small scenarios in which to change keys. They are chosen so that a key that acts shows in a few trials.
import { quickOrFull } from "./length.js";

const radio = {
  carrier: { resourceBlocks: 6, controlSymbols: 3 },
  channel: { model: "ETU", dopplerHz: 300 },
};
const wide = { carrier: { resourceBlocks: 15 } };
const data = { mcs: 4, allocation: { count: 2 } };
const scattered = { mcs: 4, allocation: { start: 2, count: 3 } };
const sized = { modulation: "QPSK", transportBlockBits: 120, allocation: { count: 2 } };
const neighbour = { cellId: 1, load: 0.5 };

const radioChanges = [
  ["receiver.earlier", { receiver: { estimator: "practical" } }],
  ["channel.", { channel: { model: "HST", speedKmh: 300, carrierGhz: 2.7 } }],
  ["channel.delay", { channel: { model: "TDL-A", delaySpreadNs: 100 } }],
  ["channel.taps", { channel: { model: "custom", taps: [{ delayNs: 0, powerDb: 0 }] } }],
];
const downlinkChanges = [
  ...radioChanges,
  ["interferers.", { interferers: [neighbour] }],
  ["pilots.", { pilots: { balance: "scale", boostDb: 3 } }],
  ["pilots.", { pilots: { balance: "puncture", boostDb: 3 } }],
];

/** For each way of filling in `section.key`. */
const within = (section, key, values, rest = {}) =>
  values.map((value) => [`${section}.${key}`, { [section]: { ...rest, [key]: value } }]);

export const DATA_TABLES = [4, 7].map((step) =>
  Array.from({ length: 15 }, (_, block) => [block, (block + step) % 15]),
);
const DATA_MAPPINGS = [
  { method: "staggered", rows: 4 },
  { method: "interleaved", spacing: 5 },
  { method: "lte" },
  { method: "switched", by: "delaySpread", threshold: 5000 },
  { method: "switched", by: "divisions" },
  { method: "table", table: DATA_TABLES[0] },
];
const places = (first) => Array.from({ length: 36 }, (_, index) => [1, first + index]);
export const CONTROL_TABLES = [[places(0)], [places(30)]];

const grantChanges = [
  ["pilots.controlHoles", { pdcch: { mapping: { method: "common" } } }],
  ...within("pdcch", "mapping", [
    { method: "cell-symbol-offset" },
    { method: "cell-symbol-offset", offsets: [{ interleaver: 1 }] },
    { method: "table", table: CONTROL_TABLES[0] },
  ]),
  ...within("pdcch", "users", [[{ elements: 1 }, { elements: 1 }]], { blind: false }),
];
const phichChanges = (rest) => [
  ...within(
    "phich",
    "mapping",
    [
      { method: "distributed" },
      { method: "random" },
      {
        method: "table",
        table: [
          [0, 1],
          [2, 3],
          [0, 2],
          [1, 3],
        ],
      },
    ],
    rest,
  ),
  ...within("phich", "users", [[{ powerDb: 0 }, { start: 5 }]]),
];
const pucchChanges = (users) => [
  ...within("pucch", "mapping", [{ method: "staggered" }], { users: "all" }),
  ...within(
    "pucch",
    "mapping",
    [
      {
        method: "table",
        table: [
          [0, 0],
          [6, 1],
          [3, 2],
          [9, 0],
          [1, 1],
          [7, 2],
          [4, 0],
        ],
      },
    ],
    { users: 4 },
  ),
  ...within("pucch", "users", [users]),
  ...within("pucch", "activity", [{ first: 1, last: 0.1 }], { users: "all" }),
  [
    "pucch.users.0.speed",
    { channel: { model: "EVA", speedKmh: 3, carrierGhz: 2 }, pucch: { users } },
  ],
];
const dataMappings = (section, rest) => [
  ...within(section, "mapping", DATA_MAPPINGS, rest).map(([start, change]) => [
    start,
    { ...wide, ...change },
  ]),
  [
    `${section}.mapping.gap`,
    { carrier: { resourceBlocks: 50 }, [section]: { ...rest, mapping: { method: "lte" } } },
  ],
];
/** The same changes to the mapping of a neighbour. `channel` is the section that it lies in there, if any. */
const ofNeighbour = (changes, section, channel, rest = {}) =>
  changes
    .filter(([start]) => start.startsWith(`${section}.mapping`))
    .map(([start, { carrier, [section]: own }]) => {
      const keys = channel ? { [channel]: { mapping: own.mapping } } : { mapping: own.mapping };
      const interferers = [{ ...neighbour, powerDb: 3, ...keys }];
      return [
        start.replace(section, channel ? `interferers.0.${channel}` : "interferers.0"),
        { ...(carrier && { carrier }), ...rest, interferers },
      ];
    });
const short = { subframes: 3, warmUpSubframes: 2 };
const groups = { ...short, localized: [{ count: 2 }], distributed: [{ count: 1 }] };
/** A loop's fading takes long to set up for four transmissions. */
const attempts = quickOrFull({ redundancyVersions: [0, 2] }, {});
const uplinkLoop = {
  harq: { direction: "uplink", returnSnrOffsetDb: 3 },
  pdsch: undefined,
  pusch: { ...data, ...attempts },
  pucch: undefined,
  pdcch: { users: [{ elements: 2, powerDb: 12 }], pcfichPowerDb: 12 },
};
const weakAnswers = { users: 3, energyPerBitDb: -3 };

/** Each is a scenario, and changes to it with the start of the keys to try there. */
// prettier-ignore
export const KEY_BASES = [
  [{ link: "code", code: { infoBits: 40 } }, [["receiver.", { code: { type: "convolutional", infoBits: 40 } }]]],
  [{ link: "pdsch", ...radio, pdsch: data }, [
    ...downlinkChanges,
    ["pdsch.", { pdsch: sized }],
    ...dataMappings("pdsch", scattered),
    ...ofNeighbour(dataMappings("pdsch"), "pdsch"),
    ["pdsch.mapping", { pdsch: { mcs: 4 } }],
  ]],
  [{ link: "pusch", ...radio, pusch: data }, [...radioChanges, ["pusch.", { pusch: sized }]]],
  [{ link: "pdcch", ...radio, pdcch: {} }, [...downlinkChanges, ...grantChanges, ...ofNeighbour(grantChanges, "pdcch"), ["carrier.phich", wide]]],
  [{ link: "phich", ...radio, phich: { users: 3 } }, [
    ...downlinkChanges,
    ...phichChanges({}),
    ...ofNeighbour(phichChanges({}), "phich"),
    ["pilots.controlHoles", { phich: { mapping: "localized" } }],
    ["phich.association", { phich: { mapping: "localized" } }],
    ["phich.users.", { ...wide, phich: { users: [{ group: 0 }] } }],
    ["phich.control", { phich: { mapping: { method: "localized" }, association: "cce", controlSizes: [
      { elements: 4, probability: 0.5 }, { elements: 8, probability: 0.5 },
    ] } }],
  ]],
  [{ link: "pucch", ...radio, pucch: quickOrFull({ users: 6 }, {}) }, [...radioChanges, ...pucchChanges([{ resource: 0 }, { resource: 1 }])]],
  [{ link: "harq", ...radio, harq: { returnSnrOffsetDb: -9 }, pdsch: { ...data, ...attempts }, pdcch: { blind: false }, pucch: { users: quickOrFull(3, 6) } }, [
    ...downlinkChanges,
    ...grantChanges,
    ...pucchChanges([{ powerDb: 0 }]),
    ...ofNeighbour(dataMappings("pdsch"), "pdsch"),
    ...ofNeighbour(grantChanges, "pdcch", "pdcch"),
    ...ofNeighbour(phichChanges({}), "phich", "phich", { ...uplinkLoop, phich: weakAnswers }),
    ["harq.direction", { pusch: data }],
    ["pdsch.", { pdsch: { ...sized, ...attempts } }],
    ...dataMappings("pdsch", { ...scattered, ...attempts }),
    ...[["pusch.", {}], ["pusch.", { pusch: sized }], ["phich.", { phich: weakAnswers }], ...phichChanges(weakAnswers)].map(
      ([start, change]) => [start, { ...uplinkLoop, ...change }],
    ),
  ]],
  [{ link: "cell", ...radio, cell: { ...short, localized: 2, distributed: 1 } }, [
    ...downlinkChanges,
    ...dataMappings("cell", { ...short, distributed: [{ count: 2, channels: 3 }] }),
    ...ofNeighbour(dataMappings("cell"), "cell"),
    ...["cell.localized.", "cell.distributed."].flatMap((start) => [
      [start, { cell: groups }],
      [`${start}0.speed`, { cell: groups, channel: { model: "EVA", speedKmh: 3, carrierGhz: 2 } }],
    ]),
  ]],
];

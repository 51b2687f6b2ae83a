// The claims of the five families, and the part of a shipped study that tests each.
//
// A claim is that `variant` does better than `baseline`, at the value `at` of the study's sweep and
// with the keys in `set` changed. It has one of three measures:
//   target  the SNR that is saved at this error rate of the study's metric
//   mean    the difference in this metric
//   exact   a figure that follows from the settings, and that is to be `lower` than the baseline's, or `equal` to a value

const emptySubBlocks = ({ mapping: { use, allocation, table } }) =>
  (use.touched - allocation.count) * table[0].length;

const UNEQUAL_NEIGHBOUR = { study: "control-interleaving", at: [-9, -9, -9, 5.6] };

const FAMILIES = {
  data: [
    {
      name: "adjacent",
      claim: "`adjacent` wastes fewer sub-blocks than `conventional`",
      study: "distributed-mapping",
      variant: "adjacent",
      baseline: "conventional",
      exact: { of: emptySubBlocks, label: "empty sub-blocks", lower: true },
    },
    {
      name: "adjacent-cell",
      claim: "`adjacent` gives a cell more throughput than `conventional`",
      study: "cell-mapping",
      variant: "adjacent",
      baseline: "conventional",
      mean: "cellThroughput",
    },
    {
      name: "spread",
      claim: "`spread` adds diversity to `adjacent`",
      study: "distributed-mapping",
      variant: "spread",
      baseline: "adjacent",
      target: 0.01,
    },
    {
      name: "staggered",
      claim: "`staggered` adds diversity to `spread` for small allocations",
      study: "small-allocation",
      variant: "staggered",
      baseline: "spread",
      target: 0.01,
    },
    {
      name: "edges-run",
      claim: "`edges` leaves one unbroken run of RBs",
      study: "distributed-mapping",
      variant: "edges",
      exact: {
        of: ({ mapping: { use } }) => use.free - use.longestFreeRun,
        label: "free RBs outside the longest run",
        equal: 0,
      },
    },
    {
      name: "edges-uneven",
      claim: "`edges` treats its outer channels better than its inner ones",
      study: "edge-channels",
      variant: "edges-outer",
      baseline: "edges-inner",
      target: 0.01,
    },
    {
      name: "slow",
      claim: "Localized users beat distributed ones at low speed",
      condition: "3 km/h",
      study: "cell-speed",
      at: 3,
      variant: "localized",
      baseline: "distributed",
      mean: "cellThroughput",
    },
    {
      name: "fast",
      claim: "Distributed users beat localized ones at high speed",
      condition: "120 km/h",
      study: "cell-speed",
      at: 120,
      variant: "distributed",
      baseline: "localized",
      mean: "cellThroughput",
    },
    {
      name: "fast-open-loop",
      claim: "Distributed users beat localized ones at high speed",
      condition: "120 km/h, localized users without an outer loop",
      study: "cell-speed",
      at: 120,
      variant: "distributed",
      baseline: "localized-open-loop",
      mean: "cellThroughput",
    },
  ],
  "downlink-ack": [
    {
      name: "distributed",
      claim: "`distributed` gains diversity over `localized` for users with several RBs",
      condition: "4 RBs",
      study: "downlink-distributed",
      at: 4,
      variant: "distributed",
      baseline: "localized",
      target: 0.01,
    },
    {
      name: "varied",
      claim: "`varied` beats `distributed` under unequal powers",
      condition: "15 dB apart",
      study: "downlink-varied",
      at: 15,
      variant: "varied",
      baseline: "distributed",
      target: 0.01,
    },
    ...[
      ["lowest", "it uses its lowest channels"],
      ["random", "it uses random channels"],
    ].map(([at, condition]) => ({
      name: `shift-${at}`,
      claim: "`cellShift` helps against a partly loaded neighbour",
      condition,
      study: "downlink-cell-shift",
      at,
      variant: "shifted",
      baseline: "unshifted",
      target: 0.01,
    })),
    {
      name: "band-power",
      claim: "`distributed` evens out the bands' power, against `localized`",
      study: "downlink-band-power",
      variant: "distributed",
      baseline: "localized",
      exact: {
        of: ({ derived }) => derived.bandPowerSpreadPercent,
        label: "spread of band power, %",
        lower: true,
      },
    },
  ],
  pilots: [
    {
      name: "boost",
      claim: "Boosting helps at low SNR",
      condition: "MCS 0, 3.01 dB",
      study: "pilot-boost",
      at: 0,
      variant: "3 dB",
      baseline: "0 dB",
      target: 0.1,
    },
    ...[
      ["16qam", 13, 6.02],
      ["64qam", 19, 6.02],
      ["64qam-3db", 19, 3.01],
    ].map(([name, at, boostDb]) => ({
      name: `puncture-${name}`,
      claim: "`puncture` beats `scale` for QAM if the receiver assumes constant power",
      condition: `${name.slice(0, 5).toUpperCase()}, ${boostDb} dB`,
      study: "pilot-balance",
      at,
      set: { "pilots.boostDb": boostDb },
      variant: "puncture",
      baseline: "scale-unknown",
      target: 0.1,
    })),
    {
      name: "second-port",
      claim: "With two ports, `second-port` loses fewer resource elements than `even`",
      condition: "2 holes",
      study: "pilot-patterns",
      at: 2,
      variant: "second-port",
      baseline: "even",
      exact: { of: ({ derived }) => derived.elementsLost, label: "elements lost", lower: true },
    },
    {
      name: "second-port-gain",
      claim: "With two ports, `second-port` needs less SNR than `even`",
      condition: "2 holes",
      study: "pilot-patterns",
      at: 2,
      variant: "second-port",
      baseline: "even",
      target: 0.1,
    },
  ],
  "uplink-ack": [
    {
      name: "staggered",
      claim: "`staggered` beats `aligned` at speed",
      condition: "k = 4, EVA 300 Hz",
      study: "uplink-staggered",
      at: 300,
      variant: "staggered",
      baseline: "aligned",
      target: 0.01,
    },
    {
      name: "spacing",
      claim: "`staggered` allows k = 2, where it beats `aligned`",
      condition: "ETU 200 Hz, `pilotRows: rank`",
      study: "uplink-spacing",
      at: 2,
      variant: "staggered",
      baseline: "aligned",
      target: 0.01,
    },
    {
      name: "spacing-apart",
      claim: "`staggered` allows k = 2, where it beats `aligned`",
      condition: "ETU 200 Hz, `pilotRows: apart`",
      study: "uplink-spacing",
      at: 2,
      variant: "staggered-apart",
      baseline: "aligned-apart",
      target: 0.01,
    },
    {
      name: "paired",
      claim: "`paired` beats `staggered` at speed",
      condition: "k = 2, EVA 300 Hz",
      study: "uplink-paired",
      at: 300,
      variant: "paired",
      baseline: "staggered",
      target: 0.01,
    },
    {
      name: "balanced",
      claim: "`balanced` beats `staggered` when low CCEs are busier",
      condition: "k = 2, EVA 400 Hz",
      study: "uplink-balanced",
      at: { first: 1, last: 0 },
      variant: "balanced",
      baseline: "staggered",
      target: 0.01,
    },
  ],
  control: [
    {
      name: "common",
      claim: "With `common`, a grant meets one grant of the neighbour on all its symbols",
      ...UNEQUAL_NEIGHBOUR,
      variant: "common",
      exact: {
        of: ({ derived }) => Number(derived.largestOverlapPercent),
        label: "largest overlap, %",
        equal: 100,
      },
    },
    ...["scatter", "gather"].map((variant) => ({
      name: variant,
      claim: "`cell-offset` averages the interference, and so beats `common`",
      condition: `\`direction: ${variant}\``,
      study: "control-offsets",
      variant,
      baseline: "common",
      target: 0.03,
    })),
    {
      name: "symbol-offset",
      claim: "`cell-symbol-offset` averages the interference, and so beats `common`",
      ...UNEQUAL_NEIGHBOUR,
      variant: "cell-symbol-offset",
      baseline: "common",
      target: 0.03,
    },
    {
      name: "offset-alone",
      claim: "`cell-offset` alone does less than `cell-symbol-offset`",
      ...UNEQUAL_NEIGHBOUR,
      variant: "cell-symbol-offset",
      baseline: "cell-offset",
      target: 0.03,
    },
  ],
};

/** Each has an `id` such as `pilots/boost`. */
export const CLAIMS = Object.entries(FAMILIES).flatMap(([family, claims]) =>
  claims.map((claim) => ({ ...claim, id: `${family}/${claim.name}` })),
);

/** Each name is a family or a claim. */
export function claimsCalled(names) {
  const isCalled = ({ id }, name) => id === name || id.startsWith(`${name}/`);
  const unknown = names.find((name) => !CLAIMS.some((claim) => isCalled(claim, name)));
  if (unknown !== undefined) {
    const known = [...Object.keys(FAMILIES), ...CLAIMS.map(({ id }) => id)];
    throw new RangeError(`no claim is called "${unknown}"; allowed: ${known.join(", ")}`);
  }
  return CLAIMS.filter((claim) => names.some((name) => isCalled(claim, name)));
}

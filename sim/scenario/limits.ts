/** A path may reach into the next OFDM symbol, but not through it. */
export const LONGEST_DELAY_US = 66;
/** A third of the subcarrier spacing: far beyond what LTE can carry. */
export const HIGHEST_DOPPLER_HZ = 5000;
export const LARGEST_PAYLOAD_BITS = 200_000;
export const LARGEST_FILE_BYTES = 1_000_000;
export const DEEPEST_NESTING = 32;
export const MOST_ALIASES = 1000;
/** In one list or section. Every key has a lower limit of its own, but that is checked after parsing. */
export const MOST_ENTRIES = 10_000;
/** A file of the largest size cannot hold more without aliases. */
export const MOST_VALUES = 500_000;
export const FARTHEST_SNR_DB = 100;
export const MOST_SNR_POINTS = 500;
export const MOST_VARIANTS = 100;
/** Of one key. */
export const MOST_SWEEP_VALUES = 50;
/** Variants times values of the sweep, or pairs of them. */
export const MOST_CASES = 1000;
/** In one file of reference points, over all metrics. */
export const MOST_REFERENCE_CURVES = 500;
export const MOST_CELL_USERS = 64;
/** Two rings of cells. */
export const MOST_INTERFERERS = 18;

/** What a variant or a sweep cannot change. */
export const SHARED_KEYS = [
  "name",
  "link",
  "seed",
  "snrDb",
  "stop",
  "sweep",
  "compare",
  "plot",
  "variants",
];

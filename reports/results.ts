// The format of results.json, described for users in `docs/results.md`.
import type { PlotSettings } from "./plot-settings.js";

export const RESULTS_FORMAT = 1;

/** The bounds of a 95% interval. */
export interface Interval {
  readonly low: number;
  readonly high: number;
}

export type StopReason = "errors" | "precision" | "maxTrials" | "interrupted";

export interface Point extends Interval {
  readonly snrDb: number;
  readonly trials: number;
  readonly errors: number;
  readonly samples: number;
  readonly value: number;
  readonly stopped: StopReason;
  /** With `sampling: rare`, `errors` is a sum of weights. Plain counting would know as much from this many. */
  readonly effectiveErrors?: number;
  /** On a worst user's curve, whose counts these are. */
  readonly user?: number;
  /** On the curve of a worst user's mean, which is the lowest: every user's. */
  readonly users?: readonly (Interval & { readonly value: number })[];
}

/** The SNR at which a curve falls through a target. */
export interface Crossing extends Interval {
  readonly target: number;
  readonly snrDb: number;
}

export type SweepValue = number | string | boolean | object;

/** In a run with a sweep, everything that belongs to a variant belongs to one value too. */
interface Swept {
  readonly sweepValue?: SweepValue;
}

export interface Curve extends Swept {
  readonly variant: string;
  readonly metric: string;
  readonly points: readonly Point[];
  readonly crossings: readonly Crossing[];
  /** On the curves that are compared: the value at which one levels off, short of a target. */
  readonly floor?: Interval & { readonly value: number };
  /** On the same: the SNR above which one surely gets worse. */
  readonly worsensAboveDb?: number;
}

/** The mean squared error of the channel estimate, where the channel has power 1. */
export interface EstimationError extends Swept {
  readonly variant: string;
  readonly points: readonly Pick<Point, "snrDb" | "trials" | "value" | "low" | "high">[];
  /** Of a `practical` receiver. On a link that forms no channel estimate, there are these and no `points`. */
  readonly measurements?: readonly Measurement[];
}

export const MEASURED_QUANTITIES = [
  "disturbance",
  "meanDelayUs",
  "delaySpreadNs",
  "frequencyShiftHz",
  "dopplerHz",
] as const;
export type MeasuredQuantity = (typeof MEASURED_QUANTITIES)[number];

/** What a `practical` receiver found a quantity to be, against what it was. Both are means over trials. */
export interface Measurement {
  readonly quantity: MeasuredQuantity;
  readonly points: readonly (Pick<Point, "snrDb" | "trials"> & {
    readonly measured: number;
    readonly truth: number;
    /** The standard deviation of one trial's error. */
    readonly deviation: number;
  })[];
}

/** How much less SNR than the baseline a variant needs for a target. */
export interface Comparison extends Interval, Swept {
  readonly variant: string;
  readonly baseline: string;
  readonly metric: string;
  readonly target: number;
  readonly gainDb: number;
}

/** A variant's value less the baseline's, where the metric that is compared is no error rate. */
export interface Difference extends Interval, Swept {
  readonly variant: string;
  readonly baseline: string;
  readonly metric: string;
  readonly snrDb: number;
  readonly difference: number;
}

export interface Metric {
  readonly name: string;
  readonly label: string;
  /**
   * The value of an error rate is errors / samples; that of a success rate is 1 less that. For a
   * mean, such as a delay, `errors` is the sum of its `samples`.
   */
  readonly kind: "errorRate" | "successRate" | "mean";
  readonly unit?: string;
  /** For the worst user's rate, the name of the same rate over all users. */
  readonly worstOf?: string;
}

export interface MappingSummary {
  /** The method in effect: for `switched`, the one that was chosen. */
  readonly method: string;
  readonly resourceBlocks: number;
  readonly split: string;
  /** For each channel, the resource block of each sub-block. */
  readonly table: readonly (readonly number[])[];
  readonly allocation: { readonly start: number; readonly count: number };
  readonly use: {
    readonly touched: number;
    readonly usedShare: number;
    readonly free: number;
    readonly longestFreeRun: number;
  };
}

/** Downlink ACK/NACK channels. */
export interface BandSummary {
  /** For each channel, the band of each repetition. */
  readonly table: readonly (readonly number[])[];
  /** By user. */
  readonly userChannels: readonly (readonly number[])[];
  /** By band. A power is that of one element, where 1 is 0 dB. */
  readonly firstSubcarriers: readonly number[];
  readonly meanPowers: readonly number[];
}

/** Uplink ACK/NACK resources, in the first slot. */
export interface CodeSummary {
  /** For each resource, [shift, cover row]. */
  readonly table: readonly (readonly number[])[];
  readonly rows: number;
  readonly resourcesPerBlock: number;
  /** By user. */
  readonly userResources: readonly number[];
  /** By sending user and by victim, relative to the sender's own code. */
  readonly leakageDb?: readonly (readonly number[])[];
}

/** What a character of `VariantSummary.grid` stands for. A digit is a pilot of that port. */
export const GRID_ROLES = {
  hole: ".",
  data: "d",
  control: "c",
  pcfich: "f",
  otherUser: "o",
  firstUser: "u",
} as const;

/** How a cell's grants meet those of one neighbour at its mean load. */
export interface OverlapSummary {
  readonly cellId: number;
  /** By own grant: the share of it that each of the neighbour's grants hits, in subframe 1. */
  readonly shares: readonly (readonly number[])[];
  /** The same for the neighbour's pilots. */
  readonly pilotShares: readonly number[];
  /** A grant's largest share with one of the neighbour's, as a mean over grants and subframes. */
  readonly largestShare: number;
}

/** Downlink grants. */
export interface ControlSummary {
  /** For each control element in subframe 1: each symbol's [OFDM symbol, index among its free elements]. */
  readonly table: readonly (readonly (readonly number[])[])[];
  /** By OFDM symbol. */
  readonly freeElements: readonly number[];
  /** By user. */
  readonly grants: readonly {
    /** In subframe 1, if the grant has room there. */
    readonly first?: number;
    readonly elements: number;
    /** The share of the band that it spans, in each subframe that it is sent in. */
    readonly bandShares: readonly number[];
  }[];
  readonly overlaps: readonly OverlapSummary[];
}

/** What follows from a variant's settings. */
export interface VariantSummary extends Swept {
  readonly name: string;
  readonly description?: string;
  readonly derived: Readonly<Record<string, number | string>>;
  readonly mapping?: MappingSummary;
  readonly bands?: BandSummary;
  readonly codes?: CodeSummary;
  readonly control?: ControlSummary;
  /** By port and OFDM symbol, a fully loaded downlink's power over that of a symbol without pilots. */
  readonly symbolPowersDb?: readonly (readonly number[])[];
  /** Subframe 1 of a downlink: for each OFDM symbol, a character for each subcarrier. */
  readonly grid?: readonly string[];
}

/** A scenario with every default filled in. Reports read the keys named here. */
export interface RecordedScenario {
  readonly name: string;
  readonly description?: string;
  readonly link: string;
  readonly seed: number;
  readonly compare: {
    readonly baseline: string;
    readonly metric: string;
    readonly targets: readonly number[];
  };
  /** A sweep of two keys has both in `key`, with a comma between them, and pairs for values. */
  readonly sweep?: { readonly key: string; readonly values: readonly SweepValue[] };
  readonly plot?: PlotSettings;
  readonly [key: string]: unknown;
}

export interface Results {
  readonly format: typeof RESULTS_FORMAT;
  readonly version: string;
  /** It goes up when a change to the link changes what its trials count. If absent, it is 1. */
  readonly numerics?: number;
  readonly complete: boolean;
  readonly scenario: RecordedScenario;
  /** If `linksim merge` has pooled several runs: their seeds, in rising order. `scenario` is the first run's. */
  readonly seeds?: readonly number[];
  readonly metrics: readonly Metric[];
  readonly variants: readonly VariantSummary[];
  readonly warnings: readonly string[];
  readonly curves: readonly Curve[];
  readonly comparisons: readonly Comparison[];
  /** If `compare.metric` is no error rate. */
  readonly differences?: readonly Difference[];
  /** For each variant whose estimator is measured. Absent if there is none. */
  readonly estimationErrors?: readonly EstimationError[];
  readonly timing: { readonly wallSeconds: number; readonly cpuSeconds: number };
}

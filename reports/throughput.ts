// What a choice among MCSs can carry at each SNR, as system-level simulators need it.
import type { ShownResults, ShownVariant } from "./presentation.js";
import type { Results, SweepValue } from "./results.js";
import { keysOf, type SweptKey } from "./sweep.js";

const ENVELOPE_STEPS_PER_DB = 10;
/** The keys that a transmitter chooses its rate by. Any other key makes another link. */
const RATE_KEYS = [
  "mcs",
  "cqi",
  "modulation",
  "codeRate",
  "transportBlockBits",
  "infoBits",
  "codedBits",
];

/** One block size and modulation. */
export interface RateChoice {
  readonly variant: string;
  readonly sweepValue?: SweepValue;
  /** If every block arrives. */
  readonly peakBitsPerSecondPerHz: number;
  /** By rising SNR. */
  readonly points: readonly { readonly snrDb: number; readonly bitsPerSecondPerHz: number }[];
}

/** The choices that differ in nothing but their rate. */
export interface RateFamily {
  readonly choices: readonly RateChoice[];
  /** Link `code` has none. */
  readonly bandwidthMhz?: number;
  readonly receiveAntennas: number;
  readonly envelope: readonly {
    readonly snrDb: number;
    readonly bitsPerSecondPerHz: number;
    readonly best: RateChoice;
    /** The SNR is above the last point of `best`, so the true throughput may be higher. */
    readonly isHeld: boolean;
  }[];
}

export interface Rates {
  /** The swept keys that tell one family from another. */
  readonly otherKeys: readonly SweptKey[];
  /** Whether the variants are among the choices, and so do not tell families apart. */
  readonly spansVariants: boolean;
  readonly families: readonly RateFamily[];
}

/** With the array gain. No fading channel of mean power 1 has more capacity (Jensen's inequality). */
export function shannonBound(snrDb: number, receiveAntennas: number): number {
  return Math.log2(1 + receiveAntennas * Math.exp((snrDb * Math.LN10) / 10));
}

const efficiencyOf = ({ derived }: ShownVariant): number => Number(derived.bitsPerSecondPerHz);

function bandwidthMhzOf(variant: ShownVariant): number | undefined {
  const { derived } = variant;
  return "rateMbps" in derived ? Number(derived.rateMbps) / efficiencyOf(variant) : undefined;
}

function choicesOf({ curves, metrics }: Results): (variant: ShownVariant) => RateChoice {
  const counted = metrics.some(({ name }) => name === "throughput") ? "throughput" : "bler";
  const idOf = (name: string, value: SweepValue | undefined): string =>
    JSON.stringify([name, value]);
  const byCase = new Map(
    curves.flatMap(({ variant, sweepValue, metric, points }) =>
      metric === counted ? [[idOf(variant, sweepValue), points] as const] : [],
    ),
  );
  return (variant) => ({
    variant: variant.name,
    sweepValue: variant.sweepValue,
    peakBitsPerSecondPerHz: efficiencyOf(variant),
    points: (byCase.get(idOf(variant.name, variant.sweepValue)) ?? []).map(({ snrDb, value }) => ({
      snrDb,
      bitsPerSecondPerHz: efficiencyOf(variant) * (counted === "bler" ? 1 - value : value),
    })),
  });
}

/** A straight line between points. A curve keeps its last value above them, and offers nothing below. */
function efficiencyAt({ points }: RateChoice, snrDb: number): number {
  const before = points.findLastIndex((point) => point.snrDb <= snrDb);
  if (before < 0) return -Infinity;
  const [from, to] = [points[before], points.at(before + 1)];
  const slope = to
    ? (to.bitsPerSecondPerHz - from.bitsPerSecondPerHz) / (to.snrDb - from.snrDb)
    : 0;
  return from.bitsPerSecondPerHz + slope * (snrDb - from.snrDb);
}

function envelopeOf(choices: readonly RateChoice[]): RateFamily["envelope"] {
  const snrsDb = choices.flatMap(({ points }) => points.map(({ snrDb }) => snrDb));
  if (snrsDb.length === 0) return [];
  const [lowestDb, highestDb] = [Math.min(...snrsDb), Math.max(...snrsDb)];
  const first = Math.floor(lowestDb * ENVELOPE_STEPS_PER_DB);
  const steps = Array.from(
    { length: Math.ceil(highestDb * ENVELOPE_STEPS_PER_DB) - first + 1 },
    (_, step) => Math.min(Math.max((first + step) / ENVELOPE_STEPS_PER_DB, lowestDb), highestDb),
  );
  return [...new Set(steps)].map((snrDb) => {
    const values = choices.map((choice) => efficiencyAt(choice, snrDb));
    const bitsPerSecondPerHz = Math.max(...values);
    const best = choices[values.indexOf(bitsPerSecondPerHz)];
    return {
      snrDb,
      bitsPerSecondPerHz,
      best,
      isHeld: best.points.every((point) => point.snrDb < snrDb),
    };
  });
}

/** The largest share by which an envelope may be too low, as a curve ended before every block arrived. */
export function shortfallOf({ families }: Rates): number {
  return families
    .flatMap(({ envelope }) => envelope.filter(({ isHeld }) => isHeld))
    .reduce(
      (most, { bitsPerSecondPerHz, best }) =>
        Math.max(most, 1 - bitsPerSecondPerHz / best.peakBitsPerSecondPerHz),
      0,
    );
}

/** Each setting below a key that is no rate, as text. */
function otherSettings(key: string, value: unknown): string[] {
  if (
    RATE_KEYS.includes(key.slice(key.lastIndexOf(".") + 1)) ||
    key === ".description" ||
    value === undefined
  )
    return [];
  if (typeof value !== "object" || value === null) return [`${key}=${JSON.stringify(value)}`];
  return Object.entries(value)
    .flatMap(([inner, item]) => otherSettings(`${key}.${inner}`, item))
    .sort();
}

/**
 * Nothing unless some curves differ in their rate alone. An interrupted run has none, as its best MCS
 * may be one that it has not reached.
 */
export function ratesOf(results: ShownResults): Rates | undefined {
  const { variants, scenario, complete } = results;
  if (
    !complete ||
    !variants.every(({ derived, origin }) => "bitsPerSecondPerHz" in derived && !origin)
  )
    return undefined;
  const otherKeys = keysOf(results).filter(
    ({ key, values }) => new Set(values.map((value) => otherSettings(key, value).join())).size > 1,
  );
  const recorded = new Map(Object.entries(scenario.variants ?? {}));
  const ownSettings = variants.map(({ name, ownName = name }) =>
    otherSettings("", recorded.get(ownName)).join(),
  );
  const spansVariants = new Set(ownSettings).size === 1;
  const groups = new Map<string, ShownVariant[]>();
  for (const variant of variants) {
    const id = JSON.stringify([
      spansVariants || variant.name,
      otherKeys.map((key) => key.placeAt(variant.sweepValue)),
    ]);
    groups.set(id, [...(groups.get(id) ?? []), variant]);
  }
  if (![...groups.values()].some((group) => new Set(group.map(efficiencyOf)).size > 1))
    return undefined;
  const choiceOf = choicesOf(results);
  const families = [...groups.values()].map((group) => {
    const choices = group.map(choiceOf);
    return {
      choices,
      bandwidthMhz: bandwidthMhzOf(group[0]),
      receiveAntennas: Number(group[0].derived.receiveAntennas),
      envelope: envelopeOf(choices),
    };
  });
  return { otherKeys, spansVariants, families };
}

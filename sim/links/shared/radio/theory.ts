// What the closed forms of all links over the air share: their names, and what they leave out.
import { leakagePower } from "../../../../channels/leakage.js";
import type { Propagation } from "../../../../channels/propagation.js";
import type { Branch } from "../../../../channels/theory/branches.js";
import { sum } from "../../../../phy/mathematics/sums.js";
import type { Numerology } from "../../../../phy/ofdm/numerology.js";
import type { RadioSettings } from "./schema.js";

/** A disturbance of less than this share of the noise moves a curve by under 0.005 dB. */
const NEGLIGIBLE = 1e-3;

/** Whether a share of the signal matters, where it is lost and also disturbs at some SNR. */
export function matters(share: number, snr: number): boolean {
  return share * (1 + snr) > NEGLIGIBLE;
}

export function isFlat({ taps }: Propagation): boolean {
  return taps.every(({ delayNs }) => delayNs === taps[0].delayNs);
}

/** The most that a gain strays from its mean over some time, in power, if it turns at up to this rate. */
export function changeWithin(seconds: number, hertz: number): number {
  return (2 * Math.PI * hertz * seconds) ** 2 / 12;
}

/** The items whose condition holds. */
export function those(conditions: Readonly<Record<string, boolean>>): string[] {
  return Object.keys(conditions).filter((item) => conditions[item]);
}

/** `snr` is the highest that an element is received with. */
export function leftOutOfRadio(
  { channel, receiver }: RadioSettings,
  propagation: Propagation,
  numerology: Numerology,
  snr: number,
): string[] {
  // The frequency domain loses the power that leaks, but is not disturbed by it.
  const leakage = leakagePower(propagation, numerology);
  return those({
    "channel estimation": receiver.estimator !== "ideal",
    "the leakage that Doppler, offsets or late paths cause": matters(
      leakage,
      channel.domain === "time" ? snr : 0,
    ),
  });
}

/** Such as "Rayleigh ×2". Branches of different powers have no such name. */
export function diversityName(branches: readonly Branch[]): string | undefined {
  const [{ scattered, direct }] = branches;
  const isAlike = (branch: Branch): boolean =>
    Math.hypot(branch.scattered - scattered, branch.direct - direct) < 1e-9 * (scattered + direct);
  if (!branches.every(isAlike)) return undefined;
  const kind = scattered === 0 ? "AWGN" : direct === 0 ? "Rayleigh" : "Rician";
  return branches.length > 1 ? `${kind} ×${branches.length}` : kind;
}

/** The name that all share, if they do. */
export function commonDiversityName(all: readonly (readonly Branch[])[]): string | undefined {
  const names = new Set(all.map(diversityName));
  return names.size === 1 ? [...names][0] : undefined;
}

/** Some of a metric's samples, which have one error rate. */
export interface Part {
  /** In proportion to their number. */
  readonly weight: number;
  readonly rateAt: (snr: number) => number;
}

export function meanRate(parts: readonly Part[]): (snr: number) => number {
  const total = sum(parts.map(({ weight }) => weight));
  return (snr) => sum(parts.map(({ weight, rateAt }) => weight * rateAt(snr))) / total;
}

export function worstRate(parts: readonly Part[]): (snr: number) => number {
  return (snr) => Math.max(...parts.map(({ rateAt }) => rateAt(snr)));
}

/** One of each kind of item, with the weight of all of that kind. Kinds without weight are left out. */
export function kindsOf<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => string,
  weightOf: (item: Item) => number,
): { item: Item; weight: number }[] {
  const kinds = new Map<string, { item: Item; weight: number }>();
  for (const item of items) {
    const key = keyOf(item);
    const kind = kinds.get(key) ?? { item, weight: 0 };
    kind.weight += weightOf(item);
    kinds.set(key, kind);
  }
  return [...kinds.values()].filter(({ weight }) => weight > 0);
}

// Where the receiver looks for each user, and what it expects there. It is all set-up work.
import { CYCLIC_SHIFTS } from "../../mapping/code-mapping.js";
import { type Complex, times } from "../../mathematics/complex.js";
import { tabulate } from "../../mathematics/lists.js";
import { mean, sum } from "../../mathematics/sums.js";
import { type CodeSpace, SHIFT_SECONDS } from "./code-space.js";
import { type Footprint, NEGLIGIBLE } from "./footprints.js";
import { type Part, PARTS } from "./pucch-layout.js";
import { ACK_NACK_SYMBOLS, type PucchFormat } from "./pucch-signal.js";

export interface WindowConfig {
  readonly users: readonly Footprint[];
  readonly format: PucchFormat;
  readonly estimator: "ideal" | "ls" | "lmmse";
  /** The earliest and latest path that `ls` allows for. */
  readonly delaySpanSeconds: readonly [number, number];
  /** The pilots' share of the energy that is used: 0 if users share pilot codes. */
  readonly pilotShare: number;
}

/** One delay of a window in one slot. */
export interface Tap {
  readonly slot: number;
  readonly bins: Readonly<Record<Part, number>>;
  readonly dataPhase: Complex;
  /** Mean powers, once pilots and data are added: the user's own, and that of the others. */
  readonly signal: number;
  readonly leakage: number;
}

export interface DelayWindow {
  readonly taps: readonly Tap[];
  /** By user: what it leaks when it sends, over the mean leakage of all. */
  readonly shares: readonly number[];
  /**
   * Another user's pilots and data add up for one ACK/NACK value, and cancel for the other. This is how far
   * that moves the leakage, in RMS and over the leakage, when all users send.
   */
  readonly swing: number;
}

function partsInUse(pilotShare: number): Part[] {
  return PARTS.filter((part) => (part === "pilot" ? pilotShare > 0 : pilotShare < 1));
}

/** By user. */
export function planWindows(space: CodeSpace, config: WindowConfig): DelayWindow[] {
  return config.users.map((own) => {
    const all = tapsOf(space, config, own);
    const least =
      config.estimator === "lmmse" ? NEGLIGIBLE * Math.max(...all.map(({ signal }) => signal)) : 0;
    const taps = all.filter(({ signal }) => signal >= least);
    return { taps, ...leakageSources(space, config, own, taps) };
  });
}

/** A user's mean power in a tap's pilots and in its data, each as weighted in their sum. */
function powersIn(bins: Tap["bins"], { powers }: Footprint, pilotShare: number): number[] {
  return [pilotShare * powers[bins.pilot], (1 - pilotShare) * powers[bins.data]];
}

function tapsOf(space: CodeSpace, config: WindowConfig, own: Footprint): Tap[] {
  const { pilotShare } = config;
  const others = config.users.filter((user) => user !== own);
  return own.codes.flatMap((codes, slot) => {
    const binAt = (part: Part, delayShifts: number): number =>
      space.bin(slot, codes, part, delayShifts);
    const isTaken = (delayShifts: number): boolean =>
      partsInUse(pilotShare)
        .map((part) => binAt(part, delayShifts))
        .some((bin) => others.some(({ home }) => home[bin]));
    return windowDelays(space, config, isTaken).map((delayShifts) => {
      const bins = { data: binAt("data", delayShifts), pilot: binAt("pilot", delayShifts) };
      return {
        slot,
        bins,
        dataPhase: codes.dataPhase,
        signal: sum(powersIn(bins, own, pilotShare).map(Math.sqrt)) ** 2,
        leakage: sum(
          others.map((other) => other.activity * sum(powersIn(bins, other, pilotShare))),
        ),
      };
    });
  });
}

/** Taps count as they do for the user's own signal. */
function leakageSources(
  space: CodeSpace,
  { users, pilotShare, format }: WindowConfig,
  own: Footprint,
  taps: readonly Tap[],
): Omit<DelayWindow, "taps"> {
  const overTaps = (valueOf: (tap: Tap) => number): number =>
    sum(taps.map((tap) => tap.signal * valueOf(tap)));
  const leaks = users.map((other) =>
    other === own ? 0 : overTaps(({ bins }) => sum(powersIn(bins, other, pilotShare))),
  );
  const squaredSwings = users.map((other) => {
    if (other === own || other.activity === 0) return 0;
    const coherences = own.codes.map((codes, slot) =>
      space.coherence(other.statistics, other.codes[slot], codes),
    );
    const swings = ACK_NACK_SYMBOLS[format].map((ackNack) =>
      overTaps(({ slot, bins }) => {
        const [pilot, data] = powersIn(bins, other, pilotShare);
        return 2 * Math.sqrt(pilot * data) * times(ackNack, coherences[slot]).real;
      }),
    );
    return mean(swings.map((swing) => swing ** 2));
  });
  const expected = overTaps(({ leakage }) => leakage);
  if (expected === 0) return { shares: users.map(() => 0), swing: 0 };
  const full = sum(leaks.filter((_, user) => users[user].activity > 0));
  return {
    shares: leaks.map((leak) => leak / expected),
    swing: Math.sqrt(sum(squaredSwings)) / full,
  };
}

/** A window reaches halfway to the next user on each side. That of `ls` also ends with the paths. */
function windowDelays(
  space: CodeSpace,
  { estimator, delaySpanSeconds }: WindowConfig,
  isTaken: (delayShifts: number) => boolean,
): number[] {
  const reach = (direction: number): number => {
    let distance = 1;
    while (distance < CYCLIC_SHIFTS && !isTaken(direction * distance)) distance++;
    return Math.floor(distance / 2);
  };
  const [earliest, latest] =
    estimator === "ls"
      ? delaySpanSeconds.map((seconds) =>
          Math.round((seconds - space.centreSeconds) / SHIFT_SECONDS),
        )
      : [-Infinity, Infinity];
  const last = Math.min(reach(1), latest);
  const first = Math.max(-reach(-1), earliest, last - CYCLIC_SHIFTS + 1);
  return tabulate(last - first + 1, (index) => first + index);
}

// `sampling: rare` on the uplink. It changes how fading and noise are drawn, and nothing in the receiver.
import { DeepFades, probe } from "../../../channels/importance/deep-fades.js";
import { gatherPairs, scatterPairs } from "../../../channels/importance/pairs.js";
import {
  addScaled,
  addProjection,
  along,
  evenly,
  Proposal,
  type Shape,
  shiftsAlong,
} from "../../../channels/importance/proposal.js";
import {
  type Complex,
  complex,
  conjugate,
  scaled,
  times,
} from "../../../phy/mathematics/complex.js";
import { tabulate } from "../../../phy/mathematics/lists.js";
import type { DelayWindow } from "../../../phy/lte/uplink/delay-windows.js";
import { type AckNackDetectorConfig, DTX } from "../../../phy/lte/uplink/detection.js";
import type { Correlations } from "../../../phy/lte/uplink/pucch-correlator.js";
import { ACK_NACK_SYMBOLS } from "../../../phy/lte/uplink/pucch-signal.js";
import { PLAIN_NOISE_SHARE } from "../shared/radio/rare-sampling.js";
import type { Uplink } from "./uplink.js";

/** Shares are relative to that of noise that cancels the ACK/NACK. */
const WRONG_SYMBOL_SHARE = 1;
/** Noise that looks like an ACK/NACK has these variances, and may weaken the true one by these distances. */
const FALSE_ALARM_DRAWS = { share: 2, variances: [2, 4.5], distances: [0, 1, 2] };
/** A tap this far below the strongest has half its weight. */
const HALF_WEIGHT = 0.1;

/** A vector holds, for each antenna and tap of the user's window, a pilot's bin and a data bin. */
const VALUES_PER_TAP = 4;

/** Draws one user's fading and noise towards that user's errors. */
export class RareUplink {
  private readonly fades: DeepFades;
  private readonly proposal: Proposal;
  private readonly indices: readonly number[];
  /** By ACK/NACK value: where the detector gathers its energy. */
  private readonly shapes: readonly Shape[];
  /** By ACK/NACK value: its symbol over that of value 0. */
  private readonly rotations: readonly Complex[];
  private readonly values: Float64Array;
  /** By ACK/NACK value: what would be received without noise. */
  private readonly signals: readonly Float64Array[];

  /** `truth` is room for the user's revealed bins. */
  constructor(
    private readonly uplink: Uplink,
    private readonly user: number,
    private readonly config: AckNackDetectorConfig,
    window: DelayWindow,
    private readonly truth: Correlations,
  ) {
    const { rows, pitch } = truth.all;
    const symbols = ACK_NACK_SYMBOLS[config.format];
    const taps = tabulate(rows, () => window.taps).flat();
    this.indices = taps.flatMap(({ bins }, tap) =>
      [bins.pilot, bins.data].map((bin) => Math.floor(tap / window.taps.length) * pitch + bin),
    );
    this.values = new Float64Array(VALUES_PER_TAP * taps.length);
    this.signals = symbols.map(() => this.values.slice());
    this.rotations = symbols.map((symbol) => times(symbol, conjugate(symbols[0])));
    this.shapes = symbols.map((symbol) => ackNackShape(taps, symbol, config.pilotShare));

    const fading = uplink.channel.fadingOf(user);
    const [{ axes }] = this.shapes;
    const responses = probe(fading, () => {
      this.reveal();
      const parts = axes.map((axis) => along(this.signals[0], axis));
      return tabulate(taps.length, (tap) => complex(parts[2 * tap], parts[2 * tap + 1]));
    });
    this.fades = new DeepFades(fading, responses);

    const { share, variances, distances } = FALSE_ALARM_DRAWS;
    const falseAlarms = symbols.flatMap((_, shape) =>
      variances.flatMap((variance) =>
        distances.map((distance) => ({
          squeeze: { shape, strength: 1 / variance - 1 },
          shift: { direction: 0, distance },
        })),
      ),
    );
    const others = symbols.length - 1;
    const shifts = [
      1,
      ...tabulate(others, () => WRONG_SYMBOL_SHARE / others),
      ...(this.isIdeal ? symbols.map(() => 1 / symbols.length) : []),
    ];
    this.proposal = new Proposal(this.values.length, PLAIN_NOISE_SHARE, this.shapes, [
      ...shiftsAlong(shifts),
      // An ideal detector gathers no energy.
      ...(this.isIdeal ? [] : evenly(share, falseAlarms)),
    ]);
  }

  /** Goes between the uplink's `draw` and its first `carry`. Returns the weight. */
  deepenFades(choice: number): number {
    return this.fades.redraw(choice);
  }

  /** Goes after `aim`, on plain noise. Returns the weight. */
  pushNoise(noise: Correlations, choice: number): number {
    gatherPairs(this.values, 0, noise.all, this.indices);
    const weight = this.proposal.redraw(this.values, choice);
    scatterPairs(this.values, 0, noise.all, this.indices);
    return weight;
  }

  get isIdeal(): boolean {
    return this.config.estimator === "ideal";
  }

  private reveal(): void {
    const { signals, rotations } = this;
    this.uplink.reveal(this.user, this.truth);
    const [first] = signals;
    gatherPairs(first, 0, this.truth.all, this.indices);
    for (let ackNack = 1; ackNack < signals.length; ackNack++) {
      const { real, imaginary } = rotations[ackNack];
      signals[ackNack].set(first);
      for (let at = 2; at < first.length; at += VALUES_PER_TAP) {
        signals[ackNack][at] = real * first[at] - imaginary * first[at + 1];
        signals[ackNack][at + 1] = real * first[at + 1] + imaginary * first[at];
      }
    }
  }

  /**
   * Aims the noise away from the symbol sent, and at each other one. An ideal detector may also
   * take silence for any symbol.
   */
  aim(ackNack: number): void {
    const { signals, shapes } = this;
    const sent = ackNack === DTX ? 0 : ackNack;
    this.reveal();
    const { directions } = this.proposal;
    const signal = signals[sent];
    for (const direction of directions) direction.fill(0);
    addScaled(directions[0], -1, signal);
    if (this.isIdeal) addScaled(directions[signals.length + sent], 1, signal);
    for (let step = 1; step < signals.length; step++) {
      const other = (sent + step) % signals.length;
      if (this.isIdeal) {
        addScaled(directions[step], 1, signals[other]);
        addScaled(directions[step], -1, signal);
        addScaled(directions[signals.length + other], 1, signals[other]);
        continue;
      }
      // The steepest direction to more energy in the other symbol than in the one sent.
      for (const axis of shapes[other].axes) addProjection(directions[step], 1, signal, axis);
      for (const axis of shapes[sent].axes) addProjection(directions[step], -1, signal, axis);
    }
    this.proposal.aim();
  }
}

/** For each tap, the two axes of pilot and data as that symbol adds them. */
function ackNackShape(taps: DelayWindow["taps"], symbol: Complex, pilotShare: number): Shape {
  const strongest = Math.max(...taps.map(({ signal }) => signal));
  const pilot = Math.sqrt(pilotShare);
  const axes = taps.flatMap(({ dataPhase }, tap) => {
    const { real, imaginary } = scaled(times(symbol, dataPhase), Math.sqrt(1 - pilotShare));
    return [
      [pilot, 0, real, imaginary],
      [0, pilot, -imaginary, real],
    ].map((values) => ({ start: VALUES_PER_TAP * tap, values: Float64Array.from(values) }));
  });
  const gainOf = (signal: number): number =>
    ((1 + HALF_WEIGHT) * signal) / (signal + HALF_WEIGHT * strongest);
  return { axes, gains: taps.flatMap(({ signal }) => [gainOf(signal), gainOf(signal)]) };
}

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
import { tabulate } from "../../../phy/mathematics/sequences.js";
import type { DelayWindow } from "../../../phy/uplink/delay-windows.js";
import { type DetectorConfig, DTX } from "../../../phy/uplink/detection.js";
import type { Cells } from "../../../phy/uplink/pucch-correlator.js";
import { ANSWER_SYMBOLS } from "../../../phy/uplink/pucch-signal.js";
import { PLAIN_NOISE_SHARE } from "../importance.js";
import type { Uplink } from "./uplink.js";

/** Shares are relative to that of noise that cancels the answer. */
const OTHER_ANSWER_SHARE = 1;
/** Noise that looks like an answer has these variances, and may weaken the true answer by these distances. */
const FALSE_ANSWER = { share: 2, variances: [2, 4.5], distances: [0, 1, 2] };
/** A tap this far below the strongest has half its weight. */
const HALF_WEIGHT = 0.1;

/** A vector holds, for each antenna and tap of the user's window, a pilot's cell and a data cell. */
const VALUES_PER_TAP = 4;

/** Draws one user's fading and noise towards that user's errors. */
export class RareUplink {
  private readonly fades: DeepFades;
  private readonly proposal: Proposal;
  private readonly indices: readonly number[];
  /** By answer: where the detector gathers its energy. */
  private readonly shapes: readonly Shape[];
  /** By answer: what it turns the first answer's data by. */
  private readonly turns: readonly Complex[];
  private readonly values: Float64Array;
  /** By answer: what would be received without noise. */
  private readonly signals: readonly Float64Array[];

  /** `truth` is room for the user's revealed cells. */
  constructor(
    private readonly uplink: Uplink,
    private readonly user: number,
    private readonly config: DetectorConfig,
    window: DelayWindow,
    private readonly truth: Cells,
  ) {
    const { rows, pitch } = truth.all;
    const symbols = ANSWER_SYMBOLS[config.format];
    const taps = tabulate(rows, () => window.taps).flat();
    this.indices = taps.flatMap(({ cells }, tap) =>
      [cells.pilot, cells.data].map((cell) => Math.floor(tap / window.taps.length) * pitch + cell),
    );
    this.values = new Float64Array(VALUES_PER_TAP * taps.length);
    this.signals = symbols.map(() => this.values.slice());
    this.turns = symbols.map((symbol) => times(symbol, conjugate(symbols[0])));
    this.shapes = symbols.map((symbol) => answerShape(taps, symbol, config.pilotShare));

    const fading = uplink.channel.fadingOf(user);
    const [{ axes }] = this.shapes;
    const responses = probe(fading, () => {
      this.reveal();
      const parts = axes.map((axis) => along(this.signals[0], axis));
      return tabulate(taps.length, (tap) => complex(parts[2 * tap], parts[2 * tap + 1]));
    });
    this.fades = new DeepFades(fading, responses);

    const { share, variances, distances } = FALSE_ANSWER;
    const falseAnswers = symbols.flatMap((_, shape) =>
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
      ...tabulate(others, () => OTHER_ANSWER_SHARE / others),
      ...(this.isIdeal ? symbols.map(() => 1 / symbols.length) : []),
    ];
    this.proposal = new Proposal(this.values.length, PLAIN_NOISE_SHARE, this.shapes, [
      ...shiftsAlong(shifts),
      // An ideal detector gathers no energy.
      ...(this.isIdeal ? [] : evenly(share, falseAnswers)),
    ]);
  }

  /** Goes between the uplink's `draw` and its first `carry`. Returns the weight. */
  deepenFades(choice: number): number {
    return this.fades.redraw(choice);
  }

  /** Goes after `aim`, on plain noise. Returns the weight. */
  pushNoise(noise: Cells, choice: number): number {
    gatherPairs(this.values, 0, noise.all, this.indices);
    const weight = this.proposal.redraw(this.values, choice);
    scatterPairs(this.values, 0, noise.all, this.indices);
    return weight;
  }

  get isIdeal(): boolean {
    return this.config.estimator === "ideal";
  }

  private reveal(): void {
    const { signals, turns } = this;
    this.uplink.reveal(this.user, this.truth);
    const [first] = signals;
    gatherPairs(first, 0, this.truth.all, this.indices);
    for (let answer = 1; answer < signals.length; answer++) {
      const { real, imaginary } = turns[answer];
      signals[answer].set(first);
      for (let at = 2; at < first.length; at += VALUES_PER_TAP) {
        signals[answer][at] = real * first[at] - imaginary * first[at + 1];
        signals[answer][at + 1] = real * first[at + 1] + imaginary * first[at];
      }
    }
  }

  /** Away from the answer, and to each other one. An ideal detector may also take silence for any answer. */
  aim(answer: number): void {
    const { signals, shapes } = this;
    const sent = answer === DTX ? 0 : answer;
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
      // The steepest way to more energy in the other answer than in the one sent.
      for (const axis of shapes[other].axes) addProjection(directions[step], 1, signal, axis);
      for (const axis of shapes[sent].axes) addProjection(directions[step], -1, signal, axis);
    }
    this.proposal.aim();
  }
}

/** For each tap, the two axes of pilot and data as that answer adds them. */
function answerShape(taps: DelayWindow["taps"], symbol: Complex, pilotShare: number): Shape {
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

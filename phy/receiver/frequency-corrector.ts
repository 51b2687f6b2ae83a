import { tabulate } from "../mathematics/lists.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Integers, Workspace } from "../memory/workspace.js";
import type { AntennaRows } from "../mimo/antenna-rows.js";
import type { Numerology } from "../ofdm/numerology.js";
import type { PilotPattern } from "../ofdm/pilots.js";
import type { TunedFilter } from "./pilot-filter.js";
import { repetitionOf } from "./pilot-repetition.js";
import { ShiftLikelihood, type ShiftLikelihoodConfig } from "./shift-likelihood.js";
import { ShiftPrior } from "./shift-prior.js";

/** An alias is not tried if it is this much less likely beforehand than another, in nats. */
const HOPELESS_LOG_ODDS = 9;

export interface CorrectorConfig extends Omit<ShiftLikelihoodConfig, "pilots"> {
  readonly pattern: PilotPattern;
  readonly elements: readonly number[];
  /** Equally likely. `statistics` are those of the channel without its shift. */
  readonly dopplerShiftsHz: readonly number[];
}

/** The corrector as set for one noise level. */
export interface CorrectorTuning {
  readonly noiseVariance: number;
  /** By port that can tell aliases apart. */
  readonly smoothers: readonly TunedFilter[];
}

/** By port, its pilots at each antenna. */
type Observations = readonly AntennaRows[];

/** Rotates each column of a matrix by the phase of its OFDM symbol. */
interface Rotation {
  readonly symbols: Integers;
  readonly factors: ComplexMatrix;
}

/**
 * Estimates a frequency shift from how far the pilots' phase rotates until they repeat. Shifts that differ by a
 * whole cycle in that time (aliases) rotate them alike, and the most probable one is taken. The channel is
 * then estimated without the shift, and gets it back. The shift's leakage between subcarriers remains.
 */
export class FrequencyCorrector {
  private readonly numerology: Numerology;
  /** For the first ports, whose pilots repeat at the same pace: the pilots from one to its repetition. */
  private readonly lags: readonly number[];
  private readonly aliasHz: number;
  private readonly prior: ShiftPrior;
  private readonly likelihoods: readonly ShiftLikelihood[];
  /** The multiples of `aliasHz` that may have to be added, and their log-probabilities. */
  private readonly aliasesHz: readonly number[];
  private readonly scores: Float64Array;
  private readonly phases: ComplexMatrix;
  private readonly ofPilots: readonly Rotation[];
  private readonly ofElements: Rotation;
  private shiftHz = 0;
  private varianceHz2 = 0;

  constructor(
    private readonly workspace: Workspace,
    config: CorrectorConfig,
  ) {
    const { numerology, pattern: pilots, elements } = config;
    const rotation = (symbols: readonly number[]): Rotation => ({
      symbols: workspace.integersFrom(symbols),
      factors: ComplexMatrix.zeros(workspace, 1, symbols.length),
    });
    this.numerology = numerology;
    const repetitions = pilots.map((own) => repetitionOf(numerology, own));
    const [first] = repetitions;
    if (!first)
      throw new RangeError("frequency correction needs pilots that repeat at an even pace");
    const others = repetitions.findIndex((one) => one?.seconds !== first.seconds);
    this.lags = repetitions
      .slice(0, others < 0 ? undefined : others)
      .map((one) => one?.pilots ?? 0);
    this.aliasHz = 1 / first.seconds;
    this.prior = new ShiftPrior(config.dopplerShiftsHz, this.aliasHz / 2);
    // Only pilot symbols between the repetitions tell aliases apart, or pilots that leak into each other.
    const tellAliases = first.symbols > 1 || config.adjacentValues !== undefined;
    this.likelihoods = pilots
      .slice(0, tellAliases ? this.lags.length : 0)
      .map((own) => new ShiftLikelihood(workspace, { ...config, pilots: own }));
    const reach = Math.ceil(this.prior.largestHz / this.aliasHz);
    this.aliasesHz = tabulate(2 * reach + 1, (index) => (index - reach) * this.aliasHz);
    this.scores = new Float64Array(this.aliasesHz.length);
    this.phases = ComplexMatrix.zeros(workspace, 1, numerology.symbols);
    this.ofPilots = pilots.map((own) =>
      rotation(own.flatMap(({ symbol, subcarriers }) => subcarriers.map(() => symbol))),
    );
    this.ofElements = rotation(elements.map((element) => numerology.symbolOf(element)));
  }

  tune(noiseVariance: number): CorrectorTuning {
    return {
      noiseVariance,
      smoothers: this.likelihoods.map(({ smoother }) => smoother.tune(noiseVariance)),
    };
  }

  /** Takes the shift out of the observations. */
  remove(observations: Observations, sequence: number, tuning: CorrectorTuning): void {
    this.measure(observations, tuning.noiseVariance);
    this.shiftHz += this.likeliestAliasHz(observations, sequence, tuning);
    this.setPhases(-this.shiftHz);
    for (let port = 0; port < observations.length; port++)
      this.rotate(observations[port].all, this.ofPilots[port]);
  }

  /** Gives it back to the estimates, which have a column for each element. */
  restore(estimates: ComplexMatrix): void {
    this.setPhases(this.shiftHz);
    this.rotate(estimates, this.ofElements);
  }

  /** Sets the shift of at most half a cycle, and the variance that the noise gives it. */
  private measure(observations: Observations, noiseVariance: number): void {
    let correlationReal = 0;
    let correlationImaginary = 0;
    let pairs = 0;
    for (let port = 0; port < this.lags.length; port++) {
      for (const { real, imaginary, columns } of observations[port].rows) {
        for (let early = 0, late = this.lags[port]; late < columns; early++, late++, pairs++) {
          correlationReal += real[late] * real[early] + imaginary[late] * imaginary[early];
          correlationImaginary += imaginary[late] * real[early] - real[late] * imaginary[early];
        }
      }
    }
    const hertzPerRadian = this.aliasHz / (2 * Math.PI);
    const noiseOverSignal =
      (noiseVariance * pairs) / Math.hypot(correlationReal, correlationImaginary);
    this.shiftHz = hertzPerRadian * Math.atan2(correlationImaginary, correlationReal);
    this.varianceHz2 = (hertzPerRadian ** 2 * noiseOverSignal * (1 + noiseOverSignal / 2)) / pairs;
  }

  private likeliestAliasHz(
    observations: Observations,
    sequence: number,
    { noiseVariance, smoothers }: CorrectorTuning,
  ): number {
    const { aliasesHz, scores, shiftHz } = this;
    let likeliest = -Infinity;
    for (let alias = 0; alias < scores.length; alias++) {
      scores[alias] = this.prior.logDensity(shiftHz + aliasesHz[alias], this.varianceHz2);
      likeliest = Math.max(likeliest, scores[alias]);
    }
    let rivals = -1;
    for (const score of scores) if (score >= likeliest - HOPELESS_LOG_ODDS) rivals++;
    if (rivals === 0) return aliasesHz[scores.indexOf(likeliest)];

    let bestHz = 0;
    let highest = -Infinity;
    for (let alias = 0; alias < scores.length; alias++) {
      let score = scores[alias];
      if (score < likeliest - HOPELESS_LOG_ODDS) continue;
      for (let port = 0; port < smoothers.length; port++) {
        for (const row of observations[port].rows)
          score +=
            this.likelihoods[port].explainedEnergy(
              row,
              shiftHz + aliasesHz[alias],
              sequence,
              smoothers[port],
            ) / noiseVariance;
      }
      if (score <= highest) continue;
      highest = score;
      bestHz = aliasesHz[alias];
    }
    return bestHz;
  }

  private setPhases(hertz: number): void {
    for (let symbol = 0; symbol < this.numerology.symbols; symbol++) {
      const radians = 2 * Math.PI * hertz * this.numerology.symbolCentreSeconds(symbol);
      this.phases.real[symbol] = Math.cos(radians);
      this.phases.imaginary[symbol] = Math.sin(radians);
    }
  }

  private rotate({ handle }: ComplexMatrix, { symbols, factors }: Rotation): void {
    const { kernels } = this.workspace;
    kernels.gather(factors.handle, this.phases.handle, symbols.byteOffset);
    kernels.multiplyElements(handle, handle, factors.handle);
  }
}

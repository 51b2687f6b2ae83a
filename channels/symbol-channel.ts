import { complex } from "../phy/mathematics/complex.js";
import { ComplexMatrix } from "../phy/memory/complex-matrix.js";
import type { Workspace } from "../phy/memory/workspace.js";
import { type ChannelEstimate, MaximumRatioDetector } from "../phy/mimo/detectors.js";
import type { CombinedSymbols } from "../phy/modulation/combined-symbols.js";
import type { Seed } from "../phy/random/random-stream.js";
import { WhiteNoise } from "./noise.js";

/** Symbols straight through white noise, without a carrier. */
export class SymbolChannel {
  private readonly whiteNoise: WhiteNoise;
  private readonly detector: MaximumRatioDetector;
  private readonly noise: ComplexMatrix;
  private readonly received: ComplexMatrix;
  private readonly known: ChannelEstimate;

  constructor(
    private readonly workspace: Workspace,
    seed: Seed,
    symbols: number,
  ) {
    this.whiteNoise = new WhiteNoise(workspace, seed);
    this.detector = new MaximumRatioDetector(workspace, symbols);
    this.noise = ComplexMatrix.zeros(workspace, 1, symbols);
    this.received = ComplexMatrix.zeros(workspace, 1, symbols);
    this.known = {
      gains: ComplexMatrix.from(workspace, 1, symbols, () => complex(1)),
      weights: workspace.floats(symbols),
    };
  }

  /** Draws a trial's noise, once for all SNRs. */
  draw(trial: number): void {
    this.whiteNoise.draw(trial, 0, 0, this.noise);
  }

  /** The result is valid until the next call. */
  pass(sent: ComplexMatrix, noiseVariance: number): CombinedSymbols {
    const { received, known, detector } = this;
    this.workspace.kernels.addScaled(
      received.handle,
      sent.handle,
      this.noise.handle,
      Math.sqrt(noiseVariance),
    );
    known.weights.fill(1 / noiseVariance);
    detector.detect(received, known);
    return detector.symbols;
  }
}

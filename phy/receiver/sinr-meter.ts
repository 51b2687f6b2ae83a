import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Floats, Workspace } from "../memory/workspace.js";
import { createDetector, type Detector } from "../mimo/detectors.js";
import { joinLayouts } from "../mimo/transmit-diversity.js";
import type { CombinedSymbols } from "../modulation/combined-symbols.js";
import type { Interference } from "./element-weights.js";
import type { ReceiverShape } from "./receiver.js";

export interface SinrMeterConfig extends ReceiverShape {
  readonly interference?: Interference;
}

/**
 * The SINR of each symbol of the first layout, after detection with the true channel, against the
 * noise and the mean interference. It is what a system-level simulator works out, and so leaves out
 * the estimation error and the leakage between subcarriers and symbols.
 */
export class SinrMeter {
  private readonly detector: Detector;
  private readonly silence: ComplexMatrix;
  private readonly weights: Floats;
  private readonly powers: readonly number[];
  private readonly interference: number;
  private readonly symbols: CombinedSymbols;

  constructor(workspace: Workspace, config: SinrMeterConfig) {
    const { numerology, ports, antennas, layouts, interference, dataPowers } = config;
    const layout = joinLayouts(layouts);
    const [{ elements }] = layouts;
    this.detector = createDetector(workspace, { ports, antennas, layout });
    this.silence = ComplexMatrix.zeros(workspace, antennas, layout.elements.length);
    this.weights = workspace.floats(layout.elements.length);
    this.powers = elements.map((element) => dataPowers?.[numerology.symbolOf(element)] ?? 1);
    this.interference = interference?.onData[0] ?? 0;
    const { matched, gains } = this.detector.symbols;
    this.symbols = {
      matched: matched.view(0, 1, elements.length),
      gains: gains.subarray(0, elements.length),
    };
  }

  /** The SINRs are the result's `gains`, which are valid until the next call. */
  measure(trueGains: ComplexMatrix, noiseVariance: number): CombinedSymbols {
    const { weights, powers } = this;
    const weight = 1 / (noiseVariance + this.interference);
    for (let place = 0; place < powers.length; place++) weights[place] = weight * powers[place];
    this.detector.detect(this.silence, { gains: trueGains, weights });
    return this.symbols;
  }
}

// One antenna's subframe, in frequency and in time, with a view of each OFDM symbol.
import type { Carrier } from "./carrier.js";
import { ComplexMatrix } from "./memory/complex-matrix.js";
import type { Workspace } from "./memory/workspace.js";

export class Grid {
  /** Symbols × subcarriers, indexed by `Carrier.element`. */
  readonly elements: ComplexMatrix;
  readonly symbols: readonly ComplexMatrix[];

  constructor(workspace: Workspace, carrier: Carrier) {
    this.elements = ComplexMatrix.zeros(workspace, carrier.symbols, carrier.subcarriers);
    this.symbols = this.elements.rowViews();
  }
}

export class Waveform {
  /** One row, at the carrier's sample rate. */
  readonly samples: ComplexMatrix;
  /** Each symbol without its prefix: what the receiver's FFT takes. */
  readonly windows: readonly ComplexMatrix[];

  constructor(workspace: Workspace, carrier: Carrier) {
    this.samples = ComplexMatrix.zeros(workspace, 1, carrier.subframeSamples);
    this.windows = carrier.windowStarts.map((start) =>
      this.samples.view(start, 1, carrier.fftSize),
    );
  }
}

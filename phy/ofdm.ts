import type { Carrier } from "./carrier.js";
import { Fft } from "./fft.js";
import { phasor } from "./mathematics/complex.js";
import { ComplexMatrix } from "./memory/complex-matrix.js";
import type { Workspace } from "./memory/workspace.js";
import type { Grid, Waveform } from "./subframe.js";

/**
 * Downlink OFDM (TS 36.211 6.12), and the uplink's SC-FDMA signal (5.6), which lies half a
 * subcarrier higher. Both ways are unitary, so an element's power and the noise on it do not
 * depend on the FFT size.
 */
export class Ofdm {
  private readonly scale: number;
  /** The address of a `Plan` of `kernels/ofdm.ts`. */
  private readonly plan: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly carrier: Carrier,
  ) {
    const { fftSize, subcarriers, gapBins, direction } = carrier;
    const row = (): number => ComplexMatrix.zeros(workspace, 1, fftSize).handle;
    const ramp = (spacings: number): number =>
      ComplexMatrix.from(workspace, 1, fftSize, (_, sample) =>
        phasor((spacings * sample) / fftSize),
      ).handle;
    const { twiddles, scratch } = new Fft(workspace, fftSize);
    this.scale = 1 / Math.sqrt(fftSize);
    this.plan = workspace.integersFrom([
      twiddles.byteOffset,
      scratch.handle,
      fftSize - (gapBins + subcarriers) / 2,
      gapBins / 2 + (direction === "downlink" ? 1 : 0),
      row(),
      row(),
      ...(direction === "uplink" ? [ramp(0.5), ramp(-0.5), row()] : [0, 0, 0]),
    ]).byteOffset;
  }

  modulate(grid: Grid, waveform: Waveform): void {
    const { symbols, fftSize, prefixSamples, windowStarts } = this.carrier;
    const samples = waveform.samples.handle;
    // Half a subcarrier turns by half a cycle in a window.
    const sign = this.carrier.direction === "uplink" ? -1 : 1;
    for (let symbol = 0; symbol < symbols; symbol++) {
      this.synthesise(grid.symbols[symbol], waveform.windows[symbol]);
      const length = prefixSamples[symbol];
      const start = windowStarts[symbol] - length;
      this.workspace.kernels.copySamples(samples, start, samples, start + fftSize, length, sign);
    }
  }

  demodulate({ windows }: Waveform, { symbols }: Grid): void {
    const { kernels } = this.workspace;
    for (let symbol = 0; symbol < symbols.length; symbol++)
      kernels.analyseSymbol(symbols[symbol].handle, windows[symbol].handle, this.plan, this.scale);
  }

  /** One symbol's subcarriers to its samples, without a prefix. */
  synthesise(subcarriers: ComplexMatrix, window: ComplexMatrix): void {
    this.workspace.kernels.synthesiseSymbol(
      window.handle,
      subcarriers.handle,
      this.plan,
      this.scale,
    );
  }
}

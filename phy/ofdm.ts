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
  private readonly fft: Fft;
  private readonly scale: number;
  /** The first bin of each half of the grid. */
  private readonly lowerBin: number;
  private readonly upperBin: number;
  /** Its other bins stay zero. */
  private readonly sentBins: ComplexMatrix;
  private readonly receivedBins: ComplexMatrix;
  private readonly halfShift:
    | { readonly up: ComplexMatrix; readonly down: ComplexMatrix; readonly window: ComplexMatrix }
    | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly carrier: Carrier,
  ) {
    const { fftSize, subcarriers, gapBins, direction } = carrier;
    const ramp = (spacings: number): ComplexMatrix =>
      ComplexMatrix.from(workspace, 1, fftSize, (_, sample) =>
        phasor((spacings * sample) / fftSize),
      );
    this.fft = new Fft(workspace, fftSize);
    this.scale = 1 / Math.sqrt(fftSize);
    this.lowerBin = fftSize - (gapBins + subcarriers) / 2;
    this.upperBin = gapBins / 2 + (direction === "downlink" ? 1 : 0);
    this.sentBins = ComplexMatrix.zeros(workspace, 1, fftSize);
    this.receivedBins = ComplexMatrix.zeros(workspace, 1, fftSize);
    this.halfShift =
      direction === "uplink"
        ? { up: ramp(0.5), down: ramp(-0.5), window: ComplexMatrix.zeros(workspace, 1, fftSize) }
        : undefined;
  }

  modulate(grid: Grid, waveform: Waveform): void {
    const { symbols, fftSize, prefixSamples, windowStarts } = this.carrier;
    const samples = waveform.samples.handle;
    // Half a subcarrier turns by half a cycle in a window.
    const sign = this.halfShift ? -1 : 1;
    for (let symbol = 0; symbol < symbols; symbol++) {
      this.synthesise(grid.symbols[symbol], waveform.windows[symbol]);
      const length = prefixSamples[symbol];
      const start = windowStarts[symbol] - length;
      this.workspace.kernels.copySamples(samples, start, samples, start + fftSize, length, sign);
    }
  }

  demodulate(waveform: Waveform, grid: Grid): void {
    const { kernels } = this.workspace;
    const { halfShift } = this;
    const half = this.carrier.subcarriers / 2;
    const bins = this.receivedBins.handle;
    for (let symbol = 0; symbol < this.carrier.symbols; symbol++) {
      const window = waveform.windows[symbol];
      const target = grid.symbols[symbol].handle;
      if (halfShift)
        kernels.multiplyElements(halfShift.window.handle, window.handle, halfShift.down.handle);
      this.fft.forward(halfShift?.window ?? window, this.receivedBins);
      kernels.copySamples(target, 0, bins, this.lowerBin, half, this.scale);
      kernels.copySamples(target, half, bins, this.upperBin, half, this.scale);
    }
  }

  /** One symbol's subcarriers to its samples, without a prefix. */
  synthesise(subcarriers: ComplexMatrix, window: ComplexMatrix): void {
    const { kernels } = this.workspace;
    const half = this.carrier.subcarriers / 2;
    const bins = this.sentBins.handle;
    kernels.copySamples(bins, this.lowerBin, subcarriers.handle, 0, half, this.scale);
    kernels.copySamples(bins, this.upperBin, subcarriers.handle, half, half, this.scale);
    this.fft.inverse(this.sentBins, window);
    if (this.halfShift)
      kernels.multiplyElements(window.handle, window.handle, this.halfShift.up.handle);
  }
}

import type { Carrier } from "./carrier.js";
import { Fft } from "./fft.js";
import { ComplexMatrix } from "./memory/complex-matrix.js";
import type { Workspace } from "./memory/workspace.js";
import type { Grid, Waveform } from "./subframe.js";

/**
 * Downlink OFDM (TS 36.211 6.12). Both directions are unitary, so an element's power and the
 * noise on it do not depend on the FFT size.
 */
export class Ofdm {
  private readonly fft: Fft;
  private readonly scale: number;
  /** Its guard band and centre stay zero. */
  private readonly sentBins: ComplexMatrix;
  private readonly receivedBins: ComplexMatrix;

  constructor(
    private readonly workspace: Workspace,
    private readonly carrier: Carrier,
  ) {
    this.fft = new Fft(workspace, carrier.fftSize);
    this.scale = 1 / Math.sqrt(carrier.fftSize);
    this.sentBins = ComplexMatrix.zeros(workspace, 1, carrier.fftSize);
    this.receivedBins = ComplexMatrix.zeros(workspace, 1, carrier.fftSize);
  }

  modulate(grid: Grid, waveform: Waveform): void {
    const { symbols, fftSize, prefixSamples, windowStarts } = this.carrier;
    const samples = waveform.samples.handle;
    for (let symbol = 0; symbol < symbols; symbol++) {
      this.synthesise(grid.symbols[symbol], waveform.windows[symbol]);
      const length = prefixSamples[symbol];
      const start = windowStarts[symbol] - length;
      this.workspace.kernels.copySamples(samples, start, samples, start + fftSize, length, 1);
    }
  }

  demodulate(waveform: Waveform, grid: Grid): void {
    const { kernels } = this.workspace;
    const { symbols, fftSize, subcarriers } = this.carrier;
    const half = subcarriers / 2;
    const bins = this.receivedBins.handle;
    for (let symbol = 0; symbol < symbols; symbol++) {
      const target = grid.symbols[symbol].handle;
      this.fft.forward(waveform.windows[symbol], this.receivedBins);
      kernels.copySamples(target, 0, bins, fftSize - half, half, this.scale);
      kernels.copySamples(target, half, bins, 1, half, this.scale);
    }
  }

  /** One symbol's subcarriers to its samples, without a prefix. */
  synthesise(subcarriers: ComplexMatrix, window: ComplexMatrix): void {
    const { kernels } = this.workspace;
    const half = this.carrier.subcarriers / 2;
    const bins = this.sentBins.handle;
    kernels.copySamples(bins, this.carrier.fftSize - half, subcarriers.handle, 0, half, this.scale);
    kernels.copySamples(bins, 1, subcarriers.handle, half, half, this.scale);
    this.fft.inverse(this.sentBins, window);
  }
}

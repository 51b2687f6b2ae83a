import { phasor } from "../mathematics/complex.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Workspace } from "../memory/workspace.js";
import { Fft } from "./fft.js";
import type { Grid, Waveform } from "./grid.js";
import type { Numerology } from "./numerology.js";

/** For each run of subcarriers on adjacent FFT bins: its first subcarrier, its first bin and its length. */
function binRuns({ sampledFrequencies, fftSize }: Numerology): number[] {
  const runs: [subcarrier: number, bin: number, length: number][] = [];
  sampledFrequencies.forEach((frequency, subcarrier) => {
    const bin = (Math.floor(frequency) + fftSize) % fftSize;
    const last = runs.at(-1);
    if (last && last[1] + last[2] === bin) last[2]++;
    else runs.push([subcarrier, bin, 1]);
  });
  return runs.flat();
}

/**
 * The OFDM modulator and demodulator. Both are unitary, so an element's power and the noise on it do
 * not depend on the FFT size.
 */
export class Ofdm {
  private readonly scale: number;
  /** The address of a `Plan` of `kernels/ofdm.ts`. */
  private readonly plan: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly numerology: Numerology,
  ) {
    const { fftSize, isHalfShifted } = numerology;
    const row = (): number => ComplexMatrix.zeros(workspace, 1, fftSize).handle;
    const ramp = (spacings: number): number =>
      ComplexMatrix.from(workspace, 1, fftSize, (_, sample) =>
        phasor((spacings * sample) / fftSize),
      ).handle;
    const runs = workspace.integersFrom(binRuns(numerology));
    this.scale = 1 / Math.sqrt(fftSize);
    this.plan = workspace.integersFrom([
      new Fft(workspace, fftSize).plan,
      runs.byteOffset,
      runs.byteOffset + runs.byteLength,
      row(),
      row(),
      ...(isHalfShifted ? [ramp(0.5), ramp(-0.5), row()] : [0, 0, 0]),
    ]).byteOffset;
  }

  modulate(grid: Grid, waveform: Waveform): void {
    const { symbols, fftSize, prefixSamples, windowStarts } = this.numerology;
    const samples = waveform.samples.handle;
    // A shift of half a subcarrier rotates the phase by half a cycle over a window.
    const sign = this.numerology.isHalfShifted ? -1 : 1;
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

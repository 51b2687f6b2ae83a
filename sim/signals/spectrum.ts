import { Fft } from "../../phy/ofdm/fft.js";
import { tabulate } from "../../phy/mathematics/lists.js";
import { ComplexMatrix } from "../../phy/memory/complex-matrix.js";
import type { Workspace } from "../../phy/memory/workspace.js";

/**
 * Welch's estimate with Hann windows that overlap by three quarters, from the lowest frequency up.
 * White noise of power 1 gives 1 in each bin.
 */
export function powerSpectrum(
  workspace: Workspace,
  samples: ComplexMatrix,
  size: number,
): number[] {
  const fft = new Fft(workspace, size);
  const [segment, bins] = tabulate(2, () => ComplexMatrix.zeros(workspace, 1, size));
  const window = tabulate(size, (sample) => Math.sin((Math.PI * sample) / size) ** 2);
  const powers = tabulate(size, () => 0);
  let energy = 0;
  for (let start = 0; start + size <= samples.columns; start += size / 4) {
    window.forEach((weight, sample) => {
      segment.real[sample] = weight * samples.real[start + sample];
      segment.imaginary[sample] = weight * samples.imaginary[start + sample];
      energy += weight ** 2;
    });
    fft.forward(segment, bins);
    for (let bin = 0; bin < size; bin++)
      powers[(bin + size / 2) % size] += bins.real[bin] ** 2 + bins.imaginary[bin] ** 2;
  }
  return powers.map((power) => power / energy);
}

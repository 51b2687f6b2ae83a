import { fromDb } from "../phy/mathematics/decibels.js";
import { checkSize } from "../phy/mathematics/sizes.js";
import type { ComplexMatrix } from "../phy/memory/complex-matrix.js";
import type { Selection } from "../phy/memory/selection.js";
import type { Workspace } from "../phy/memory/workspace.js";
import { RandomStream, type Seed } from "../phy/random/random-stream.js";

const MOST_ANTENNAS = 16;

/** The complex noise variance on a resource element at an SNR (TS 36.101 8.1.1). */
export function noiseVarianceAt(snrDb: number): number {
  return fromDb(-snrDb);
}

/**
 * White noise of unit power, which each SNR point scales. It is drawn on the grid: the FFT is
 * unitary, so that is the same as on the waveform, and it ties the noise to the resource element.
 */
export class WhiteNoise {
  private readonly stream: RandomStream;

  constructor(workspace: Workspace, seed: Seed) {
    this.stream = new RandomStream(workspace, seed, "noise");
  }

  draw(
    trial: number,
    gridIndex: number,
    antenna: number,
    noise: ComplexMatrix,
    read?: Selection,
  ): void {
    checkSize(antenna < MOST_ANTENNAS, "the noise has no stream for so many antennas");
    this.stream.fillGaussian(noise, trial, gridIndex * MOST_ANTENNAS + antenna, read);
  }
}

// One OFDM symbol between its subcarriers and its FFT window.
import { forwardFft, inverseFft } from "./fft";
import { Matrix } from "./matrix";
import { multiplyElements } from "./products";
import { copySamples } from "./samples";

/** As `Ofdm` lays it out. */
@unmanaged
class Plan {
  twiddles: usize;
  scratch: Matrix;
  /** The first bin of each half of the grid. */
  lowerBin: usize;
  upperBin: usize;
  /** Its other bins stay zero. */
  sentBins: Matrix;
  receivedBins: Matrix;
  /** On the uplink: half a subcarrier up and down, and room for a window. */
  up: Matrix | null;
  down: Matrix;
  shifted: Matrix;
}

export function synthesiseSymbol(
  window: Matrix,
  subcarriers: Matrix,
  plan: Plan,
  scale: f32,
): void {
  const half = subcarriers.columns / 2;
  copySamples(plan.sentBins, plan.lowerBin, subcarriers, 0, half, scale);
  copySamples(plan.sentBins, plan.upperBin, subcarriers, half, half, scale);
  inverseFft(window, plan.sentBins, plan.twiddles, plan.scratch);
  const up = plan.up;
  if (up) multiplyElements(window, window, up);
}

export function analyseSymbol(subcarriers: Matrix, window: Matrix, plan: Plan, scale: f32): void {
  const half = subcarriers.columns / 2;
  if (plan.up) multiplyElements(plan.shifted, window, plan.down);
  forwardFft(plan.receivedBins, plan.up ? plan.shifted : window, plan.twiddles, plan.scratch);
  copySamples(subcarriers, 0, plan.receivedBins, plan.lowerBin, half, scale);
  copySamples(subcarriers, half, plan.receivedBins, plan.upperBin, half, scale);
}

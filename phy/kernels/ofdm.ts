// One OFDM symbol between its subcarriers and its FFT window.
import { FftPlan, forwardFft, inverseFft } from "./fft";
import { Matrix } from "./matrix";
import { multiplyElements } from "./products";
import { copySamples } from "./samples";

const RUN_BYTES: usize = 12;

/** As `Ofdm` lays it out. */
@unmanaged
class Plan {
  fft: FftPlan;
  /** For each run of subcarriers on adjacent bins: its first subcarrier, its first bin and its length. */
  runs: usize;
  runsEnd: usize;
  /** Its other bins stay zero. */
  sentBins: Matrix;
  receivedBins: Matrix;
  /** For half-shifted subcarriers: half a subcarrier up and down, and room for a window. */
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
  for (let run = plan.runs; run < plan.runsEnd; run += RUN_BYTES)
    copySamples(
      plan.sentBins,
      load<u32>(run, 4),
      subcarriers,
      load<u32>(run),
      load<u32>(run, 8),
      scale,
    );
  inverseFft(window, plan.sentBins, plan.fft);
  const up = plan.up;
  if (up) multiplyElements(window, window, up);
}

export function analyseSymbol(subcarriers: Matrix, window: Matrix, plan: Plan, scale: f32): void {
  if (plan.up) multiplyElements(plan.shifted, window, plan.down);
  forwardFft(plan.receivedBins, plan.up ? plan.shifted : window, plan.fft);
  for (let run = plan.runs; run < plan.runsEnd; run += RUN_BYTES)
    copySamples(
      subcarriers,
      load<u32>(run),
      plan.receivedBins,
      load<u32>(run, 4),
      load<u32>(run, 8),
      scale,
    );
}

import { type Carrier, SUBFRAME_SECONDS } from "../carrier.js";
import type { PilotSymbol } from "../downlink/cell-pilots.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Integers, Workspace } from "../memory/workspace.js";

const SLOT_SECONDS = SUBFRAME_SECONDS / 2;
/** A shift of this much turns the pilots by half a cycle in a slot. */
export const CORRECTABLE_HZ = 1 / (2 * SLOT_SECONDS);

/** Turns each column of a matrix by the phase of its OFDM symbol. */
interface Rotation {
  readonly symbols: Integers;
  readonly factors: ComplexMatrix;
}

/**
 * Estimates a frequency shift from how far the pilots turn between the slots. The channel is then
 * estimated without the shift, and gets it back. The shift's leakage between subcarriers remains.
 */
export class FrequencyCorrector {
  private readonly phases: ComplexMatrix;
  private readonly ofPilots: readonly Rotation[];
  private readonly ofElements: Rotation;
  private radiansPerSecond = 0;

  /** `pilots` are by port. */
  constructor(
    private readonly workspace: Workspace,
    private readonly carrier: Carrier,
    pilots: readonly (readonly PilotSymbol[])[],
    elements: readonly number[],
  ) {
    const rotation = (symbols: readonly number[]): Rotation => ({
      symbols: workspace.integersFrom(symbols),
      factors: ComplexMatrix.zeros(workspace, 1, symbols.length),
    });
    this.phases = ComplexMatrix.zeros(workspace, 1, carrier.symbols);
    this.ofPilots = pilots.map((own) =>
      rotation(own.flatMap(({ symbol, subcarriers }) => subcarriers.map(() => symbol))),
    );
    this.ofElements = rotation(elements.map((element) => carrier.symbolOf(element)));
  }

  /** Takes the shift out of each port's antennas × pilots. */
  remove(observations: readonly { readonly all: ComplexMatrix }[]): void {
    let turnReal = 0;
    let turnImaginary = 0;
    // Only ports 0 and 1 use the same subcarriers in both slots.
    for (let port = 0; port < Math.min(observations.length, 2); port++) {
      const { real, imaginary, rows, columns, pitch } = observations[port].all;
      for (let start = 0; start < rows * pitch; start += pitch) {
        for (
          let early = start, late = start + columns / 2;
          late < start + columns;
          early++, late++
        ) {
          turnReal += real[late] * real[early] + imaginary[late] * imaginary[early];
          turnImaginary += imaginary[late] * real[early] - real[late] * imaginary[early];
        }
      }
    }
    this.radiansPerSecond = Math.atan2(turnImaginary, turnReal) / SLOT_SECONDS;
    this.setPhases(-this.radiansPerSecond);
    for (let port = 0; port < observations.length; port++)
      this.rotate(observations[port].all, this.ofPilots[port]);
  }

  /** Gives it back to the estimates, which have a column for each element. */
  restore(estimates: ComplexMatrix): void {
    this.setPhases(this.radiansPerSecond);
    this.rotate(estimates, this.ofElements);
  }

  private setPhases(radiansPerSecond: number): void {
    for (let symbol = 0; symbol < this.carrier.symbols; symbol++) {
      const radians = radiansPerSecond * this.carrier.symbolCentreSeconds(symbol);
      this.phases.real[symbol] = Math.cos(radians);
      this.phases.imaginary[symbol] = Math.sin(radians);
    }
  }

  private rotate({ handle }: ComplexMatrix, { symbols, factors }: Rotation): void {
    const { kernels } = this.workspace;
    kernels.gather(factors.handle, this.phases.handle, symbols.byteOffset);
    kernels.multiplyElements(handle, handle, factors.handle);
  }
}

import { type Carrier, SUBFRAMES_PER_FRAME } from "../carrier.js";
import { conjugate } from "../mathematics/complex.js";
import { tabulate } from "../mathematics/sequences.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Integers, Workspace } from "../memory/workspace.js";
import type { Grid } from "../subframe.js";
import { pilotElements, pilotValues } from "./cell-pilots.js";

/** One port's cell-specific pilots, to put on a grid and to take off it. */
export class PilotSignal {
  readonly count: number;
  private readonly elements: Integers;
  /** By subframe. */
  private readonly values: readonly ComplexMatrix[];
  private readonly conjugates: readonly ComplexMatrix[];

  constructor(
    private readonly workspace: Workspace,
    carrier: Carrier,
    port: number,
  ) {
    const values = tabulate(SUBFRAMES_PER_FRAME, (subframe) =>
      pilotValues(carrier, port, subframe),
    );
    this.elements = workspace.integersFrom(pilotElements(carrier, port));
    this.count = this.elements.length;
    this.values = values.map((row) =>
      ComplexMatrix.from(workspace, 1, this.count, (_, pilot) => row[pilot]),
    );
    this.conjugates = values.map((row) =>
      ComplexMatrix.from(workspace, 1, this.count, (_, pilot) => conjugate(row[pilot])),
    );
  }

  place(subframe: number, grid: Grid): void {
    this.workspace.kernels.scatter(
      grid.elements.handle,
      this.values[subframe].handle,
      this.elements.byteOffset,
    );
  }

  /** Fills a row with the received pilots, each divided by its sent value. */
  observe(subframe: number, grid: Grid, observations: ComplexMatrix): void {
    const { kernels } = this.workspace;
    kernels.gather(observations.handle, grid.elements.handle, this.elements.byteOffset);
    kernels.multiplyElements(
      observations.handle,
      observations.handle,
      this.conjugates[subframe].handle,
    );
  }
}

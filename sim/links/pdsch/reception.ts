import { ComplexMatrix } from "../../../phy/memory/complex-matrix.js";
import type { Workspace } from "../../../phy/memory/workspace.js";
import type { Grid } from "../../../phy/subframe.js";
import type { SharedTables } from "./shared-tables.js";

/** Antennas × values, with a view of each antenna's row. */
export class AntennaRows {
  readonly all: ComplexMatrix;
  readonly rows: readonly ComplexMatrix[];

  constructor(workspace: Workspace, antennas: number, values: number) {
    this.all = ComplexMatrix.zeros(workspace, antennas, values);
    this.rows = this.all.rowViews();
  }
}

/** The parts of a received subframe that one user needs. */
export class Reception {
  readonly data: AntennaRows;
  /** Each divided by its sent value. */
  readonly pilots: AntennaRows;

  constructor(
    private readonly workspace: Workspace,
    private readonly tables: SharedTables,
    antennas: number,
  ) {
    this.data = new AntennaRows(workspace, antennas, tables.elements.length);
    this.pilots = new AntennaRows(workspace, antennas, tables.pilots.count);
  }

  take(subframe: number, antenna: number, grid: Grid): void {
    const { elements, pilots } = this.tables;
    this.workspace.kernels.gather(
      this.data.rows[antenna].handle,
      grid.elements.handle,
      elements.byteOffset,
    );
    pilots.observe(subframe, grid, this.pilots.rows[antenna]);
  }

  /** Becomes signal + amplitude · noise. Taking is linear, so this is the noisy grid's reception. */
  mix(signal: Reception, noise: Reception, amplitude: number): void {
    const { kernels } = this.workspace;
    kernels.addScaled(
      this.data.all.handle,
      signal.data.all.handle,
      noise.data.all.handle,
      amplitude,
    );
    kernels.addScaled(
      this.pilots.all.handle,
      signal.pilots.all.handle,
      noise.pilots.all.handle,
      amplitude,
    );
  }
}

import { ComplexMatrix } from "../../../phy/memory/complex-matrix.js";
import type { Integers, Workspace } from "../../../phy/memory/workspace.js";
import type { Grid } from "../../../phy/subframe.js";

/** A matrix with a view of each row. A row is a receive antenna, or a link from a port to one. */
export class AntennaRows {
  readonly all: ComplexMatrix;
  readonly rows: readonly ComplexMatrix[];

  constructor(workspace: Workspace, rows: number, values: number) {
    this.all = ComplexMatrix.zeros(workspace, rows, values);
    this.rows = this.all.rowViews();
  }
}

/** Where one subframe has a physical channel and the pilots. All have equally many of each. */
export interface Places {
  readonly elements: Integers;
  readonly pilots: {
    /** Their elements. */
    readonly byPort: readonly Integers[];
    observe(subframe: number, port: number, grid: Grid, observations: ComplexMatrix): void;
  };
}

/** The parts of a received subframe that one physical channel needs. */
export class Reception {
  readonly data: AntennaRows;
  /** By port, each divided by its sent value. */
  readonly pilots: readonly AntennaRows[];
  /** The data, and then the pilots. */
  readonly parts: readonly ComplexMatrix[];

  constructor(
    private readonly workspace: Workspace,
    { elements, pilots }: Places,
    antennas: number,
  ) {
    this.data = new AntennaRows(workspace, antennas, elements.length);
    this.pilots = pilots.byPort.map(({ length }) => new AntennaRows(workspace, antennas, length));
    this.parts = [this.data, ...this.pilots].map(({ all }) => all);
  }

  take(places: Places, subframe: number, antenna: number, grid: Grid): void {
    this.workspace.kernels.gather(
      this.data.rows[antenna].handle,
      grid.elements.handle,
      places.elements.byteOffset,
    );
    for (let port = 0; port < this.pilots.length; port++)
      places.pilots.observe(subframe, port, grid, this.pilots[port].rows[antenna]);
  }

  /** Becomes signal + amplitude · noise. Taking is linear, so this is the noisy grid's reception. */
  mix(signal: Reception, noise: Reception, amplitude: number): void {
    for (let part = 0; part < this.parts.length; part++) {
      this.workspace.kernels.addScaled(
        this.parts[part].handle,
        signal.parts[part].handle,
        noise.parts[part].handle,
        amplitude,
      );
    }
  }
}

import type { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Integers, Workspace } from "../memory/workspace.js";
import { AntennaRows } from "../mimo/antenna-rows.js";
import type { Grid } from "../ofdm/grid.js";
import type { Pilots } from "../ofdm/pilots.js";

/** The places in a grid that a receiver reads: its data elements and its pilots. */
export interface Places {
  /** The elements that carry its symbols. */
  readonly elements: Integers;
  readonly pilots: Pilots;
}

/** What each antenna has received at those places. */
export class Reception {
  /** Which sequence the pilots were sent with. */
  sequence = 0;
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
    this.pilots = pilots.ports.map(
      ({ elements: { length } }) => new AntennaRows(workspace, antennas, length),
    );
    this.parts = [this.data, ...this.pilots].map(({ all }) => all);
  }

  take(places: Places, sequence: number, antenna: number, grid: Grid): void {
    this.sequence = sequence;
    this.workspace.kernels.gather(
      this.data.rows[antenna].handle,
      grid.elements.handle,
      places.elements.byteOffset,
    );
    for (let port = 0; port < this.pilots.length; port++)
      places.pilots.observe(sequence, port, grid, this.pilots[port].rows[antenna]);
  }

  /** Becomes signal + amplitude · noise. Extracting elements is linear, so signal and noise are extracted once and summed for each SNR. */
  mix(signal: Reception, noise: Reception, amplitude: number): void {
    this.sequence = signal.sequence;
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

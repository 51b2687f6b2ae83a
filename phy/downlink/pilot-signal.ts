import { type Carrier, SUBFRAMES_PER_FRAME } from "../carrier.js";
import { type Complex, complex, conjugate, scaled } from "../mathematics/complex.js";
import { tabulate } from "../mathematics/sequences.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Integers, Workspace } from "../memory/workspace.js";
import type { Grid, PortGrids } from "../subframe.js";
import { pilotElements, pilotValues } from "./cell-pilots.js";

interface PortPilots {
  readonly elements: Integers;
  /** By subframe. */
  readonly values: readonly ComplexMatrix[];
  readonly reciprocals: readonly ComplexMatrix[];
  readonly silence: ComplexMatrix;
}

/** A cell's pilots, to put on its grids and to take off a received one. */
export class PilotSignal {
  /** The pilots' elements. */
  readonly byPort: readonly Integers[];
  private readonly ports: readonly PortPilots[];

  constructor(
    private readonly workspace: Workspace,
    carrier: Carrier,
  ) {
    const amplitude = Math.sqrt(carrier.pilots.power);
    this.ports = tabulate(carrier.ports, (port) => {
      const elements = workspace.integersFrom(pilotElements(carrier, port));
      const values = tabulate(SUBFRAMES_PER_FRAME, (subframe) =>
        pilotValues(carrier, port, subframe),
      );
      const rowOf = (valueAt: (pilot: number) => Complex): ComplexMatrix =>
        ComplexMatrix.from(workspace, 1, elements.length, (_, pilot) => valueAt(pilot));
      return {
        elements,
        values: values.map((row) => rowOf((pilot) => scaled(row[pilot], amplitude))),
        reciprocals: values.map((row) =>
          rowOf((pilot) => scaled(conjugate(row[pilot]), 1 / amplitude)),
        ),
        silence: rowOf(() => complex(0)),
      };
    });
    this.byPort = this.ports.map(({ elements }) => elements);
  }

  /** Each port is silent where another has a pilot. */
  place(subframe: number, grids: PortGrids): void {
    const { kernels } = this.workspace;
    for (let owner = 0; owner < this.ports.length; owner++) {
      const { elements, values, silence } = this.ports[owner];
      for (let port = 0; port < this.ports.length; port++) {
        const row = port === owner ? values[subframe] : silence;
        kernels.scatter(grids.ports[port].elements.handle, row.handle, elements.byteOffset);
      }
    }
  }

  /** Fills a row with a port's received pilots, each divided by its sent value. */
  observe(subframe: number, port: number, grid: Grid, observations: ComplexMatrix): void {
    const { kernels } = this.workspace;
    const { elements, reciprocals } = this.ports[port];
    kernels.gather(observations.handle, grid.elements.handle, elements.byteOffset);
    kernels.multiplyElements(
      observations.handle,
      observations.handle,
      reciprocals[subframe].handle,
    );
  }
}

// One antenna's subframe, in frequency and in time, with a view of each OFDM symbol.
import type { Carrier } from "./carrier.js";
import { tabulate } from "./mathematics/sequences.js";
import { ComplexMatrix } from "./memory/complex-matrix.js";
import type { Workspace } from "./memory/workspace.js";

export class Grid {
  /** Symbols × subcarriers, indexed by `Carrier.element`. */
  readonly elements: ComplexMatrix;
  readonly symbols: readonly ComplexMatrix[];

  constructor(
    workspace: Workspace,
    carrier: Carrier,
    elements = ComplexMatrix.zeros(workspace, carrier.symbols, carrier.subcarriers),
  ) {
    this.elements = elements;
    this.symbols = elements.rowViews();
  }
}

/** The grids of a cell's antenna ports, one after the other in one matrix. */
export class PortGrids {
  readonly all: ComplexMatrix;
  readonly ports: readonly Grid[];

  constructor(workspace: Workspace, carrier: Carrier) {
    const { ports, symbols, subcarriers } = carrier;
    this.all = ComplexMatrix.zeros(workspace, ports * symbols, subcarriers);
    this.ports = tabulate(ports, (port) => {
      const start = portElement(carrier, port, 0);
      return new Grid(workspace, carrier, this.all.view(start, symbols, subcarriers));
    });
  }
}

/** An element's index in `PortGrids.all`. */
export function portElement(carrier: Carrier, port: number, element: number): number {
  return port * carrier.symbols * carrier.subcarriers + element;
}

export class Waveform {
  /** One row, at the carrier's sample rate. */
  readonly samples: ComplexMatrix;
  /** Each symbol without its prefix: what the receiver's FFT takes. */
  readonly windows: readonly ComplexMatrix[];

  constructor(workspace: Workspace, carrier: Carrier) {
    this.samples = ComplexMatrix.zeros(workspace, 1, carrier.subframeSamples);
    this.windows = carrier.windowStarts.map((start) =>
      this.samples.view(start, 1, carrier.fftSize),
    );
  }
}

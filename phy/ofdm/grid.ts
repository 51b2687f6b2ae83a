// One antenna's signal, in frequency and in time, with a view of each OFDM symbol.
import { tabulate } from "../mathematics/lists.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Workspace } from "../memory/workspace.js";
import type { Numerology } from "./numerology.js";

export class Grid {
  /** Symbols × subcarriers, indexed by `Numerology.element`. */
  readonly elements: ComplexMatrix;
  readonly symbols: readonly ComplexMatrix[];

  constructor(
    workspace: Workspace,
    numerology: Numerology,
    elements = ComplexMatrix.zeros(workspace, numerology.symbols, numerology.subcarriers),
  ) {
    this.elements = elements;
    this.symbols = elements.rowViews();
  }
}

/** What a transmitter fills: a grid for each of its antenna ports. */
export interface GridShape {
  readonly numerology: Numerology;
  readonly ports: number;
}

/** The grids of all ports, one after the other in one matrix. */
export class PortGrids {
  readonly all: ComplexMatrix;
  readonly ports: readonly Grid[];

  constructor(workspace: Workspace, { numerology, ports }: GridShape) {
    const { symbols, subcarriers } = numerology;
    this.all = ComplexMatrix.zeros(workspace, ports * symbols, subcarriers);
    this.ports = tabulate(ports, (port) => {
      const start = portElement(numerology, port, 0);
      return new Grid(workspace, numerology, this.all.view(start, symbols, subcarriers));
    });
  }
}

/** An element's index in `PortGrids.all`. */
export function portElement({ symbols, pitch }: Numerology, port: number, element: number): number {
  return port * symbols * pitch + element;
}

export class Waveform {
  /** One row, at the sample rate. */
  readonly samples: ComplexMatrix;
  /** Each symbol without its prefix: what the receiver's FFT takes. */
  readonly windows: readonly ComplexMatrix[];

  constructor(workspace: Workspace, { gridSamples, windowStarts, fftSize }: Numerology) {
    // The last window may start within a vector, and its view is whole vectors long.
    const room = ComplexMatrix.zeros(workspace, 1, gridSamples + 3);
    this.samples = room.view(0, 1, gridSamples);
    this.windows = windowStarts.map((start) => room.view(start, 1, fftSize));
  }
}

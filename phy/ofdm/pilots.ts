import { type Complex, complex, conjugate, scaled } from "../mathematics/complex.js";
import { checkSize } from "../mathematics/sizes.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Integers, Workspace } from "../memory/workspace.js";
import type { Grid } from "./grid.js";
import type { Numerology } from "./numerology.js";

/** An OFDM symbol that carries a port's pilots. Symbols may differ in how many they have. */
export interface PilotSymbol {
  readonly symbol: number;
  /** Rising. */
  readonly subcarriers: readonly number[];
}

/** By antenna port, its pilot symbols in order of time. */
export type PilotPattern = readonly (readonly PilotSymbol[])[];

/** The grid elements of one port's pilots, by symbol and then by subcarrier. All lists of pilots have this order. */
export function elementsOfPilots(numerology: Numerology, pilots: readonly PilotSymbol[]): number[] {
  return pilots.flatMap(({ symbol, subcarriers }) =>
    subcarriers.map((subcarrier) => numerology.element(symbol, subcarrier)),
  );
}

export function checkPilots(
  { symbols, subcarriers }: Numerology,
  pilots: readonly PilotSymbol[],
): void {
  const risesBelow = (values: readonly number[], end: number): boolean =>
    values.length > 0 &&
    values.every(
      (value, index) => Number.isInteger(value) && value > (values[index - 1] ?? -1) && value < end,
    );
  checkSize(
    risesBelow(
      pilots.map(({ symbol }) => symbol),
      symbols,
    ) && pilots.every((own) => risesBelow(own.subcarriers, subcarriers)),
    "a port needs pilots, within the grid and in rising order",
  );
}

export interface PilotsConfig {
  readonly numerology: Numerology;
  readonly pattern: PilotPattern;
  /** The power of one pilot. A 0 dB data element has 1, summed over all ports. */
  readonly power: number;
  /** By sequence and port, the pilots' values at power 1. Each grid is sent with one of the sequences. */
  readonly sequences: readonly (readonly (readonly Complex[])[])[];
}

interface PortPilots {
  readonly elements: Integers;
  /** These two are by sequence. */
  readonly values: readonly ComplexMatrix[];
  readonly reciprocals: readonly ComplexMatrix[];
  readonly silence: ComplexMatrix;
}

/** A transmitter's pilots, to put on its grids and to take off a received one. */
export class Pilots {
  readonly pattern: PilotPattern;
  readonly power: number;
  readonly ports: readonly PortPilots[];

  constructor(
    private readonly workspace: Workspace,
    { numerology, pattern, power, sequences }: PilotsConfig,
  ) {
    const amplitude = Math.sqrt(power);
    this.pattern = pattern;
    this.power = power;
    this.ports = pattern.map((pilots, port) => {
      checkPilots(numerology, pilots);
      const elements = workspace.integersFrom(elementsOfPilots(numerology, pilots));
      const rows = sequences.map((byPort) => byPort[port]);
      checkSize(
        rows.every(({ length }) => length === elements.length),
        "each pilot needs one value",
      );
      const rowOf = (valueAt: (pilot: number) => Complex): ComplexMatrix =>
        ComplexMatrix.from(workspace, 1, elements.length, (_, pilot) => valueAt(pilot));
      return {
        elements,
        values: rows.map((row) => rowOf((pilot) => scaled(row[pilot], amplitude))),
        reciprocals: rows.map((row) =>
          rowOf((pilot) => scaled(conjugate(row[pilot]), 1 / amplitude)),
        ),
        silence: rowOf(() => complex(0)),
      };
    });
  }

  /** `grids` are by port. Each port is silent where another has a pilot. */
  place(sequence: number, grids: readonly Grid[]): void {
    const { kernels } = this.workspace;
    for (let owner = 0; owner < this.ports.length; owner++) {
      const { elements, values, silence } = this.ports[owner];
      for (let port = 0; port < this.ports.length; port++) {
        const row = port === owner ? values[sequence] : silence;
        kernels.scatter(grids[port].elements.handle, row.handle, elements.byteOffset);
      }
    }
  }

  /** Fills a row with a port's received pilots, each divided by its sent value. */
  observe(sequence: number, port: number, grid: Grid, { handle }: ComplexMatrix): void {
    const { kernels } = this.workspace;
    const { elements, reciprocals } = this.ports[port];
    kernels.gather(handle, grid.elements.handle, elements.byteOffset);
    kernels.multiplyElements(handle, handle, reciprocals[sequence].handle);
  }
}

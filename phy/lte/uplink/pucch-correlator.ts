import { CYCLIC_SHIFTS } from "../../mapping/code-mapping.js";
import { complex, conjugate, phasor, scaled } from "../../mathematics/complex.js";
import { tabulate } from "../../mathematics/lists.js";
import { ComplexMatrix } from "../../memory/complex-matrix.js";
import type { Integers, Workspace } from "../../memory/workspace.js";
import { Grid } from "../../ofdm/grid.js";
import { SUBCARRIERS_PER_BLOCK } from "../frame/numerology.js";
import { type CodeSpace, SHIFT_SECONDS } from "./code-space.js";
import { PARTS } from "./pucch-layout.js";
import { baseGrids } from "./pucch-signal.js";

/** The correlator's outputs at all antennas. */
export class Correlations {
  /** Antennas × bins. */
  readonly all: ComplexMatrix;
  /** By antenna and place: cover rows × shifts. */
  readonly blocks: readonly (readonly ComplexMatrix[])[];

  constructor(
    workspace: Workspace,
    space: Pick<CodeSpace, "carrier" | "places" | "bins">,
    antennas: number,
  ) {
    const rows = space.carrier.symbolsPerSlot;
    this.all = ComplexMatrix.zeros(workspace, antennas, space.bins);
    this.blocks = tabulate(antennas, (antenna) =>
      space.places.map((_, place) =>
        this.all.view(antenna * space.bins + place * rows * CYCLIC_SHIFTS, rows, CYCLIC_SHIFTS),
      ),
    );
  }
}

/** Correlates with every shift of the base sequence, and despreads with every cover row. */
export class PucchCorrelator {
  private readonly conjugateBases: readonly ComplexMatrix[];
  private readonly stripped: Grid;
  /** By place, its grid elements. */
  private readonly elements: readonly Integers[];
  /** Subcarriers × shifts, and cover rows × symbols. Both keep the power of white noise. */
  private readonly shifts: ComplexMatrix;
  private readonly covers: ComplexMatrix;
  /** One place's symbols × subcarriers, also as a row, and its symbols × shifts. */
  private readonly block: ComplexMatrix;
  private readonly blockRow: ComplexMatrix;
  private readonly correlations: ComplexMatrix;

  constructor(
    private readonly workspace: Workspace,
    { carrier, layout, places, centreSeconds }: CodeSpace,
  ) {
    const { symbolsPerSlot } = carrier;
    this.conjugateBases = baseGrids(workspace, carrier, layout, true);
    this.stripped = new Grid(workspace, carrier.numerology);
    this.elements = places.map(({ slot, block }) => {
      const first = carrier.gridSubcarrier(block * SUBCARRIERS_PER_BLOCK);
      const rows = tabulate(symbolsPerSlot, (symbol) =>
        tabulate(SUBCARRIERS_PER_BLOCK, (column) =>
          carrier.numerology.element(slot * symbolsPerSlot + symbol, first + column),
        ),
      );
      return workspace.integersFrom(rows.flat());
    });
    this.shifts = ComplexMatrix.from(
      workspace,
      SUBCARRIERS_PER_BLOCK,
      CYCLIC_SHIFTS,
      (subcarrier, shift) =>
        phasor(
          (subcarrier * (centreSeconds / SHIFT_SECONDS - shift)) / CYCLIC_SHIFTS,
          1 / Math.sqrt(CYCLIC_SHIFTS),
        ),
    );
    const rows = PARTS.flatMap((part) =>
      layout[part].covers.map((cover) => ({ cover, symbols: layout[part].symbols })),
    );
    this.covers = ComplexMatrix.from(workspace, rows.length, symbolsPerSlot, (row, symbol) => {
      const { cover, symbols } = rows[row];
      return symbols.includes(symbol)
        ? scaled(conjugate(cover[symbols.indexOf(symbol)]), 1 / Math.sqrt(symbols.length))
        : complex(0);
    });
    this.block = ComplexMatrix.zeros(workspace, symbolsPerSlot, SUBCARRIERS_PER_BLOCK);
    this.blockRow = this.block.view(0, 1, symbolsPerSlot * SUBCARRIERS_PER_BLOCK);
    this.correlations = ComplexMatrix.zeros(workspace, symbolsPerSlot, CYCLIC_SHIFTS);
  }

  correlate(subframe: number, grid: Grid, antenna: number, bins: Correlations): void {
    const { kernels } = this.workspace;
    const stripped = this.stripped.elements.handle;
    kernels.multiplyElements(stripped, grid.elements.handle, this.conjugateBases[subframe].handle);
    for (let place = 0; place < this.elements.length; place++) {
      kernels.gather(this.blockRow.handle, stripped, this.elements[place].byteOffset);
      kernels.multiplyMatrices(this.correlations.handle, this.block.handle, this.shifts.handle);
      kernels.multiplyMatrices(
        bins.blocks[antenna][place].handle,
        this.covers.handle,
        this.correlations.handle,
      );
    }
  }
}

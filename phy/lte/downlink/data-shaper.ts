import { complex } from "../../mathematics/complex.js";
import { tabulate } from "../../mathematics/lists.js";
import { ComplexMatrix } from "../../memory/complex-matrix.js";
import type { Integers, Workspace } from "../../memory/workspace.js";
import type { PortGrids } from "../../ofdm/grid.js";
import type { DownlinkCarrier } from "./downlink-carrier.js";
import { blockedElements, holeElements, openElements } from "./holes.js";
import { dataPowers } from "./power-budget.js";

/**
 * Pays for a pilot boost: empties the holes, and scales down the data in OFDM symbols with pilots.
 * Use it before the pilots are placed.
 */
export class DataShaper {
  private readonly masks: readonly { symbol: number; amplitudes: ComplexMatrix }[];
  private readonly unpaired: Integers;
  private readonly silence: ComplexMatrix;

  constructor(
    private readonly workspace: Workspace,
    carrier: DownlinkCarrier,
  ) {
    const holes = holeElements(carrier);
    const holed = new Set([...holes].map((element) => carrier.numerology.symbolOf(element)));
    this.masks = dataPowers(carrier).flatMap((power, symbol) => {
      if (power === 1 && !holed.has(symbol)) return [];
      const amplitudes = ComplexMatrix.from(
        workspace,
        1,
        carrier.numerology.subcarriers,
        (_, subcarrier) =>
          complex(holes.has(carrier.numerology.element(symbol, subcarrier)) ? 0 : Math.sqrt(power)),
      );
      return { symbol, amplitudes };
    });
    const accounted = new Set([...blockedElements(carrier), ...openElements(carrier).flat()]);
    const all = tabulate(
      carrier.numerology.symbols * carrier.numerology.subcarriers,
      (element) => element,
    );
    this.unpaired = workspace.integersFrom(all.filter((element) => !accounted.has(element)));
    this.silence = ComplexMatrix.zeros(workspace, 1, this.unpaired.length);
  }

  /** For a grid that was filled whole: empties the elements that diversity pairs leave over. */
  clearUnpaired(grids: PortGrids): void {
    for (const { elements } of grids.ports)
      this.workspace.kernels.scatter(
        elements.handle,
        this.silence.handle,
        this.unpaired.byteOffset,
      );
  }

  shape(grids: PortGrids): void {
    for (const { symbols } of grids.ports) {
      for (const { symbol, amplitudes } of this.masks) {
        const row = symbols[symbol].handle;
        this.workspace.kernels.multiplyElements(row, row, amplitudes.handle);
      }
    }
  }
}

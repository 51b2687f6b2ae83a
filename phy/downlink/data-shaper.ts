import type { Carrier } from "../carrier.js";
import { complex } from "../mathematics/complex.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Workspace } from "../memory/workspace.js";
import type { PortGrids } from "../subframe.js";
import { holeElements } from "./holes.js";
import { dataPowers } from "./power-budget.js";

/** Empties the holes and weakens the data of pilot symbols. It goes before the pilots are placed. */
export class DataShaper {
  private readonly masks: readonly { symbol: number; amplitudes: ComplexMatrix }[];

  constructor(
    private readonly workspace: Workspace,
    carrier: Carrier,
  ) {
    const holes = holeElements(carrier);
    const holed = new Set([...holes].map((element) => carrier.symbolOf(element)));
    this.masks = dataPowers(carrier).flatMap((power, symbol) => {
      if (power === 1 && !holed.has(symbol)) return [];
      const amplitudes = ComplexMatrix.from(workspace, 1, carrier.subcarriers, (_, subcarrier) =>
        complex(holes.has(carrier.element(symbol, subcarrier)) ? 0 : Math.sqrt(power)),
      );
      return { symbol, amplitudes };
    });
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

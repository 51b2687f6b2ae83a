// DFT spreading (TS 36.211 5.3.3), for all data symbols of a grid at once. Values are in order
// of subcarrier, then of symbol, which is how the channel interleaver takes them in.
import { phasor } from "../mathematics/complex.js";
import { tabulate } from "../mathematics/lists.js";
import { checkSize, radicesOf } from "../mathematics/sizes.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Floats, Integers, Workspace } from "../memory/workspace.js";
import type { CombinedSymbols } from "./combined-symbols.js";

/** The kernels hold a subcarrier's symbols in three vectors. */
const MOST_SYMBOLS = 12;

interface Stage {
  readonly radix: number;
  readonly numbers: Integers;
  readonly weights: Floats;
}

/** A unitary Stockham transform of mixed radix. */
export class SpreadingTransform {
  private readonly stages: Stage[] = [];
  private readonly buffers: readonly ComplexMatrix[];

  constructor(
    private readonly workspace: Workspace,
    size: number,
    private readonly symbols: number,
    direction: "forward" | "inverse",
  ) {
    const sign = direction === "forward" ? -1 : 1;
    const radices = radicesOf(size);
    checkSize(radices !== undefined, `${size} subcarriers are no product of 2, 3 and 5`);
    checkSize(
      symbols >= 1 && symbols <= MOST_SYMBOLS,
      `${symbols} symbols cannot be spread at once`,
    );
    let stride = 1;
    for (const radix of radices ?? []) {
      const [step, length] = [stride, size / stride];
      const terms = tabulate(size, (output) => {
        const harmonic = Math.floor(output / step) % radix;
        const group = Math.floor(output / (step * radix));
        return tabulate(radix, (input) => {
          const place = group + (input * length) / radix;
          const weight = phasor((sign * place * harmonic) / length, 1 / Math.sqrt(radix));
          return { number: (output % step) + step * place, weight };
        });
      }).flat();
      this.stages.push({
        radix,
        numbers: workspace.integersFrom(terms.map(({ number }) => number)),
        weights: workspace.floatsFrom(
          terms.flatMap(({ weight }) => [weight.real, weight.imaginary]),
        ),
      });
      stride *= radix;
    }
    this.buffers = tabulate(2, () => ComplexMatrix.zeros(workspace, 1, size * symbols));
  }

  /** The result is valid until the next call. */
  apply(values: ComplexMatrix): ComplexMatrix {
    let source = values;
    for (let stage = 0; stage < this.stages.length; stage++) {
      const { radix, numbers, weights } = this.stages[stage];
      const target = this.buffers[stage % 2];
      this.workspace.kernels.mixSubcarriers(
        target.handle,
        source.handle,
        this.symbols,
        numbers.byteOffset,
        weights.byteOffset,
        radix,
      );
      source = target;
    }
    return source;
  }
}

/** MMSE equalisation of the subcarriers, and the inverse transform. */
export class Despreader implements CombinedSymbols {
  matched: ComplexMatrix;
  readonly gains: Floats;
  private readonly transform: SpreadingTransform;
  private readonly levelled: ComplexMatrix;
  private readonly scratch: Floats;

  constructor(
    private readonly workspace: Workspace,
    size: number,
    private readonly symbols: number,
  ) {
    this.transform = new SpreadingTransform(workspace, size, symbols, "inverse");
    this.matched = this.levelled = ComplexMatrix.zeros(workspace, 1, size * symbols);
    this.gains = workspace.floats(size * symbols);
    this.scratch = workspace.floats(24);
  }

  despread({ matched, gains }: CombinedSymbols): CombinedSymbols {
    this.workspace.kernels.levelSubcarriers(
      this.levelled.handle,
      this.gains.byteOffset,
      matched.handle,
      gains.byteOffset,
      this.symbols,
      this.scratch.byteOffset,
    );
    this.matched = this.transform.apply(this.levelled);
    return this;
  }
}

// DFT spreading (TS 36.211 5.3.3), for all data symbols of a subframe at once. Values are in order
// of subcarrier, then of symbol, which is how the channel interleaver takes them in.
import type { CombinedSymbols } from "../combiner.js";
import { phasor } from "../mathematics/complex.js";
import { tabulate } from "../mathematics/sequences.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Floats, Integers, Workspace } from "../memory/workspace.js";

const RADICES = [4, 2, 3, 5];

/** Whether a size has no prime factor but 2, 3 and 5. */
export function isTransformSize(size: number): boolean {
  return size === 1 || RADICES.some((radix) => size % radix === 0 && isTransformSize(size / radix));
}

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
    for (let stride = 1; stride < size;) {
      const [step, length] = [stride, size / stride];
      const radix = RADICES.find((candidate) => length % candidate === 0);
      if (!radix) throw new RangeError(`${size} is not a transform size`);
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

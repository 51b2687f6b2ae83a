import { phasor } from "../mathematics/complex.js";
import { tabulate } from "../mathematics/lists.js";
import { checkSize, isTransformSize, radicesOf } from "../mathematics/sizes.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Workspace } from "../memory/workspace.js";

const [SMALLEST_SIZE, LARGEST_SIZE] = [8, 8192];
/** The fast kernel takes powers of two from this size on. */
const SMALLEST_FAST_SIZE = 32;

export function checkFftSize(size: number): void {
  checkSize(
    size >= SMALLEST_SIZE && size <= LARGEST_SIZE && isTransformSize(size),
    `an FFT of ${size} points is not possible; allowed: a product of 2, 3 and 5 from ${SMALLEST_SIZE} to ${LARGEST_SIZE}`,
  );
}

/** Unscaled transforms between two different rows of `size` points. */
export class Fft {
  /** The address of an `FftPlan` of `kernels/fft.ts`. */
  readonly plan: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly size: number,
  ) {
    checkFftSize(size);
    const isFast = size >= SMALLEST_FAST_SIZE && (size & (size - 1)) === 0;
    const twiddles = isFast
      ? radix4Twiddles(size)
      : tabulate(size, (index) => phasor(-index / size)).flatMap(({ real, imaginary }) => [
          real,
          imaginary,
        ]);
    this.plan = workspace.integersFrom([
      workspace.floatsFrom(twiddles).byteOffset,
      // A mixed-radix stage may write most of a vector past a row's end.
      ComplexMatrix.zeros(workspace, 2, isFast ? size : size + 3).handle,
      size,
      isFast ? 0 : workspace.integersFrom(radicesOf(size) ?? []).byteOffset,
    ]).byteOffset;
  }

  forward(input: ComplexMatrix, output: ComplexMatrix): void {
    this.checkRows(input, output);
    this.workspace.kernels.forwardFft(output.handle, input.handle, this.plan);
  }

  inverse(input: ComplexMatrix, output: ComplexMatrix): void {
    this.checkRows(input, output);
    this.workspace.kernels.inverseFft(output.handle, input.handle, this.plan);
  }

  private checkRows(input: ComplexMatrix, output: ComplexMatrix): void {
    checkSize(
      input.columns === this.size && output.columns === this.size,
      "a row is not of the FFT's size",
    );
  }
}

/** In the order that `kernels/fft.ts` describes. */
function radix4Twiddles(size: number): Float32Array {
  const twiddles = new Float32Array((6 * size) / 4);
  for (let index = 0; index < size / 4; index++) {
    for (let power = 1; power <= 3; power++) {
      const twiddle = phasor((-power * index) / size);
      const place = 24 * Math.floor(index / 4) + 8 * (power - 1) + (index % 4);
      twiddles[place] = twiddle.real;
      twiddles[place + 4] = twiddle.imaginary;
    }
  }
  return twiddles;
}

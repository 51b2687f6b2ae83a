import { phasor } from "./mathematics/complex.js";
import { ComplexMatrix } from "./memory/complex-matrix.js";
import type { Floats, Workspace } from "./memory/workspace.js";

/** Unscaled transforms between two different rows of `size` points, a power of two from 32. */
export class Fft {
  readonly twiddles: Floats;
  readonly scratch: ComplexMatrix;

  constructor(
    private readonly workspace: Workspace,
    size: number,
  ) {
    this.scratch = ComplexMatrix.zeros(workspace, 2, size);
    this.twiddles = workspace.floats((6 * size) / 4);
    for (let index = 0; index < size / 4; index++) {
      for (let power = 1; power <= 3; power++) {
        const twiddle = phasor((-power * index) / size);
        const place = 24 * Math.floor(index / 4) + 8 * (power - 1) + (index % 4);
        this.twiddles[place] = twiddle.real;
        this.twiddles[place + 4] = twiddle.imaginary;
      }
    }
  }

  forward(input: ComplexMatrix, output: ComplexMatrix): void {
    const { kernels } = this.workspace;
    kernels.forwardFft(output.handle, input.handle, this.twiddles.byteOffset, this.scratch.handle);
  }

  inverse(input: ComplexMatrix, output: ComplexMatrix): void {
    const { kernels } = this.workspace;
    kernels.inverseFft(output.handle, input.handle, this.twiddles.byteOffset, this.scratch.handle);
  }
}

import type { Kernels } from "./kernel-types.js";
import { instantiateKernels } from "./kernels.js";

// The buffer's type keeps ordinary arrays, which kernels cannot reach, from being passed to them.
/** One bit a byte. */
export type Bits = Uint8Array<SharedArrayBuffer>;
export type Floats = Float32Array<SharedArrayBuffer>;
export type Integers = Int32Array<SharedArrayBuffer>;
export type Shorts = Int16Array<SharedArrayBuffer>;

const PAGE_BYTES = 65536;
const MAXIMUM_PAGES = 32768;
const GROWTH_PAGES = 256;
const ALIGNMENT_BYTES = 64;
/** Kernels work in whole vectors, and so run over an array's end by less than this. */
const OVERRUN_BYTES = 128;

/**
 * The kernels and their memory. Blocks take zeroed arrays from it when they are created, and
 * keep them until a `reset`. The memory is declared shared only because growing it then leaves
 * earlier arrays valid; one thread uses it.
 */
export class Workspace {
  readonly kernels: Kernels;
  private readonly memory: WebAssembly.Memory;
  private readonly sharedValues = new Map<string, unknown>();
  /** The first page holds the kernels' own constants. */
  private freeAddress = PAGE_BYTES;

  constructor() {
    this.memory = new WebAssembly.Memory({ initial: 1, maximum: MAXIMUM_PAGES, shared: true });
    this.kernels = instantiateKernels(this.memory);
  }

  /** One value for all who ask by the same key: for tables, and blocks that keep no state. */
  shared<Value>(key: string, create: () => Value): Value {
    if (!this.sharedValues.has(key)) this.sharedValues.set(key, create());
    return this.sharedValues.get(key) as Value;
  }

  get usedBytes(): number {
    return this.freeAddress;
  }

  /** Takes back all memory. Every block and array made so far is void. */
  reset(): void {
    new Uint8Array(this.buffer).fill(0, PAGE_BYTES, this.freeAddress);
    this.sharedValues.clear();
    this.freeAddress = PAGE_BYTES;
  }

  bits(length: number): Bits {
    const address = this.reserve(length);
    return new Uint8Array(this.buffer, address, length);
  }

  shorts(length: number): Shorts {
    const address = this.reserve(2 * length);
    return new Int16Array(this.buffer, address, length);
  }

  floats(length: number): Floats {
    const address = this.reserve(4 * length);
    return new Float32Array(this.buffer, address, length);
  }

  integers(length: number): Integers {
    const address = this.reserve(4 * length);
    return new Int32Array(this.buffer, address, length);
  }

  bitsFrom(values: ArrayLike<number>): Bits {
    return filled(this.bits(values.length), values);
  }

  floatsFrom(values: ArrayLike<number>): Floats {
    return filled(this.floats(values.length), values);
  }

  integersFrom(values: ArrayLike<number>): Integers {
    return filled(this.integers(values.length), values);
  }

  private get buffer(): SharedArrayBuffer {
    return this.memory.buffer as unknown as SharedArrayBuffer;
  }

  private reserve(bytes: number): number {
    const address = this.freeAddress;
    this.freeAddress += Math.ceil((bytes + OVERRUN_BYTES) / ALIGNMENT_BYTES) * ALIGNMENT_BYTES;
    const neededPages = Math.ceil(this.freeAddress / PAGE_BYTES);
    const pages = this.buffer.byteLength / PAGE_BYTES;
    if (neededPages > MAXIMUM_PAGES) {
      throw new RangeError(
        "one variant needs over 2 GB in a worker: use fewer users, antennas, neighbours or SNRs",
      );
    }
    if (neededPages > pages) {
      this.memory.grow(Math.min(neededPages + GROWTH_PAGES, MAXIMUM_PAGES) - pages);
    }
    return address;
  }
}

function filled<Target extends Bits | Floats | Integers>(
  target: Target,
  values: ArrayLike<number>,
): Target {
  target.set(values);
  return target;
}

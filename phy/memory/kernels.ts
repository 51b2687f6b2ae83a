import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

/** The `byteOffset` of an array in the workspace. */
type Address = number;
/** The `handle` of a `ComplexMatrix`. */
type Matrix = number;

/** The exports of `phy/kernels/`, where each is described. */
// prettier-ignore
export interface Kernels {
  crcRemainder(bits: Address, count: number, table: Address): number;
  encodeConstituent(parity: Address, tail: Address, bits: Address, count: number): void;
  gatherBits(target: Address, source: Address, indices: Address, count: number): void;
  xorBits(target: Address, left: Address, right: Address, count: number): void;
  countBitErrors(left: Address, right: Address, count: number): number;

  clearFloats(values: Address, count: number): void;
  accumulateSoftBits(buffer: Address, indices: Address, softBits: Address, scrambling: Address,
    count: number): void;
  countSoftErrors(softBits: Address, bits: Address, count: number): number;
  quantise(target: Address, values: Address, count: number, rank: number, level: number,
    limit: number): void;

  startConstituent(memo: Address, tail: Address): void;
  decodeConstituent(extrinsic: Address, input: Address, parity: Address, memo: Address,
    history: Address, rows: number, warmUpSteps: number): void;
  interleaveExtrinsic(input: Address, extrinsic: Address, systematic: Address,
    rowOffsets: Address, shuffles: Address, rows: number, limit: number): void;
  deinterleaveExtrinsic(input: Address, extrinsic: Address, systematic: Address,
    rowOffsets: Address, shuffles: Address, rows: number, limit: number): void;
  syndrome(input: Address, extrinsic: Address, terms: Address, rows: number): number;
  hardDecisions(bits: Address, input: Address, extrinsic: Address, rows: number): void;

  encodeTailBiting(codeword: Address, bits: Address, count: number, outputs: Address): void;
  decodeTailBiting(bits: Address, softBits: Address, signs: Address, scratch: Address,
    steps: number): void;

  modulate(symbols: Matrix, bits: Address, bitsPerSymbol: number, constellation: Matrix): void;
  combine(matched: Matrix, gains: Address, received: Matrix, channel: Matrix,
    weights: Address): void;
  encodePairs(first: Matrix, second: Matrix, symbols: Matrix): void;
  combinePairs(matched: Matrix, gains: Address, received: Matrix, first: Matrix, second: Matrix,
    weights: Address): void;
  demodulate(softBits: Address, matched: Matrix, gains: Address, bitsPerSymbol: number,
    unit: number): void;

  mixSubcarriers(target: Matrix, source: Matrix, width: number, numbers: Address,
    weights: Address, terms: number): void;
  levelSubcarriers(levelled: Matrix, levelledGains: Address, matched: Matrix, gains: Address,
    width: number, scratch: Address): void;

  forwardFft(output: Matrix, input: Matrix, twiddles: Address, scratch: Matrix): void;
  inverseFft(output: Matrix, input: Matrix, twiddles: Address, scratch: Matrix): void;
  synthesiseSymbol(window: Matrix, subcarriers: Matrix, plan: Address, scale: number): void;
  analyseSymbol(subcarriers: Matrix, window: Matrix, plan: Address, scale: number): void;
  copySamples(target: Matrix, targetStart: number, source: Matrix, sourceStart: number,
    count: number, scale: number): void;

  multiplyMatrices(product: Matrix, left: Matrix, right: Matrix): void;
  multiplyElements(product: Matrix, left: Matrix, right: Matrix): void;
  addFaded(sum: Matrix, left: Matrix, firstRow: number, right: Matrix, sent: Matrix,
    vectors: Address, count: number): void;
  addScaled(sum: Matrix, base: Matrix, addend: Matrix, scale: number): void;
  addShaped(sum: Matrix, signal: Matrix, envelope: Address, gainReal: number,
    gainImaginary: number): void;
  gather(list: Matrix, source: Matrix, indices: Address): void;
  scatter(target: Matrix, list: Matrix, indices: Address): void;
  interpolate(list: Matrix, source: Matrix, indices: Address, weights: Address,
    terms: number): void;

  seedGenerator(state: Address, key: Address, trial: number, index: number): void;
  randomBits(state: Address, bits: Address, count: number): void;
  randomUniform(state: Address, values: Address, count: number): void;
  randomQpsk(state: Address, symbols: Matrix): void;
  randomGaussian(state: Address, values: Matrix, vectors: Address, count: number): void;
}

let compiled: WebAssembly.Module | undefined;

export function instantiateKernels(memory: WebAssembly.Memory): Kernels {
  compiled ??= new WebAssembly.Module(
    readFileSync(createRequire(import.meta.url).resolve("#kernels")),
  );
  return new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernels;
}

// Written by `npm run build` from phy/kernels/, where each kernel is described.

/** The `handle` of a `ComplexMatrix`. An array is passed by its `byteOffset`. */
type Handle = number;

// prettier-ignore
export interface Kernels {
  // kernels/bits.ts
  countBitErrors(left: number, right: number, count: number): number;
  crcRemainder(bits: number, count: number, table: number): number;
  encodeConstituent(parity: number, tail: number, bits: number, count: number): void;
  gatherBits(target: number, source: number, indices: number, count: number): void;
  xorBits(target: number, left: number, right: number, count: number): void;
  // kernels/fft.ts
  forwardFft(output: Handle, input: Handle, plan: number): void;
  inverseFft(output: Handle, input: Handle, plan: number): void;
  // kernels/elementwise.ts
  addScaled(sum: Handle, base: Handle, addend: Handle, scale: number): void;
  addShaped(sum: Handle, signal: Handle, envelope: number, gainReal: number, gainImaginary: number): void;
  gather(list: Handle, source: Handle, indices: number): void;
  interpolate(list: Handle, source: Handle, indices: number, weights: number, terms: number): void;
  scatter(target: Handle, list: Handle, indices: number): void;
  // kernels/diversity.ts
  combinePairs(matched: Handle, gains: number, received: Handle, first: Handle, second: Handle, weights: number): void;
  encodePairs(first: Handle, second: Handle, symbols: Handle): void;
  // kernels/products.ts
  addFaded(sum: Handle, left: Handle, firstRow: number, right: Handle, sent: Handle, vectors: number, count: number): void;
  multiplyChosen(product: Handle, rows: number, left: Handle, count: number, right: Handle, chosen: number): void;
  multiplyElements(product: Handle, left: Handle, right: Handle): void;
  multiplyMatrices(product: Handle, left: Handle, right: Handle): void;
  // kernels/modulation.ts
  combine(matched: Handle, gains: number, received: Handle, channel: Handle, weights: number): void;
  demodulate(softBits: number, matched: Handle, gains: number, bitsPerSymbol: number, unit: number): void;
  modulate(symbols: Handle, bits: number, bitsPerSymbol: number, constellation: Handle): void;
  // kernels/random.ts
  randomBits(state: number, bits: number, count: number): void;
  randomGaussian(state: number, values: Handle, vectors: number, count: number): void;
  randomQpsk(state: number, symbols: Handle): void;
  randomUniform(state: number, values: number, count: number): void;
  seedGenerator(state: number, key: number, trial: number, index: number): void;
  // kernels/soft-bits.ts
  accumulateSoftBits(buffer: number, indices: number, softBits: number, scrambling: number, count: number): void;
  clearFloats(values: number, count: number): void;
  countSoftErrors(softBits: number, bits: number, count: number): number;
  decideBits(bits: number, softBits: number, count: number): void;
  quantise(target: number, values: number, count: number, rank: number, level: number, limit: number): void;
  // kernels/samples.ts
  copySamples(target: Handle, targetStart: number, source: Handle, sourceStart: number, count: number, scale: number): void;
  // kernels/turbo-exchange.ts
  deinterleaveExtrinsic(input: number, extrinsic: number, systematic: number, rowOffsets: number, shuffles: number, rows: number, limit: number): void;
  hardDecisions(bits: number, input: number, extrinsic: number, rows: number): void;
  interleaveExtrinsic(input: number, extrinsic: number, systematic: number, rowOffsets: number, shuffles: number, rows: number, limit: number): void;
  // kernels/turbo-exchange.ts
  syndrome(input: number, extrinsic: number, terms: number, rows: number): number;
  // kernels/turbo-trellis.ts
  decodeConstituent(extrinsic: number, input: number, parity: number, memo: number, history: number, rows: number, warmUpSteps: number): void;
  startConstituent(memo: number, tail: number): void;
  // kernels/convolutional.ts
  decodeTailBiting(bits: number, softBits: number, signs: number, scratch: number, steps: number): void;
  encodeTailBiting(codeword: number, bits: number, count: number, outputs: number): void;
  // kernels/spreading.ts
  levelSubcarriers(levelled: Handle, levelledGains: number, matched: Handle, gains: number, width: number, scratch: number): void;
  mixSubcarriers(target: Handle, source: Handle, width: number, numbers: number, weights: number, terms: number): void;
  // kernels/ofdm.ts
  analyseSymbol(subcarriers: Handle, window: Handle, plan: number, scale: number): void;
  synthesiseSymbol(window: Handle, subcarriers: Handle, plan: number, scale: number): void;
  // kernels/paths.ts
  correlateDelays(correlations: Handle, blocks: Handle, angles: Handle): void;
  energyOf(values: Handle): number;
  removeDelay(correlations: Handle, norms: number, axes: number, axis: number, delay: number, overlaps: number, projections: Handle): number;
  strongestDelay(correlations: Handle, norms: number): number;
  // kernels/whitening.ts
  addCovariances(covariances: Handle, gains: Handle, powers: number, antennas: number): void;
  factoriseCovariances(covariances: Handle, antennas: number): void;
  whiten(whitened: Handle, values: Handle, factors: Handle, antennas: number): void;
}

// The WebAssembly module's exports. The build derives `phy/memory/kernel-types.ts` from this list.
export { countBitErrors, crcRemainder, encodeConstituent, gatherBits, xorBits } from "./bits";
export { forwardFft, inverseFft } from "./fft";
export { addScaled, addShaped, gather, interpolate, scatter } from "./elementwise";
export { combinePairs, encodePairs } from "./diversity";
export { addFaded, multiplyChosen, multiplyElements, multiplyMatrices } from "./products";
export { combine, demodulate, modulate } from "./modulation";
export { randomBits, randomGaussian, randomQpsk, randomUniform, seedGenerator } from "./random";
export {
  accumulateSoftBits,
  clearFloats,
  countSoftErrors,
  decideBits,
  quantise,
} from "./soft-bits";
export { copySamples } from "./samples";
export { deinterleaveExtrinsic, hardDecisions, interleaveExtrinsic } from "./turbo-exchange";
export { syndrome } from "./turbo-exchange";
export { decodeConstituent, startConstituent } from "./turbo-trellis";
export { decodeTailBiting, encodeTailBiting } from "./convolutional";
export { levelSubcarriers, mixSubcarriers } from "./spreading";
export { analyseSymbol, synthesiseSymbol } from "./ofdm";
export { correlateDelays, energyOf, removeDelay, strongestDelay } from "./paths";
export { addCovariances, factoriseCovariances, whiten } from "./whitening";

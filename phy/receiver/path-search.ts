import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Floats, Integers, Workspace } from "../memory/workspace.js";
import type { DelayBank } from "./delay-bank.js";

const MOST_PATHS = 32;
/** So many dimensions of a block are always left to the noise. */
const NOISE_DIMENSIONS = 2;
/** What a further path must explain, in nats. The strongest noise among all delays explains about this much. */
const PATH_PENALTY = 3;
/** Paths of equal strength hide each other, so the search goes on for so many after the last that paid. */
const LOOK_AHEAD = 3;
/** Float32 leaves about this share of the pilots' power unexplained. */
const LEAST_NOISE_SHARE = 3e-6;
/** An axis is a difference of paths. If they have more than this energy for each unit of its own, float32 cannot carry it. */
const MOST_CANCELLATION = 3e4;
/** So many delays are passed over for that reason before the search ends. */
const MOST_REJECTIONS = 6;

/** How the blocks are ordered. */
export interface BlockRows {
  readonly count: number;
  readonly antennas: number;
  /** Blocks that the antennas receive alike: each one's first row, and how many follow each other. */
  readonly sets: readonly { readonly firstRows: readonly number[]; readonly symbols: number }[];
}

/**
 * Finds the few delays that explain many blocks of pilots, by orthogonal least squares: each step
 * adds the delay that explains the most of what is left. Delay k brings axis k, the part of its
 * response that is orthogonal to the earlier ones. What no axis explains is noise and interference.
 */
export class PathSearch {
  readonly mostPaths: number;
  /** How many were found. The arrays below are valid that far. */
  paths = 0;
  /** By path, its place in the bank. */
  readonly delays: Integers;
  /** By path, a block's mean energy along its axis, with the noise. */
  readonly energies: Float64Array;
  /** Blocks × paths: each block along each axis. */
  readonly projections: ComplexMatrix;
  /** On one pilot, and the number of complex values that this was measured on. */
  noiseVariance = 0;
  noiseSamples = 0;
  /** The pilots' negative log-likelihood under these paths, with their penalties, up to a constant. */
  cost = 0;
  private readonly correlations: ComplexMatrix;
  /** By delay, the share of its response that no axis has. */
  private readonly norms: Floats;
  /** Paths × delays: how much of each axis a delay's response has. */
  private readonly axes: Floats;
  private readonly shares: Float64Array;
  /** By path, if it were the last: the noise, and the cost without penalties. */
  private readonly noises: Float64Array;
  private readonly costs: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    readonly bank: DelayBank,
    readonly rows: BlockRows,
  ) {
    const delays = bank.seconds.length;
    this.mostPaths = Math.min(MOST_PATHS, bank.pilots - NOISE_DIMENSIONS);
    this.delays = workspace.integers(this.mostPaths);
    this.energies = new Float64Array(this.mostPaths);
    this.projections = ComplexMatrix.zeros(workspace, rows.count, this.mostPaths);
    this.correlations = ComplexMatrix.zeros(workspace, rows.count, delays);
    this.norms = workspace.floats(delays);
    this.shares = new Float64Array(this.mostPaths);
    this.noises = new Float64Array(this.mostPaths);
    this.costs = new Float64Array(this.mostPaths);
    this.axes = workspace.floats(this.mostPaths * delays);
  }

  /** `blocks` has a row of pilots for each, and is overwritten. It always finds at least one path. */
  search(blocks: ComplexMatrix): void {
    const { kernels } = this.workspace;
    const { correlations, norms, bank } = this;
    const { rows, columns } = blocks;
    let rest = kernels.energyOf(blocks.handle);
    const leastNoise = Math.max((LEAST_NOISE_SHARE * rest) / (rows * columns), Number.EPSILON);
    let costOfPaths = 0;
    let tried = 0;
    bank.correlate(blocks, correlations);
    norms.fill(1);
    this.paths = 0;
    while (tried < Math.min(this.mostPaths, this.paths + LOOK_AHEAD)) {
      const strongest = this.nextDelay(tried);
      if (strongest < 0 && tried > 0) break;
      const delay = (this.delays[tried] = Math.max(strongest, 0));
      const energy = kernels.removeDelay(
        correlations.handle,
        norms.byteOffset,
        this.axes.byteOffset,
        tried,
        delay,
        bank.overlaps.byteOffset + 4 * (norms.length - 1 - delay),
        this.projections.handle,
      );
      rest -= energy;
      const samples = rows * (columns - tried - 1);
      const noise = (this.noises[tried] = Math.max(rest / samples, leastNoise));
      this.energies[tried] = Math.max(energy / rows, noise);
      costOfPaths += rows * Math.log(this.energies[tried]);
      this.costs[tried] = costOfPaths + samples * Math.log(noise);
      this.choose(++tried, PATH_PENALTY);
    }
    if (this.paths > 1) this.choose(tried, PATH_PENALTY * this.redundancy());
    this.noiseVariance = this.noises[this.paths - 1];
    this.noiseSamples = rows * (columns - this.paths);
  }

  /** Sets how many of the paths tried are kept. */
  private choose(tried: number, penalty: number): void {
    this.cost = Infinity;
    for (let paths = 1; paths <= tried; paths++) {
      const cost = this.costs[paths - 1] + paths * penalty;
      if (cost >= this.cost) continue;
      this.cost = cost;
      this.paths = paths;
    }
  }

  /**
   * An interferer brings the same symbols to all antennas, and then feigns paths as if there were so
   * many times fewer blocks: antennas · tr R² / (tr R)², for the covariance R of what is left.
   */
  private redundancy(): number {
    const { real, imaginary, pitch } = this.correlations;
    const { antennas, sets } = this.rows;
    if (antennas === 1) return 1;
    const step = Math.max(Math.round(this.bank.resolutionSeconds / this.bank.stepSeconds), 1);
    let squares = 0;
    let squaredTraces = 0;
    for (const { firstRows, symbols } of sets) {
      let trace = 0;
      for (let one = 0; one < antennas; one++) {
        for (let other = 0; other <= one; other++) {
          const apart = (firstRows[other] - firstRows[one]) * pitch;
          const start = firstRows[one] * pitch;
          let a = 0;
          let b = 0;
          for (let at = start; at < start + symbols * pitch; at += step) {
            a += real[at] * real[at + apart] + imaginary[at] * imaginary[at + apart];
            b += imaginary[at] * real[at + apart] - real[at] * imaginary[at + apart];
          }
          squares += (other === one ? 1 : 2) * (a * a + b * b);
          if (other === one) trace += a;
        }
      }
      // White noise gives this much by chance.
      squares -= (trace * trace * step) / (symbols * pitch);
      squaredTraces += trace * trace;
    }
    return squaredTraces > 0 ? Math.max((antennas * squares) / squaredTraces, 1) : 1;
  }

  /** It is −1 if there is none. */
  private nextDelay(paths: number): number {
    const { correlations, norms, axes, delays, shares } = this;
    for (let rejected = 0; rejected < MOST_REJECTIONS; rejected++) {
      const delay = this.workspace.kernels.strongestDelay(correlations.handle, norms.byteOffset);
      if (delay < 0) break;
      let energy = 1;
      for (let axis = paths - 1; axis >= 0; axis--) {
        const row = axis * norms.length;
        let share = axes[row + delay];
        for (let path = axis + 1; path < paths; path++)
          share -= axes[row + delays[path]] * shares[path];
        shares[axis] = share / axes[row + delays[axis]];
        energy += shares[axis] ** 2;
      }
      if (energy < MOST_CANCELLATION * norms[delay]) return delay;
      norms[delay] = 0;
    }
    return -1;
  }

  /** Turns a vector along the axes into the paths' amplitudes, in place. */
  toAmplitudes(real: Float32Array, imaginary: Float32Array, start: number): void {
    const { axes, delays, paths } = this;
    for (let axis = paths - 1; axis >= 0; axis--) {
      const row = axis * this.norms.length;
      let a = real[start + axis];
      let b = imaginary[start + axis];
      for (let path = axis + 1; path < paths; path++) {
        const share = axes[row + delays[path]];
        a -= share * real[start + path];
        b -= share * imaginary[start + path];
      }
      const reciprocal = 1 / axes[row + delays[axis]];
      real[start + axis] = a * reciprocal;
      imaginary[start + axis] = b * reciprocal;
    }
  }

  /** The reverse of `toAmplitudes`. */
  toAxes(real: Float32Array, imaginary: Float32Array, start: number): void {
    const { axes, delays, paths } = this;
    for (let axis = 0; axis < paths; axis++) {
      const row = axis * this.norms.length;
      let a = 0;
      let b = 0;
      for (let path = axis; path < paths; path++) {
        const share = axes[row + delays[path]];
        a += share * real[start + path];
        b += share * imaginary[start + path];
      }
      real[start + axis] = a;
      imaginary[start + axis] = b;
    }
  }
}

// The channel over a gapless run of grids, sample by sample: prefixes too, and from one grid into the next.
import { fromDb } from "../phy/mathematics/decibels.js";
import { tabulate } from "../phy/mathematics/lists.js";
import { legendreSeries } from "../phy/mathematics/special-functions.js";
import { ComplexMatrix } from "../phy/memory/complex-matrix.js";
import type { Floats, Workspace } from "../phy/memory/workspace.js";
import { Grid, Waveform } from "../phy/ofdm/grid.js";
import type { Numerology } from "../phy/ofdm/numerology.js";
import { Ofdm } from "../phy/ofdm/ofdm.js";
import { RandomStream, type Seed } from "../phy/random/random-stream.js";
import type { Sender, SentGrids } from "./channel.js";
import { Fading } from "./fading.js";
import { pathSpectra } from "./frequency-response.js";
import { noiseVarianceAt, WhiteNoise } from "./noise.js";
import { pathsOf } from "./propagation.js";
import { approach, trackMetres, type Train } from "./train.js";
import { ordersNeeded } from "./waveform-filter.js";

/** A gain's polynomials are fitted to the FFT window. These further terms carry them through the prefix. */
const PREFIX_ORDERS = 2;

export interface ContinuousChannelConfig {
  readonly numerology: Numerology;
  readonly senders: readonly Sender[];
  readonly seed: Seed;
  /** The receive antenna. */
  readonly antenna: number;
  /** On a resource element. */
  readonly snrDb: number;
}

interface SenderPaths {
  readonly fading: Fading;
  /** By path: its delay rounded up, and its amplitude with the phase ramp that takes the excess back. */
  readonly paths: readonly { readonly wholeSamples: number; readonly spectrum: ComplexMatrix }[];
  readonly trainPhase: TrainPhase | undefined;
}

/** The Doppler phase of a train, which runs on from grid to grid. */
class TrainPhase {
  /** By sample of the latest grid. */
  readonly rotations: ComplexMatrix;
  private radians = 0;

  constructor(
    workspace: Workspace,
    private readonly numerology: Numerology,
    private readonly train: Train,
    private readonly dopplerHz: number,
    private metres: number,
  ) {
    this.rotations = ComplexMatrix.zeros(workspace, 1, numerology.gridSamples);
  }

  advance(): void {
    const { train, rotations } = this;
    const seconds = 1 / this.numerology.sampleRateHz;
    for (let sample = 0; sample < rotations.columns; sample++) {
      rotations.real[sample] = Math.cos(this.radians);
      rotations.imaginary[sample] = Math.sin(this.radians);
      this.radians += 2 * Math.PI * this.dopplerHz * approach(train, this.metres) * seconds;
      this.metres += (train.speedKmh / 3.6) * seconds;
    }
  }
}

/**
 * y(t) = Σ g_p(t − τ_p) x(t − τ_p) + n(t) at one antenna, over all senders, ports and paths. The
 * delays are exact, as each path's waveform is made anew from the grid. There is silence before the first grid.
 */
export class ContinuousChannel {
  private readonly senders: readonly SenderPaths[];
  private readonly noise: WhiteNoise;
  private readonly ofdm: Ofdm;
  private readonly delayedGrid: Grid;
  private readonly delayed: Waveform;
  private readonly faded: ComplexMatrix;
  /** By symbol, with its prefix: its samples before and after one path's gain, and each order's polynomial over them. */
  private readonly symbols: readonly {
    readonly start: number;
    readonly delayed: ComplexMatrix;
    readonly faded: ComplexMatrix;
    readonly envelopes: readonly Floats[];
  }[];
  private readonly orders: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly config: ContinuousChannelConfig,
  ) {
    const { numerology, senders, seed } = config;
    const { fftSize, prefixSamples, windowStarts } = numerology;
    this.orders =
      Math.max(...senders.map(({ propagation }) => ordersNeeded(propagation, numerology))) +
      PREFIX_ORDERS;
    this.senders = senders.map((sender, index) => this.createSender(sender, index));
    this.noise = new WhiteNoise(workspace, seed);
    this.ofdm = new Ofdm(workspace, numerology);
    this.delayedGrid = new Grid(workspace, numerology);
    this.delayed = new Waveform(workspace, numerology);
    this.faded = ComplexMatrix.zeros(workspace, 1, numerology.gridSamples);
    this.symbols = prefixSamples.map((prefix, symbol) => {
      const [start, length] = [windowStarts[symbol] - prefix, prefix + fftSize];
      const polynomials = tabulate(length, (sample) =>
        legendreSeries((2 * (sample - prefix) + 1) / fftSize - 1, this.orders),
      );
      return {
        start,
        delayed: ComplexMatrix.zeros(workspace, 1, length),
        faded: ComplexMatrix.zeros(workspace, 1, length),
        envelopes: tabulate(this.orders, (order) =>
          workspace.floatsFrom(polynomials.map((values) => values[order])),
        ),
      };
    });
  }

  /**
   * Adds a grid and its noise to the whole run's samples, which are real and imaginary parts in
   * turn. The grids must come in order, from 0.
   */
  carry(gridIndex: number, sent: SentGrids, received: Float32Array): void {
    const { kernels } = this.workspace;
    const { numerology, antenna, snrDb } = this.config;
    const { faded: samples, symbols } = this;
    const start = gridIndex * numerology.gridSamples;
    this.senders.forEach(({ fading, paths, trainPhase }, sender) => {
      const ports = sent[sender];
      trainPhase?.advance();
      ports.forEach((_, port) => fading.evaluate(gridIndex, port, antenna));
      paths.forEach(({ wholeSamples, spectrum }, path) => {
        for (const { faded } of symbols) faded.clear();
        ports.forEach((grid, port) => this.addFaded(grid, spectrum, fading.gains[port], path));
        for (const { start: first, faded } of symbols)
          kernels.copySamples(samples.handle, first, faded.handle, 0, faded.columns, 1);
        if (trainPhase)
          kernels.multiplyElements(samples.handle, samples.handle, trainPhase.rotations.handle);
        addSamples(received, start + wholeSamples, samples, 1);
      });
    });
    // The FFT is unitary, so a sample's noise has the variance of an element's.
    this.noise.draw(0, gridIndex, antenna, samples);
    addSamples(received, start, samples, Math.sqrt(noiseVarianceAt(snrDb)));
  }

  private addFaded(grid: Grid, spectrum: ComplexMatrix, gains: ComplexMatrix, path: number): void {
    const { kernels } = this.workspace;
    const { delayedGrid, symbols } = this;
    kernels.multiplyElements(delayedGrid.elements.handle, grid.elements.handle, spectrum.handle);
    this.ofdm.modulate(delayedGrid, this.delayed);
    symbols.forEach(({ start, delayed, faded, envelopes }, symbol) => {
      kernels.copySamples(
        delayed.handle,
        0,
        this.delayed.samples.handle,
        start,
        delayed.columns,
        1,
      );
      envelopes.forEach(({ byteOffset }, order) => {
        const { real, imaginary } = gains.at(order * symbols.length + symbol, path);
        kernels.addShaped(faded.handle, delayed.handle, byteOffset, real, imaginary);
      });
    });
  }

  private createSender({ propagation, powerDb }: Sender, index: number): SenderPaths {
    const { workspace, orders } = this;
    const { numerology, seed } = this.config;
    const { train, dopplerHz } = propagation;
    const paths = pathsOf(propagation, numerology);
    const spectra = pathSpectra(
      workspace,
      numerology,
      paths.map(({ power, delaySamples }) => ({
        power: power * fromDb(powerDb),
        delaySamples: delaySamples - Math.ceil(delaySamples),
      })),
    );
    const name = index === 0 ? "" : ` ${index}`;
    const fading = new Fading(workspace, {
      numerology,
      propagation: train ? { ...propagation, train: undefined, dopplerHz: 0 } : propagation,
      gridStartsSeconds: "continuous",
      orders,
      seed,
      name,
    });
    fading.draw(0);
    const place = workspace.floats(1);
    new RandomStream(workspace, seed, `track${name}`).fillUniform(place, 0);
    return {
      fading,
      paths: spectra.rowViews().map((spectrum, path) => ({
        wholeSamples: Math.ceil(paths[path].delaySamples),
        spectrum,
      })),
      trainPhase:
        train &&
        new TrainPhase(workspace, numerology, train, dopplerHz, place[0] * trackMetres(train)),
    };
  }
}

/** Adds a row to real and imaginary parts in turn, from sample `start` on. What falls outside is dropped. */
export function addSamples(
  sum: Float32Array,
  start: number,
  { real, imaginary, columns }: ComplexMatrix,
  scale: number,
): void {
  const end = Math.min(columns, sum.length / 2 - start);
  for (let sample = Math.max(-start, 0); sample < end; sample++) {
    sum[2 * (start + sample)] += scale * real[sample];
    sum[2 * (start + sample) + 1] += scale * imaginary[sample];
  }
}

import { tabulate } from "../mathematics/lists.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Integers, Workspace } from "../memory/workspace.js";
import type { AntennaRows } from "../mimo/antenna-rows.js";
import { DelayBank } from "./delay-bank.js";
import type { Signalled } from "./estimator.js";
import { PathSearch } from "./path-search.js";
import { bandCentre, pilotBlocks } from "./pilot-blocks.js";

/** A path that does not stand out of the noise is taken to have this share of the noise's power. */
const LEAST_POWER_SHARE = 0.1;
/** Noise at one delay gets as strong as a sure path with a probability of about e^−this. */
const SURE_NATS = 8;

/** One port's channel to one antenna in one band, over the port's pilot symbols. */
export interface Track {
  readonly port: number;
  readonly antenna: number;
  readonly band: number;
  /** The frequency that its paths' phases are referred to, in spacings. */
  readonly centre: number;
  /** Its first row of `DelayProfile.projections`. Each pilot symbol has one. */
  readonly firstRow: number;
}

/** The paths that a grid's pilots show, and how each one stands at each pilot symbol. */
export class DelayProfile {
  readonly bank: DelayBank;
  readonly found: PathSearch;
  readonly tracks: readonly Track[];
  /** By path, a block's mean energy along its axis, without the noise. */
  readonly powers: Float64Array;
  /** A row of pilots for each block. */
  readonly blocks: ComplexMatrix;
  /** By port, its rows of `blocks` as one, and where its pilots have them. */
  private readonly ports: readonly { readonly rows: ComplexMatrix; readonly indices: Integers }[];
  /** By row, each path's response at the block's centre, if that is not its track's. */
  private readonly staggers: readonly (ComplexMatrix | undefined)[];

  constructor(
    private readonly workspace: Workspace,
    { numerology, pilots, antennas }: Signalled,
  ) {
    const { offsets, blocks } = pilotBlocks(numerology, pilots.pattern);
    const key = ["delay bank", numerology.spacingHz, numerology.prefixSamples, numerology.fftSize];
    const bank = (this.bank = workspace.shared(
      [...key, ...offsets].join(),
      () => new DelayBank(workspace, numerology, offsets),
    ));
    let rows = 0;
    this.tracks = blocks.flatMap((bands, port) =>
      tabulate(antennas, (antenna) =>
        bands.map((own, band) => {
          rows += own.length;
          return { port, antenna, band, centre: bandCentre(own), firstRow: rows - own.length };
        }),
      ).flat(),
    );
    this.blocks = ComplexMatrix.zeros(workspace, rows, offsets.length);
    const sets = blocks.flatMap((bands, port) =>
      bands.map(({ length: symbols }, band) => ({
        symbols,
        firstRows: this.tracks
          .filter((track) => track.port === port && track.band === band)
          .map(({ firstRow }) => firstRow),
      })),
    );
    this.found = new PathSearch(workspace, bank, { count: rows, antennas, sets });
    this.powers = new Float64Array(this.found.mostPaths);
    this.staggers = this.tracks.flatMap(({ port, band, centre }) =>
      blocks[port][band].map((block) =>
        block.centre === centre ? undefined : bank.responsesAt([block.centre - centre]),
      ),
    );
    const { pitch } = this.blocks;
    this.ports = pilots.ports.map(({ silence }, port) => {
      const own = this.tracks.filter((track) => track.port === port);
      const indices = own.flatMap(({ antenna, band }) =>
        blocks[port][band].flatMap(({ firstPilot }) =>
          tabulate(
            pitch,
            (pilot) => antenna * silence.pitch + firstPilot + Math.min(pilot, offsets.length - 1),
          ),
        ),
      );
      return {
        rows: this.blocks.view(own[0].firstRow * pitch, 1, indices.length),
        indices: workspace.integersFrom(indices),
      };
    });
  }

  /** Rows × paths: each block along each path's axis, as at its track's centre. */
  get projections(): ComplexMatrix {
    return this.found.projections;
  }

  /** `pilots` are by port, and each is divided by its sent value. */
  measure(pilots: readonly AntennaRows[]): void {
    const { found, staggers } = this;
    this.cut(pilots);
    found.search(this.blocks);
    for (let path = 0; path < found.paths; path++)
      this.powers[path] = Math.max(
        found.energies[path] - found.noiseVariance,
        LEAST_POWER_SHARE * found.noiseVariance,
      );
    for (let row = 0; row < staggers.length; row++) {
      const responses = staggers[row];
      if (responses) this.unstagger(row, responses);
    }
  }

  /** Fills `blocks`. */
  cut(pilots: readonly AntennaRows[]): void {
    for (let port = 0; port < pilots.length; port++) {
      const { rows, indices } = this.ports[port];
      this.workspace.kernels.gather(rows.handle, pilots[port].all.handle, indices.byteOffset);
    }
  }

  secondsOf(path: number): number {
    return this.bank.seconds[this.found.delays[path]];
  }

  /** The mean of delay^order over the paths, by their power. A path that noise could feign is left out. */
  moment(order: 1 | 2): number {
    const { found, powers } = this;
    const { rows } = this.blocks;
    const least = found.noiseVariance * (Math.sqrt((2 * SURE_NATS) / rows) + SURE_NATS / rows);
    let total = 0;
    let weighted = 0;
    for (let path = 0; path < found.paths; path++) {
      if (path > 0 && powers[path] < least) continue;
      const seconds = this.secondsOf(path);
      total += powers[path];
      weighted += powers[path] * (order === 1 ? seconds : seconds * seconds);
    }
    return weighted / total;
  }

  private unstagger(row: number, responses: ComplexMatrix): void {
    const { found } = this;
    const { real, imaginary, pitch } = found.projections;
    const start = row * pitch;
    found.toAmplitudes(real, imaginary, start);
    for (let path = 0; path < found.paths; path++) {
      const at = found.delays[path] * responses.pitch;
      const a = real[start + path];
      const b = imaginary[start + path];
      real[start + path] = a * responses.real[at] + b * responses.imaginary[at];
      imaginary[start + path] = b * responses.real[at] - a * responses.imaginary[at];
    }
    found.toAxes(real, imaginary, start);
  }
}

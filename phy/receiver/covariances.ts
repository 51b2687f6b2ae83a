// The covariance of noise and interference between the antennas, for interference rejection combining.
import { tabulate } from "../mathematics/lists.js";
import { checkSize } from "../mathematics/sizes.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Floats, Integers, Workspace } from "../memory/workspace.js";
import { AntennaRows } from "../mimo/antenna-rows.js";
import type { SymbolLayout } from "../mimo/transmit-diversity.js";
import type { Pilots } from "../ofdm/pilots.js";
import type { WeightedChannel } from "./element-weights.js";
import type { Signalled } from "./estimator.js";
import type { Reception } from "./reception.js";

/** A group's few pilots are joined by this many imagined ones, for each antenna, that show white noise. */
const WHITE_SAMPLES_PER_ANTENNA = 3;

export interface DisturbanceCovariance {
  /** Its Cholesky factor at each element, as `kernels/whitening.ts` has it. Valid until the next call. */
  factors(reception: Reception, channel: WeightedChannel, point: number): ComplexMatrix;
}

/** The pilots as a last layout, so that the channel is estimated there too. Its length is even, for pairs. */
export function pilotLayout({ ports }: Pilots): SymbolLayout {
  const elements = ports.flatMap((port) => [...port.elements]);
  return { elements: elements.length % 2 === 0 ? elements : [elements[0], ...elements] };
}

/** From what the estimated channel leaves of the pilots, in each group of subcarriers. */
export class MeasuredCovariance implements DisturbanceCovariance {
  /** By port, the group of each pilot. */
  private readonly groups: readonly Int32Array[];
  /** By group, its pilots. */
  private readonly counts: Int32Array;
  /** The estimates' column for the first port's first pilot. */
  private readonly firstColumn: number;
  /** One pilot's, by antenna: real, imaginary. */
  private readonly residual: Float64Array;
  /** A column for each group. */
  private readonly covariances: AntennaRows;
  private readonly unloaded: ComplexMatrix;
  private readonly byElement: AntennaRows;
  private readonly groupOfElement: Integers;

  /** The signalled elements end with the `pilotLayout`. */
  constructor(
    private readonly workspace: Workspace,
    private readonly signalled: Signalled,
    groupSubcarriers: number,
  ) {
    const { numerology, pilots, elements, antennas } = signalled;
    const groupOf = (element: number): number =>
      Math.floor(numerology.subcarrierOf(element) / groupSubcarriers);
    const groups = Math.ceil(numerology.subcarriers / groupSubcarriers);
    this.groups = pilots.ports.map((port) => Int32Array.from(port.elements, groupOf));
    this.counts = new Int32Array(groups);
    this.firstColumn = elements.length;
    for (const group of this.groups.flatMap((own) => [...own])) {
      this.counts[group]++;
      this.firstColumn--;
    }
    checkSize(
      elements.every((element) => this.counts[groupOf(element)] > antennas),
      "interference rejection needs more pilots than antennas in each group of subcarriers",
    );
    this.residual = new Float64Array(2 * antennas);
    this.covariances = new AntennaRows(workspace, antennas ** 2, groups);
    this.unloaded = ComplexMatrix.zeros(workspace, antennas ** 2, groups);
    this.byElement = new AntennaRows(workspace, antennas ** 2, elements.length);
    this.groupOfElement = workspace.integersFrom(elements.map(groupOf));
  }

  factors(reception: Reception, { gains, meanError }: WeightedChannel): ComplexMatrix {
    const { kernels } = this.workspace;
    const { antennas, pilots } = this.signalled;
    const { all, rows } = this.covariances;
    const imagined = WHITE_SAMPLES_PER_ANTENNA * antennas;
    this.sumResiduals(reception, gains);
    const white = imagined * this.noiseFloor();
    for (let entry = 0; entry < rows.length; entry++) {
      const { real, imaginary, columns } = rows[entry];
      const isDiagonal = entry % (antennas + 1) === 0;
      for (let group = 0; group < columns; group++) {
        const scale = pilots.power / (this.counts[group] + imagined);
        real[group] *= scale;
        imaginary[group] *= scale;
        // The estimate takes its error out of the pilots' residual, and adds it to the data's.
        if (isDiagonal) real[group] += scale * white + (1 + pilots.power) * meanError;
      }
    }
    kernels.factoriseCovariances(all.handle, antennas);
    for (let row = 0; row < antennas; row++)
      for (let entry = row * antennas; entry <= row * antennas + row; entry++)
        kernels.gather(
          this.byElement.rows[entry].handle,
          rows[entry].handle,
          this.groupOfElement.byteOffset,
        );
    return this.byElement.all;
  }

  private sumResiduals({ pilots }: Reception, gains: ComplexMatrix): void {
    const { antennas } = this.signalled;
    const { residual } = this;
    const { real, imaginary, pitch } = this.covariances.all;
    this.covariances.all.clear();
    for (let port = 0, column = this.firstColumn; port < pilots.length; port++) {
      const observed = pilots[port].all;
      for (let pilot = 0; pilot < observed.columns; pilot++, column++) {
        for (let i = 0; i < antennas; i++) {
          const own = i * observed.pitch + pilot;
          const estimate = (port * antennas + i) * gains.pitch + column;
          const a = (residual[2 * i] = observed.real[own] - gains.real[estimate]);
          const b = (residual[2 * i + 1] = observed.imaginary[own] - gains.imaginary[estimate]);
          for (let j = 0; j <= i; j++) {
            const at = (i * antennas + j) * pitch + this.groups[port][pilot];
            real[at] += a * residual[2 * j] + b * residual[2 * j + 1];
            imaginary[at] += b * residual[2 * j] - a * residual[2 * j + 1];
          }
        }
      }
    }
  }

  /** What the other antennas cannot predict of the last one, over all groups. Strong interferers hardly raise it. */
  private noiseFloor(): number {
    const { kernels } = this.workspace;
    const { antennas } = this.signalled;
    const { unloaded, counts } = this;
    const sums = this.covariances.all.handle;
    kernels.addScaled(unloaded.handle, sums, sums, 0);
    kernels.factoriseCovariances(unloaded.handle, antennas);
    let groups = 0;
    let precision = 0;
    for (let group = 0; group < counts.length; group++) {
      if (counts[group] <= antennas) continue;
      // The inverse of a Wishart matrix of n samples has the mean R⁻¹ / (n − antennas).
      const reciprocal = unloaded.real[(unloaded.rows - 1) * unloaded.pitch + group];
      precision += (counts[group] - antennas) * reciprocal ** 2;
      groups++;
    }
    return groups / precision;
  }
}

/** What an ideal receiver knows of another transmitter. */
export interface TrueInterferer {
  /** As `ChannelEstimate.gains`, for the grid that is being received. */
  gains(): ComplexMatrix;
  /** By element, the mean power that each of its ports sends. */
  readonly powers: readonly number[];
}

/** From the interferers' true channels, at each element. */
export class TrueCovariance implements DisturbanceCovariance {
  private readonly covariances: AntennaRows;
  private readonly powers: readonly Floats[];

  /** `whitePowers` are by SNR point: the noise, and whatever else all antennas have apart. */
  constructor(
    private readonly workspace: Workspace,
    private readonly signalled: Pick<Signalled, "elements" | "antennas">,
    private readonly interferers: readonly TrueInterferer[],
    private readonly whitePowers: readonly number[],
  ) {
    const { elements, antennas } = signalled;
    this.covariances = new AntennaRows(workspace, antennas ** 2, elements.length);
    this.powers = tabulate(interferers.length, (one) =>
      workspace.floatsFrom(interferers[one].powers),
    );
  }

  factors(_reception: Reception, _channel: WeightedChannel, point: number): ComplexMatrix {
    const { kernels } = this.workspace;
    const { antennas } = this.signalled;
    const { all, rows } = this.covariances;
    all.clear();
    for (let entry = 0; entry < rows.length; entry += antennas + 1)
      rows[entry].real.fill(this.whitePowers[point]);
    for (let one = 0; one < this.interferers.length; one++) {
      const gains = this.interferers[one].gains().handle;
      kernels.addCovariances(all.handle, gains, this.powers[one].byteOffset, antennas);
    }
    kernels.factoriseCovariances(all.handle, antennas);
    return all;
  }
}

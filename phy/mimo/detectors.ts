// From what the antennas received, and the channel, to one value for each symbol that was sent.
import { tabulate } from "../mathematics/lists.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Floats, Integers, Workspace } from "../memory/workspace.js";
import { type CombinedSymbols, createCombinedSymbols } from "../modulation/combined-symbols.js";
import { checkDiversity, portsAt, type SymbolLayout } from "./transmit-diversity.js";

/** The channel at the elements that are detected. */
export interface ChannelEstimate {
  /** Row port · antennas + antenna, and a column for each element. */
  readonly gains: ComplexMatrix;
  /** By element, one over the power of noise, interference and estimation error together. */
  readonly weights: Floats;
}

export interface Detector {
  /** Where `detect` leaves its result. It is unbiased and in true scale, and may be longer than the layout. */
  readonly symbols: CombinedSymbols;
  /** `received` is antennas × elements. */
  detect(received: ComplexMatrix, channel: ChannelEstimate): void;
}

export interface DetectorConfig {
  readonly ports: number;
  readonly antennas: number;
  readonly layout: SymbolLayout;
}

/**
 * Room at the end: a layout's share of the symbols may start within a SIMD vector, and kernels read
 * whole ones.
 */
const SPARE_COLUMNS = 4;

export function createDetector(workspace: Workspace, config: DetectorConfig): Detector {
  checkDiversity(config.ports, config.layout.elements.length);
  return config.ports === 1
    ? new MaximumRatioDetector(workspace, config.layout.elements.length + SPARE_COLUMNS)
    : new DiversityDetector(workspace, config);
}

/** For one transmit antenna. */
export class MaximumRatioDetector implements Detector {
  readonly symbols: CombinedSymbols;

  constructor(
    private readonly workspace: Workspace,
    count: number,
  ) {
    this.symbols = createCombinedSymbols(workspace, count);
  }

  detect(received: ComplexMatrix, { gains, weights }: ChannelEstimate): void {
    const { symbols } = this;
    this.workspace.kernels.combine(
      symbols.matched.handle,
      symbols.gains.byteOffset,
      received.handle,
      gains.handle,
      weights.byteOffset,
    );
  }
}

/** For one of the two ports that send each element: its channel at each antenna, and where the estimate has that. */
interface PortChannel {
  readonly channel: ComplexMatrix;
  readonly asRow: ComplexMatrix;
  readonly indices: Integers;
}

/** For transmit diversity. It solves each pair of symbols by MMSE. */
class DiversityDetector implements Detector {
  readonly symbols: CombinedSymbols;
  private readonly pair: readonly PortChannel[];

  constructor(
    private readonly workspace: Workspace,
    { ports, antennas, layout }: DetectorConfig,
  ) {
    const senders = layout.elements.map((_, place) => portsAt(ports, layout, place));
    this.symbols = createCombinedSymbols(workspace, senders.length + SPARE_COLUMNS);
    this.pair = tabulate(2, (role) => {
      const channel = ComplexMatrix.zeros(workspace, antennas, senders.length);
      const { pitch } = channel;
      const indices = tabulate(
        antennas * pitch,
        (index) => (senders.at(index % pitch)?.[role] ?? 0) * antennas * pitch + index,
      );
      return {
        channel,
        asRow: channel.view(0, 1, indices.length),
        indices: workspace.integersFrom(indices),
      };
    });
  }

  detect(received: ComplexMatrix, { gains, weights }: ChannelEstimate): void {
    const { kernels } = this.workspace;
    const { symbols, pair } = this;
    for (const { asRow, indices } of pair)
      kernels.gather(asRow.handle, gains.handle, indices.byteOffset);
    kernels.combinePairs(
      symbols.matched.handle,
      symbols.gains.byteOffset,
      received.handle,
      pair[0].channel.handle,
      pair[1].channel.handle,
      weights.byteOffset,
    );
  }
}

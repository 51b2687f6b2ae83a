import { phasor } from "../mathematics/complex.js";
import { tabulate } from "../mathematics/lists.js";
import { mean } from "../mathematics/sums.js";
import { ComplexMatrix, wholeVectors } from "../memory/complex-matrix.js";
import type { Floats, Workspace } from "../memory/workspace.js";
import type { Numerology } from "../ofdm/numerology.js";

/** Delays are tried this many times within what a block can resolve, and within a cyclic prefix. */
const STEPS_IN_RESOLUTION = 3;
const STEPS_IN_PREFIX = 8;
/** Paths are looked for from a prefix too early to a prefix too late, if the pilots are dense enough. */
const PREFIXES_SEARCHED = 3;
/** With sparser pilots, this share of the delays that they tell apart lies before the window's start. */
const EARLY_SHARE = 0.29;
/** A system with less of a prefix is searched as if it had this share of a symbol. */
const SHORTEST_PREFIX_SHARE = 1 / 16;

/** The delays at which paths are found, for pilots so many subcarriers apart. */
export function searchedDelays(
  { prefixSamples, fftSize, spacingHz }: Numerology,
  pilotSpacing: number,
): { earliestSeconds: number; widthSeconds: number; prefixSeconds: number } {
  const prefixSeconds =
    Math.max(Math.min(...prefixSamples) / fftSize, SHORTEST_PREFIX_SHARE) / spacingHz;
  const widthSeconds = Math.min(PREFIXES_SEARCHED * prefixSeconds, 1 / (pilotSpacing * spacingHz));
  return { earliestSeconds: -EARLY_SHARE * widthSeconds, widthSeconds, prefixSeconds };
}

/** Of the delays searched, this share at either end is not to be relied on: sparse pilots confuse the two ends. */
export const UNSURE_SHARE = 0.06;

/** What a single path looks like on a block of pilots, for each delay of a fine grid. */
export class DelayBank {
  readonly seconds: readonly number[];
  readonly stepSeconds: number;
  /** Paths closer than this look like one. */
  readonly resolutionSeconds: number;
  readonly pilots: number;
  /** Delays × pilots: each path's response, of unit energy. */
  readonly responses: ComplexMatrix;
  /** The overlap of two paths, by their distance in steps from −(delays − 1) on. Symmetric pilots make it real. */
  readonly overlaps: Floats;
  /** It takes the middle delay out of a block, so that the others lie symmetrically about none. */
  private readonly centring: ComplexMatrix;
  /** As `correlateDelays` takes them. */
  private readonly angles: ComplexMatrix;

  /** `offsets` are the pilots' distances from the block's centre, in spacings. */
  constructor(
    private readonly workspace: Workspace,
    private readonly numerology: Numerology,
    offsets: readonly number[],
  ) {
    const pilotSpacing = offsets[1] - offsets[0];
    const { earliestSeconds, widthSeconds, prefixSeconds } = searchedDelays(
      numerology,
      pilotSpacing,
    );
    this.pilots = offsets.length;
    this.resolutionSeconds = 1 / (offsets.length * pilotSpacing * numerology.spacingHz);
    const longestStep = Math.min(
      this.resolutionSeconds / STEPS_IN_RESOLUTION,
      prefixSeconds / STEPS_IN_PREFIX,
    );
    const delays = 2 * wholeVectors(Math.round(widthSeconds / longestStep) / 2);
    const step = (this.stepSeconds = widthSeconds / delays);
    // A path that comes on time lies on the grid.
    this.seconds = tabulate(delays, (delay) => (delay + Math.round(earliestSeconds / step)) * step);
    const scale = 1 / Math.sqrt(offsets.length);
    const upper = offsets.filter((offset) => offset >= 0);
    const middleSeconds = this.seconds[delays / 2] - step / 2;
    this.responses = this.responsesAt(offsets, scale);
    this.centring = ComplexMatrix.from(workspace, 1, offsets.length, (_, pilot) =>
      phasor(offsets[pilot] * numerology.spacingHz * middleSeconds, scale),
    );
    this.angles = ComplexMatrix.from(workspace, upper.length, delays / 2, (pilot, delay) =>
      phasor(upper[pilot] * numerology.spacingHz * (delay + 0.5) * step),
    );
    this.overlaps = workspace.floatsFrom(
      tabulate(2 * delays - 1, (index) => {
        const radians = 2 * Math.PI * numerology.spacingHz * (index - delays + 1) * step;
        return mean(offsets.map((offset) => Math.cos(radians * offset)));
      }),
    );
  }

  /** Gives each block's correlation with each path's response. It overwrites the blocks. */
  correlate(blocks: ComplexMatrix, correlations: ComplexMatrix): void {
    const { kernels } = this.workspace;
    kernels.multiplyElements(blocks.handle, blocks.handle, this.centring.handle);
    kernels.correlateDelays(correlations.handle, blocks.handle, this.angles.handle);
  }

  /** Delays × offsets: each path's response so many spacings from a block's centre, times `scale`. */
  responsesAt(offsets: readonly number[], scale = 1): ComplexMatrix {
    const { workspace, seconds, numerology, stepSeconds } = this;
    const key = ["path responses", numerology.spacingHz, seconds[0], stepSeconds, seconds.length];
    return workspace.shared([...key, scale, ...offsets].join(), () =>
      ComplexMatrix.from(workspace, seconds.length, offsets.length, (delay, column) =>
        phasor(-offsets[column] * numerology.spacingHz * seconds[delay], scale),
      ),
    );
  }
}

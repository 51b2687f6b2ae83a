import { SingularValueDecomposition } from "ml-matrix";
import { lowRankRoot } from "../../phy/mathematics/cholesky.js";
import { type Complex, conjugate, sumOf, times } from "../../phy/mathematics/complex.js";
import { tabulate } from "../../phy/mathematics/lists.js";
import { sum } from "../../phy/mathematics/sums.js";
import type { Fading } from "../fading.js";
import { gatherPairs, scatterPairs } from "./pairs.js";
import { evenly, Proposal, type Shape } from "./proposal.js";

const PLAIN_SHARE = 0.15;
/** Relative to that of all observations fading together. */
const PARTS_SHARE = 4;
/** The deepest fades are about this likely. */
const DEEPEST = 1e-12;
/** From one depth to the next, in standard deviations of the received energy. */
const STEP = 1.4;
/** Below this share of the strongest, a fading mode is ignored; below the second, it is weak. */
const [NEGLIGIBLE, WEAK] = [1e-5, 0.1];

/** What `observe` sees of each of a fading's Gaussians alone. */
export function probe(fading: Fading, observe: () => Complex[]): Complex[][] {
  const { independent } = fading;
  return tabulate(fading.fades ? independent.real.length : 0, (index) => {
    independent.clear();
    independent.real[index] = 1;
    fading.correlate();
    return observe();
  });
}

/** The independent modes in which the energy of some observations fades. */
function modesOf(responses: readonly (readonly Complex[])[]): Shape {
  const product = (row: number, column: number): Complex =>
    sumOf(responses[row].length, (at) =>
      times(conjugate(responses[row][at]), responses[column][at]),
    );
  const strongest = Math.max(0, ...responses.map((_, index) => product(index, index).real));
  const root = lowRankRoot(responses.length, product, NEGLIGIBLE * strongest);
  if (root.length === 0) return { axes: [], gains: [] };
  // A complex vector spans two real ones.
  const rows = responses.flatMap((_, index) => [
    root.flatMap((column) => [column[index].real, -column[index].imaginary]),
    root.flatMap((column) => [column[index].imaginary, column[index].real]),
  ]);
  const { leftSingularVectors, diagonal } = new SingularValueDecomposition(rows, {
    computeRightSingularVectors: false,
  });
  return {
    axes: diagonal.map((_, axis) => ({
      start: 0,
      values: Float64Array.from(leftSingularVectors.getColumn(axis)),
    })),
    gains: diagonal.map((value) => (value / diagonal[0]) ** 2),
  };
}

/** Strengths from mild to deepest, close enough for each one's fades to overlap the next one's. */
function depthsOf({ gains }: Shape): number[] {
  const overModes = (term: (gain: number) => number): number => sum(gains.map(term)) / 2;
  const strengths = [STEP / Math.sqrt(overModes((gain) => gain ** 2))];
  for (;;) {
    const strength = strengths[strengths.length - 1];
    if (overModes((gain) => Math.log1p(strength * gain)) > -Math.log(DEEPEST)) return strengths;
    const modes = overModes((gain) => 1 / (1 + 1 / (strength * gain)) ** 2);
    strengths.push(strength * Math.exp(STEP / Math.sqrt(Math.max(modes, 1))));
  }
}

/**
 * Draws a user's channel faded where that user is received. The density is tilted by
 * exp(−strength · energy), which is how an error rate weights it at some SNR. A mixture over all
 * strengths serves every SNR with the same trials.
 */
export class DeepFades {
  private readonly proposal: Proposal;
  private readonly values: Float64Array;
  private readonly indices: readonly number[];

  /** `responses` are as `probe` gives them. `parts` are subsets of the observations whose fading alone can cause errors. */
  constructor(
    private readonly fading: Fading,
    responses: readonly (readonly Complex[])[],
    parts: readonly (readonly number[])[] = [],
  ) {
    const all = modesOf(responses);
    const strong = all.gains.filter((gain) => gain >= WEAK).length;
    // Weak modes may help a receiver little, or even harm it. Then errors come without their fading.
    const shapes: Shape[] = [...new Set([all.gains.length, strong])]
      .filter((count) => count > 0)
      .map((count) => ({ axes: all.axes.slice(0, count), gains: all.gains.slice(0, count) }));
    const wholes = shapes.length;
    for (const part of wholes > 0 ? parts : [])
      shapes.push(modesOf(responses.map((response) => part.map((at) => response[at]))));
    const components = shapes.flatMap((modes, shape) =>
      evenly(
        shape < wholes ? 1 : PARTS_SHARE / parts.length,
        depthsOf(modes).map((strength) => ({ squeeze: { shape, strength } })),
      ),
    );
    this.indices = [...responses.keys()];
    this.values = new Float64Array(2 * responses.length);
    this.proposal = new Proposal(this.values.length, PLAIN_SHARE, shapes, components);
  }

  /** Goes after the fading's own `draw`. Returns the weight. */
  redraw(choice: number): number {
    const { values, fading } = this;
    if (values.length === 0) return 1;
    gatherPairs(values, 0, fading.independent, this.indices);
    const weight = this.proposal.redraw(values, choice);
    scatterPairs(values, 0, fading.independent, this.indices);
    fading.correlate();
    return weight;
  }
}

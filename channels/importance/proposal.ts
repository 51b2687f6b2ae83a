// Importance sampling of Gaussian values. A vector is real: complex values of power 1, as pairs.

/** A vector that is 0 before `start`, and after its values. */
export interface Axis {
  readonly start: number;
  readonly values: Float64Array;
}

/** Orthonormal axes, each with how strongly it is squeezed. */
export interface Shape {
  readonly axes: readonly Axis[];
  readonly gains: readonly number[];
}

/**
 * One density of the mixture: shifted along a direction, or squeezed along a shape's axes. Only
 * direction 0 goes with a squeeze.
 */
export interface Component {
  readonly share: number;
  readonly shift?: { readonly direction: number; readonly distance: number };
  /** An axis's variance is divided by 1 + strength · gain, so a negative strength widens it. */
  readonly squeeze?: { readonly shape: number; readonly strength: number };
}

function dot(whole: Float64Array, values: Float64Array, start = 0): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += whole[start + index] * values[index];
  return total;
}

export function addScaled(
  whole: Float64Array,
  factor: number,
  values: Float64Array,
  start = 0,
): void {
  for (let index = 0; index < values.length; index++)
    whole[start + index] += factor * values[index];
}

export function along(vector: Float64Array, { start, values }: Axis): number {
  return dot(vector, values, start);
}

/** Adds the part of `vector` that lies along an axis. */
export function addProjection(
  target: Float64Array,
  factor: number,
  vector: Float64Array,
  axis: Axis,
): void {
  addScaled(target, factor * along(vector, axis), axis.values, axis.start);
}

/** Components that split a share evenly. */
export function evenly(share: number, draws: readonly Omit<Component, "share">[]): Component[] {
  return draws.map((draw) => ({ ...draw, share: share / draws.length }));
}

/** Up to an error rate of 1e-12, a boundary is within 0.7 standard deviations of one. In fades it is near. */
const SHIFTS = [
  { distance: 0.9, share: 0.3 },
  { distance: 1.8, share: 0.33 },
  { distance: 2.7, share: 0.22 },
  { distance: 3.6, share: 0.1 },
  { distance: 4.6, share: 0.05 },
];

/** `shares` are by direction. */
export function shiftsAlong(shares: readonly number[]): Component[] {
  return shares.flatMap((whole, direction) =>
    SHIFTS.map(({ distance, share }) => ({ share: whole * share, shift: { direction, distance } })),
  );
}

/**
 * A mixture of Gaussians to draw from in place of the true one. A weight is the true density over
 * that of the whole mixture, so a mean of weighted values is unbiased whatever the components are.
 * One component is the true density, and no weight is above 1 over its share.
 */
export class Proposal {
  /** To be filled with any length, before `aim`. They must not depend on the values. */
  readonly directions: readonly Float64Array[];
  private readonly components: readonly Component[];
  /** By component: the logarithm of its share, and of what its squeeze raises the density by. */
  private readonly logScales: readonly number[];
  /** By shape, on its axes: the values, and the first direction. */
  private readonly coordinates: readonly Float64Array[];
  private readonly slopes: readonly Float64Array[];
  /** By direction, its product with the values. */
  private readonly reaches: Float64Array;

  constructor(
    size: number,
    plainShare: number,
    private readonly shapes: readonly Shape[],
    others: readonly Component[],
  ) {
    const total = others.reduce((sum, { share }) => sum + share, 0);
    const directions = Math.max(0, ...others.map(({ shift }) => 1 + (shift?.direction ?? -1)));
    this.components = [
      { share: total > 0 ? plainShare : 1 },
      ...others.map((other) => ({ ...other, share: (other.share * (1 - plainShare)) / total })),
    ];
    this.logScales = this.components.map(({ share, squeeze }) =>
      (squeeze ? shapes[squeeze.shape].gains : []).reduce(
        (sum, gain) => sum + Math.log1p((squeeze?.strength ?? 0) * gain) / 2,
        Math.log(share),
      ),
    );
    this.directions = Array.from({ length: directions }, () => new Float64Array(size));
    this.coordinates = shapes.map(({ axes }) => new Float64Array(axes.length));
    this.slopes = shapes.map(({ axes }) => new Float64Array(axes.length));
    this.reaches = new Float64Array(directions);
  }

  /** Takes up new directions. */
  aim(): void {
    const { directions, shapes, slopes } = this;
    for (const direction of directions) {
      const length = Math.sqrt(dot(direction, direction));
      if (length > 0) addScaled(direction, 1 / length - 1, direction);
      // Any fixed direction keeps the weights right.
      else direction[0] = 1;
    }
    for (let shape = 0; shape < shapes.length; shape++) {
      const { axes } = shapes[shape];
      for (let axis = 0; axis < axes.length; axis++)
        slopes[shape][axis] = along(directions[0], axes[axis]);
    }
  }

  /** Turns plainly drawn values into a draw of the mixture, and returns its weight. `choice` is uniform. */
  redraw(values: Float64Array, choice: number): number {
    const { shift, squeeze } = this.chosen(choice);
    if (squeeze) {
      const { axes, gains } = this.shapes[squeeze.shape];
      for (let axis = 0; axis < axes.length; axis++) {
        const change = 1 / Math.sqrt(1 + squeeze.strength * gains[axis]) - 1;
        addProjection(values, change, values, axes[axis]);
      }
    }
    if (shift) addScaled(values, shift.distance, this.directions[shift.direction]);
    return 1 / this.densityRatio(values);
  }

  private chosen(choice: number): Component {
    let rest = choice;
    for (const component of this.components) if ((rest -= component.share) < 0) return component;
    return this.components[0];
  }

  private densityRatio(values: Float64Array): number {
    const { components, shapes, directions, coordinates, reaches } = this;
    for (let shape = 0; shape < shapes.length; shape++) {
      const { axes } = shapes[shape];
      for (let axis = 0; axis < axes.length; axis++) {
        coordinates[shape][axis] = along(values, axes[axis]);
      }
    }
    for (let index = 0; index < directions.length; index++)
      reaches[index] = dot(directions[index], values);
    let ratio = 0;
    for (let index = 0; index < components.length; index++) {
      const { shift, squeeze } = components[index];
      let exponent = this.logScales[index];
      if (shift) exponent += shift.distance * (2 * reaches[shift.direction] - shift.distance);
      if (squeeze) exponent -= squeeze.strength * this.energy(squeeze.shape, shift?.distance ?? 0);
      ratio += Math.exp(exponent);
    }
    return ratio;
  }

  /** Σ gain · coordinate², around a point on the first direction. */
  private energy(shape: number, distance: number): number {
    const { gains } = this.shapes[shape];
    let energy = 0;
    for (let axis = 0; axis < gains.length; axis++)
      energy +=
        gains[axis] * (this.coordinates[shape][axis] - distance * this.slopes[shape][axis]) ** 2;
    return energy;
  }
}

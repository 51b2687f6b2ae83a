// TeX cannot reckon with lengths above 5.7 m, which a point far outside a narrow range would have.
import type { Axis } from "../figures/figure.js";

/** What is drawn reaches this many lengths of an axis beyond its ends. */
const REACH = 2;

/** Along one axis, in the units that it is drawn in. */
export class Reach {
  private readonly isLogarithmic: boolean;
  private readonly ends: readonly number[];

  constructor({ type, range }: Axis) {
    const [low, high] = range ? [Math.min(...range), Math.max(...range)] : [-Infinity, Infinity];
    this.isLogarithmic = type === "log";
    this.ends = [low - REACH * (high - low), high + REACH * (high - low)];
  }

  holds(value: number): boolean {
    return this.placeOf(value) >= this.ends[0] && this.placeOf(value) <= this.ends[1];
  }

  clamped(value: number): number {
    return this.holds(value)
      ? value
      : this.valueAt(this.ends[this.placeOf(value) > this.ends[1] ? 1 : 0]);
  }

  /** The shares of the way from one value to another between which it is within reach. */
  sharesWithin(from: number, to: number): number[] {
    const [start, length] = [this.placeOf(from), this.placeOf(to) - this.placeOf(from)];
    if (length === 0) return this.holds(from) ? [0, 1] : [1, 0];
    return this.ends.map((end) => (end - start) / length).sort((a, b) => a - b);
  }

  between(from: number, to: number, share: number): number {
    return this.valueAt(this.placeOf(from) + share * (this.placeOf(to) - this.placeOf(from)));
  }

  private placeOf(value: number): number {
    return this.isLogarithmic ? Math.log10(Math.max(value, 0)) : value;
  }

  private valueAt(place: number): number {
    return this.isLogarithmic ? Math.exp(place * Math.LN10) : place;
  }
}

type Point = readonly [x: number, y: number];

/** Where the line between two points comes within reach, and where it leaves it, if it does. */
export function crossings(reaches: readonly Reach[], from: Point, to: Point): Point[] {
  const spans = reaches.map((reach, axis) => reach.sharesWithin(from[axis], to[axis]));
  const [enters, leaves] = [
    Math.max(0, spans[0][0], spans[1][0]),
    Math.min(1, spans[0][1], spans[1][1]),
  ];
  return (enters < leaves ? [enters, leaves] : [])
    .filter((share) => share > 0 && share < 1)
    .map((share) => [
      reaches[0].between(from[0], to[0], share),
      reaches[1].between(from[1], to[1], share),
    ]);
}

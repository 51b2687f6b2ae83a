/** The share of receptions in which an oscillator's offset is expected beside the Doppler shift. */
const OFFSET_SHARE = 0.1;
/** The table has this many steps over the offsets of one sign. */
const STEPS = 20;

/** How likely each frequency shift is, before the pilots are seen. */
export class ShiftPrior {
  readonly largestHz: number;
  private readonly stepHz: number;
  private readonly steps: readonly (readonly [hertz: number, probability: number])[];

  /** The Doppler shifts are equally likely. An offset may add anything up to ±`offsetRangeHz`. */
  constructor(dopplerShiftsHz: readonly number[], offsetRangeHz: number) {
    const stepHz = (this.stepHz = offsetRangeHz / STEPS);
    const probabilities = new Map<number, number>();
    const add = (hertz: number, share: number): void => {
      const step = stepHz * Math.round(hertz / stepHz);
      probabilities.set(step, (probabilities.get(step) ?? 0) + share / dopplerShiftsHz.length);
    };
    for (const hertz of dopplerShiftsHz) {
      add(hertz, 1 - OFFSET_SHARE);
      for (let step = -STEPS; step <= STEPS; step++)
        add(hertz + step * stepHz, OFFSET_SHARE / (2 * STEPS + 1));
    }
    this.steps = [...probabilities];
    this.largestHz = Math.max(...this.steps.map(([hertz]) => Math.abs(hertz)));
  }

  /** Of measuring a shift with an error of this variance, up to a constant. It may be −Infinity. */
  logDensity(measuredHz: number, varianceHz2: number): number {
    const spread = 2 * (varianceHz2 + this.stepHz ** 2);
    let density = 0;
    for (const step of this.steps)
      density += step[1] * Math.exp(-((measuredHz - step[0]) ** 2) / spread);
    return Math.log(density);
  }
}

// The high-speed train of TS 36.101 B.3 and TS 36.104 B.3: one path, to masts that stand beside the track.

export interface Train {
  readonly speedKmh: number;
  /** D_s, from one mast to the next. */
  readonly mastSpacingM: number;
  /** D_min, from a mast to the track. */
  readonly mastDistanceM: number;
}

/** TS 36.101 Table B.3-1. */
export const DEFAULT_TRAIN: Train = { speedKmh: 300, mastSpacingM: 300, mastDistanceM: 2 };
export const TRAIN_DOPPLER_HZ = 750;

/** After two masts the Doppler shift repeats. */
export function trackMetres({ mastSpacingM }: Train): number {
  return 2 * mastSpacingM;
}

/** cos θ: the Doppler shift at some point of the track, over the largest. */
export function approach(train: Train, metres: number): number {
  const { mastSpacingM, mastDistanceM } = train;
  const position = metres % trackMetres(train);
  const ahead =
    position <= mastSpacingM ? mastSpacingM / 2 - position : position - 1.5 * mastSpacingM;
  return ahead / Math.hypot(mastDistanceM, ahead);
}

// The high-speed train of TS 36.101 B.3: one path, to masts that stand beside the track.

const MAST_SPACING_METRES = 300;
const MAST_DISTANCE_METRES = 2;
export const TRAIN_SPEED_KMH = 300;
export const TRAIN_DOPPLER_HZ = 750;
/** After two masts the Doppler shift repeats. */
export const TRACK_METRES = 2 * MAST_SPACING_METRES;

/** cos θ: the Doppler shift at some point of the track, over the largest. */
export function approach(metres: number): number {
  const position = metres % TRACK_METRES;
  const ahead =
    position <= MAST_SPACING_METRES
      ? MAST_SPACING_METRES / 2 - position
      : position - 1.5 * MAST_SPACING_METRES;
  return ahead / Math.hypot(MAST_DISTANCE_METRES, ahead);
}

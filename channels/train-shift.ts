import type { Numerology } from "../phy/ofdm/numerology.js";
import type { Fading } from "./fading.js";

/** The Doppler shift plus the frequency offset that a train has in one grid: how fast its one tone turns. */
export function trainShiftHz(fading: Fading, numerology: Numerology, gridIndex: number): number {
  const { real, imaginary, pitch } = fading.shapesIn(gridIndex);
  const radians = Math.atan2(
    imaginary[pitch] * real[0] - real[pitch] * imaginary[0],
    real[pitch] * real[0] + imaginary[pitch] * imaginary[0],
  );
  const seconds = numerology.symbolCentreSeconds(1) - numerology.symbolCentreSeconds(0);
  return radians / (2 * Math.PI * seconds);
}

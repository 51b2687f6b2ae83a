/** A path may reach into the next OFDM symbol, but not through it. */
export const LONGEST_DELAY_US = 66;
/** A third of the subcarrier spacing: far beyond what LTE can carry. */
export const HIGHEST_DOPPLER_HZ = 5000;
export const LARGEST_PAYLOAD_BITS = 200_000;
export const MOST_VARIANTS = 100;

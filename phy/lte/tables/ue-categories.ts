// What a terminal can receive (TS 36.306 Table 4.1-1), with one code word on up to two layers.

interface Category {
  /** The largest transport block on the DL-SCH. */
  readonly mostBlockBits: number;
  /** N_soft. */
  readonly softChannelBits: number;
  /** K_C of TS 36.212 5.1.4.1.2. */
  readonly carrierShare: number;
}

const category = (mostBlockBits: number, softChannelBits: number, carrierShare = 1): Category => ({
  mostBlockBits,
  softChannelBits,
  carrierShare,
});

/** From category 1 on. */
const CATEGORIES = [
  category(10296, 250368),
  category(51024, 1237248),
  category(75376, 1237248),
  category(75376, 1827072),
  category(149776, 3667200),
  category(75376, 3654144, 2),
  category(75376, 3654144, 2),
  category(299856, 35982720, 5),
  category(75376, 5481216),
  category(75376, 5481216),
  category(75376, 7308288),
  category(75376, 7308288),
];
export const HIGHEST_UE_CATEGORY = CATEGORIES.length;

/** M_limit, which FDD's processes reach. */
const BUFFERED_PROCESSES = 8;

export function mostBlockBitsOf(ueCategory: number): number {
  return CATEGORIES[ueCategory - 1].mostBlockBits;
}

/** N_IR of TS 36.212 5.1.4.1.2, in transmission modes 1 and 2. There K_MIMO is 1. */
export function softBufferBitsOf(ueCategory: number): number {
  const { softChannelBits, carrierShare } = CATEGORIES[ueCategory - 1];
  return Math.floor(softChannelBits / (carrierShare * BUFFERED_PROCESSES));
}

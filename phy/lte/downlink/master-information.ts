// The MasterInformationBlock of TS 36.331 6.2.2, in its Release 8 form.
import type { LtePhichConfig } from "./phich-layout.js";

export const MASTER_INFORMATION_BITS = 24;
/** The values of dl-Bandwidth, in RBs. */
export const STANDARD_BANDWIDTHS: readonly number[] = [6, 15, 25, 50, 75, 100];
const PHICH_RESOURCES: readonly LtePhichConfig["phichResource"][] = ["1/6", "1/2", 1, 2];
export const FRAME_NUMBERS = 1024;
/** One block takes 40 ms, so it leaves out the two lowest bits of the frame number. */
export const FRAMES_PER_BROADCAST = 4;
const SPARE_BITS = 10;

/** The widest bandwidth within a carrier's that the block has a value for. */
export function announcedBandwidth(resourceBlocks: number): number {
  return Math.max(...STANDARD_BANDWIDTHS.filter((blocks) => blocks <= resourceBlocks));
}

/** The block in a frame, as a number whose highest bit is sent first. */
export function masterInformation(
  resourceBlocks: number,
  { phichDuration, phichResource }: LtePhichConfig,
): (frame: number) => number {
  const bandwidth = STANDARD_BANDWIDTHS.indexOf(announcedBandwidth(resourceBlocks));
  const phich =
    (Number(phichDuration === "extended") << 2) | PHICH_RESOURCES.indexOf(phichResource);
  return (frame) => {
    const period = Math.floor((frame % FRAME_NUMBERS) / FRAMES_PER_BROADCAST);
    return ((bandwidth << 11) | (phich << 8) | period) << SPARE_BITS;
  };
}

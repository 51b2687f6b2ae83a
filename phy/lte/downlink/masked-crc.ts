// Downlink control information (TS 36.212 5.3.3). A block is the payload, then its masked CRC.
import type { Bits, Workspace } from "../../memory/workspace.js";
import { Crc, CRC_POLYNOMIALS } from "../../coding/crc.js";

export const GRANT_CRC_BITS = CRC_POLYNOMIALS["16"].parityBits;

/** The CRC with a user's identity added to it (5.3.3.2). */
export class MaskedCrc {
  private readonly crc: Crc;

  constructor(workspace: Workspace) {
    this.crc = new Crc(workspace, CRC_POLYNOMIALS["16"]);
  }

  /** Overwrites the end of a block. */
  attach(block: Bits, identity: number): void {
    this.crc.attach(block);
    for (let bit = 0; bit < GRANT_CRC_BITS; bit++)
      block[block.length - 1 - bit] ^= (identity >> bit) & 1;
  }

  /** The one identity for which a block passes. */
  identityOf(block: Bits): number {
    let sent = 0;
    for (let bit = block.length - GRANT_CRC_BITS; bit < block.length; bit++)
      sent = (sent << 1) | block[bit];
    return sent ^ this.crc.parityOf(block);
  }
}

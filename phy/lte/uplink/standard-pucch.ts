// PUCCH formats 1a and 1b (TS 36.211 5.4.1, 5.5.2.2), in blocks that no other format uses.
import { CYCLIC_SHIFTS } from "../../mapping/code-mapping.js";
import { complex } from "../../mathematics/complex.js";
import { goldBytes } from "../../modulation/gold-sequence.js";
import type { Carrier } from "../frame/carrier.js";
import { groupHop, lteBaseSequence, shiftedSequence } from "./base-sequences.js";
import { hoppingBlock, type PucchLayout, slotSpreading } from "./pucch-layout.js";

/** The Walsh rows of Table 5.4.1-2 that each cyclic prefix uses. */
const ROWS = { normal: [0, 1, 3], extended: [0, 3] } as const;

/** `spacing` is Δ_shift: 1, 2 or 3. */
export function ltePucch(carrier: Carrier, spacing: number, groupHopping = false): PucchLayout {
  const { cellId, cyclicPrefix, symbolsPerSlot } = carrier;
  const { symbols } = carrier.numerology;
  const rows = ROWS[cyclicPrefix];
  const perBlock = (rows.length * CYCLIC_SHIFTS) / spacing;
  return {
    ...slotSpreading(carrier, { cover: "orthogonal", coverLength: 4 }),
    resourcesPerBlock: perBlock,
    resources: perBlock * 2 * Math.floor(carrier.resourceBlocks / 2),
    codesOf(resource) {
      // n′(n_s): the second slot gives each resource other neighbours.
      const first = resource % perBlock;
      const second = ((rows.length * (first + 1)) % (perBlock + 1)) - 1;
      return [first, second].map((index, slot) => {
        const rank = Math.floor((index * spacing) / CYCLIC_SHIFTS);
        const offset = cyclicPrefix === "normal" ? rank % spacing : rank;
        const shift = (index * spacing + offset) % CYCLIC_SHIFTS;
        return {
          block: hoppingBlock(carrier, Math.floor(resource / perBlock), slot),
          data: { shift, row: rows[rank] },
          pilot: { shift, row: rank },
          dataPhase: index % 2 === 0 ? complex(1) : complex(0, 1),
        };
      });
    },
    baseSequences(subframe) {
      const bases = [2 * subframe, 2 * subframe + 1].map((slot) =>
        lteBaseSequence(cellId, 1, groupHopping ? groupHop(cellId, slot) : 0),
      );
      // n_cs^cell(n_s, l) of 5.4.
      const hops = goldBytes(cellId, symbols * (subframe + 1)).slice(-symbols);
      return hops.map((hop, symbol) =>
        shiftedSequence(bases[Math.floor(symbol / symbolsPerSlot)], hop),
      );
    },
  };
}

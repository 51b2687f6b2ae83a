import type { LinkSettings } from "./definitions.js";

/**
 * A link's number goes up with every change to what its trials count. Counts of different numbers
 * are never added: a checkpoint is not continued, and a cluster's worker takes no batch.
 * `test/sim/links/numerics.test.js` tells when one is due.
 */
export const NUMERICS: Readonly<Record<LinkSettings["link"], number>> = {
  code: 1,
  pdsch: 1,
  pusch: 1,
  pdcch: 1,
  phich: 1,
  pucch: 1,
  harq: 1,
  cell: 1,
};

import type { TransportFormat } from "./mcs.js";

/** TS 36.213 Table 7.2.3-1, from CQI 1 on: the modulation, and the code rate times 1024. */
const CQI_TABLE = [
  ["QPSK", 78],
  ["QPSK", 120],
  ["QPSK", 193],
  ["QPSK", 308],
  ["QPSK", 449],
  ["QPSK", 602],
  ["16QAM", 378],
  ["16QAM", 490],
  ["16QAM", 616],
  ["64QAM", 466],
  ["64QAM", 567],
  ["64QAM", 666],
  ["64QAM", 772],
  ["64QAM", 873],
  ["64QAM", 948],
] as const;

export const HIGHEST_CQI = CQI_TABLE.length;
export const CQI_RATE_DENOMINATOR = 1024;

export interface RateFormat {
  readonly modulation: TransportFormat["modulation"];
  readonly codeRate: number;
}

export function rateFormatOf(cqi: number): RateFormat {
  const [modulation, numerator] = CQI_TABLE[cqi - 1];
  return { modulation, codeRate: numerator / CQI_RATE_DENOMINATOR };
}

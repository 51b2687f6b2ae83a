// FDD minimum performance requirements of TS 36.101 V19.6.0 (8.2, 8.4, 8.5, 8.10, Annex A) and TS 36.104
// V19.2.0 (8.2, 8.3, Annex A). Each SNR, in dB, is an upper limit with a margin for real hardware.

export type Conditions = readonly [
  model: string,
  dopplerHz: number,
  tx: number,
  rx: number,
  correlation: string,
];

export type ReferenceChannel = readonly [
  resourceBlocks: number,
  modulation: string,
  transportBlockBits: number,
  channelBits: number,
];

/** The downlink's are those of subframes 1 to 4 and 6 to 9. */
// prettier-ignore
export const REFERENCE_CHANNELS: Readonly<Record<string, ReferenceChannel>> = {
  "R.4": [6, "QPSK", 408, 1368],
  "R.2": [50, "QPSK", 4392, 13800],
  "R.3": [50, "16QAM", 14112, 27600],
  "R.5": [15, "64QAM", 8504, 11340],
  "R.6": [25, "64QAM", 14112, 18900],
  "R.7": [50, "64QAM", 30576, 41400],
  "R.8": [75, "64QAM", 46888, 62100],
  "R.9": [100, "64QAM", 61664, 82800],
  "R.0": [1, "16QAM", 224, 504],
  "R.1": [1, "16QAM", 256, 552],
  "R.41": [50, "QPSK", 1384, 13800],
  "R.10": [50, "QPSK", 4392, 13200],
  "R.11": [50, "16QAM", 12960, 26400],
  "R.12": [6, "QPSK", 408, 1248],
  "R.46": [50, "QPSK", 5160, 13200],
  "R.13": [50, "QPSK", 4392, 12800],
  "A3-1": [1, "QPSK", 104, 288],
  "A3-2": [6, "QPSK", 600, 1728],
  "A3-3": [15, "QPSK", 1544, 4320],
  "A3-4": [25, "QPSK", 2216, 7200],
  "A3-5": [50, "QPSK", 5160, 14400],
  "A3-6": [75, "QPSK", 6712, 21600],
  "A3-7": [100, "QPSK", 10296, 28800],
  "A4-1": [1, "16QAM", 408, 576],
  "A4-3": [6, "16QAM", 2600, 3456],
  "A4-6": [50, "16QAM", 21384, 28800],
  "A5-1": [1, "64QAM", 712, 864],
  "A5-2": [6, "64QAM", 4392, 5184],
  "A5-5": [50, "64QAM", 36696, 43200],
};

type DataRow = readonly [
  resourceBlocks: number,
  channel: string,
  conditions: Conditions,
  throughputPercent: number,
  snrDb: number,
];

// prettier-ignore
export const PDSCH_ROWS: readonly (readonly [clause: string, test: number, controlSymbols: number, ...DataRow])[] = [
  ["8.2.1.1.1", 1, 2, 50, "R.2", ["EVA", 5, 1, 2, "low"], 70, -1.0],
  ["8.2.1.1.1", 2, 2, 50, "R.2", ["ETU", 70, 1, 2, "low"], 70, -0.4],
  ["8.2.1.1.1", 3, 2, 50, "R.2", ["ETU", 300, 1, 2, "low"], 70, 0.0],
  ["8.2.1.1.1", 4, 2, 50, "R.2", ["HST", 750, 1, 2, "low"], 70, -2.4],
  ["8.2.1.1.1", 5, 4, 6, "R.4", ["EVA", 5, 1, 2, "low"], 70, 0.0],
  ["8.2.1.1.1", 6, 2, 50, "R.3", ["EVA", 5, 1, 2, "low"], 70, 6.7],
  ["8.2.1.1.1", 7, 2, 50, "R.3", ["ETU", 70, 1, 2, "low"], 30, 1.4],
  ["8.2.1.1.1", 8, 2, 50, "R.3", ["ETU", 300, 1, 2, "high"], 70, 9.4],
  ["8.2.1.1.1", 9, 3, 15, "R.5", ["EVA", 5, 1, 2, "low"], 70, 17.6],
  ["8.2.1.1.1", 10, 3, 25, "R.6", ["EVA", 5, 1, 2, "low"], 70, 17.4],
  ["8.2.1.1.1", 11, 2, 50, "R.7", ["EVA", 5, 1, 2, "low"], 70, 17.7],
  ["8.2.1.1.1", 12, 2, 50, "R.7", ["ETU", 70, 1, 2, "low"], 70, 19.0],
  ["8.2.1.1.1", 13, 2, 50, "R.7", ["EVA", 5, 1, 2, "high"], 70, 19.1],
  ["8.2.1.1.1", 14, 2, 75, "R.8", ["EVA", 5, 1, 2, "low"], 70, 17.7],
  ["8.2.1.1.1", 15, 2, 100, "R.9", ["EVA", 5, 1, 2, "low"], 70, 17.6],
  ["8.2.1.1.1", 16, 3, 15, "R.0", ["ETU", 70, 1, 2, "low"], 30, 1.9],
  ["8.2.1.1.1", 17, 2, 50, "R.1", ["ETU", 70, 1, 2, "low"], 30, 1.9],
  ["8.2.1.1.1", 18, 2, 100, "R.1", ["ETU", 70, 1, 2, "low"], 30, 1.9],
  ["8.2.1.1.1", 19, 2, 50, "R.41", ["EVA", 5, 1, 2, "low"], 70, -5.4],
  ["8.2.1.2.1", 1, 2, 50, "R.11", ["EVA", 5, 2, 2, "medium"], 70, 6.8],
  ["8.2.1.2.1", 2, 2, 50, "R.10", ["HST", 750, 2, 2, "low"], 70, -2.3],
  ["8.2.1.2.2", 1, 4, 6, "R.12", ["EPA", 5, 4, 2, "medium"], 70, 0.6],
  ["8.2.1.2.2", 2, 2, 50, "R.13", ["ETU", 70, 4, 2, "low"], 70, -0.9],
];

/** The enhanced receiver type A, in transmit diversity. Each neighbour has its DIP, and the limit is an SINR. */
// prettier-ignore
export const TYPE_A_ROWS: readonly (readonly [clause: string, test: number, controlSymbols: number, ...DataRow, dipsDb: readonly number[]])[] = [
  ["8.2.1.2.4", 1, 2, 50, "R.46", ["EVA", 70, 2, 2, "low"], 70, -1.1, [-2.23, -8.06]],
  ["8.10.1.1.1A", 1, 2, 50, "R.46", ["EVA", 70, 2, 4, "low"], 70, -4.4, [-2.23]],
];

// prettier-ignore
export const PUSCH_ROWS: readonly DataRow[] = [
  [6, "A3-2", ["EPA", 5, 1, 2, "low"], 30, -4.1],
  [6, "A3-2", ["EPA", 5, 1, 2, "low"], 70, 0.1],
  [6, "A4-3", ["EPA", 5, 1, 2, "low"], 70, 10.6],
  [6, "A5-2", ["EPA", 5, 1, 2, "low"], 70, 17.7],
  [6, "A3-1", ["EVA", 5, 1, 2, "low"], 30, -2.7],
  [6, "A3-1", ["EVA", 5, 1, 2, "low"], 70, 1.8],
  [6, "A4-1", ["EVA", 5, 1, 2, "low"], 30, 4.4],
  [6, "A4-1", ["EVA", 5, 1, 2, "low"], 70, 11.3],
  [6, "A5-1", ["EVA", 5, 1, 2, "low"], 70, 18.6],
  [6, "A3-2", ["EVA", 70, 1, 2, "low"], 30, -3.9],
  [6, "A3-2", ["EVA", 70, 1, 2, "low"], 70, 0.7],
  [6, "A4-3", ["EVA", 70, 1, 2, "low"], 30, 4.0],
  [6, "A4-3", ["EVA", 70, 1, 2, "low"], 70, 11.9],
  [6, "A3-1", ["ETU", 70, 1, 2, "low"], 30, -2.4],
  [6, "A3-1", ["ETU", 70, 1, 2, "low"], 70, 2.4],
  [6, "A3-1", ["ETU", 300, 1, 2, "low"], 30, -2.2],
  [6, "A3-1", ["ETU", 300, 1, 2, "low"], 70, 2.9],
  [50, "A3-5", ["EPA", 5, 1, 2, "low"], 30, -4.2],
  [50, "A3-5", ["EPA", 5, 1, 2, "low"], 70, -0.4],
  [50, "A4-6", ["EPA", 5, 1, 2, "low"], 70, 10.8],
  [50, "A5-5", ["EPA", 5, 1, 2, "low"], 70, 18.3],
  [50, "A3-1", ["EVA", 5, 1, 2, "low"], 30, -2.7],
  [50, "A3-1", ["EVA", 5, 1, 2, "low"], 70, 1.9],
  [50, "A4-1", ["EVA", 5, 1, 2, "low"], 30, 4.3],
  [50, "A4-1", ["EVA", 5, 1, 2, "low"], 70, 11.4],
  [50, "A5-1", ["EVA", 5, 1, 2, "low"], 70, 18.8],
  [50, "A3-5", ["EVA", 70, 1, 2, "low"], 30, -4.1],
  [50, "A3-5", ["EVA", 70, 1, 2, "low"], 70, 0.1],
  [50, "A4-6", ["EVA", 70, 1, 2, "low"], 30, 4.5],
  [50, "A4-6", ["EVA", 70, 1, 2, "low"], 70, 12.6],
  [50, "A3-1", ["ETU", 70, 1, 2, "low"], 30, -2.5],
  [50, "A3-1", ["ETU", 70, 1, 2, "low"], 70, 2.4],
  [50, "A3-1", ["ETU", 300, 1, 2, "low"], 30, -2.2],
  [50, "A3-1", ["ETU", 300, 1, 2, "low"], 70, 2.9],
];

/** Each fills its carrier. */
export const TRAIN_CHANNELS = ["A3-2", "A3-3", "A3-4", "A3-5", "A3-6", "A3-7"];

/** The uplink on the train (TS 36.104 Tables 8.2.3.1-1, B.3-1, B.3-2). There is an SNR for each of those channels. */
// prettier-ignore
export const TRAIN_ROWS: readonly (readonly [
  scenario: string, rx: number, mastSpacingM: number, mastDistanceM: number, speedKmh: number,
  dopplerHz: number, snrDbAt30Percent: readonly number[], snrDbAt70Percent: readonly number[],
])[] = [
  ["3", 1, 300, 2, 300, 1150, [-1.5, -2.1, -2.6, -2.7, -2.7, -2.7], [1.9, 1.6, 1.3, 1.2, 1.2, 1.2]],
  ["3-LTE500a", 1, 300, 2, 500, 1944, [-1.5, -2.1, -2.6, -2.7, -2.7, -2.7], [1.9, 1.8, 1.3, 1.7, 1.2, 1.5]],
  ["3-LTE500b", 1, 300, 2, 500, 1750, [-1.5, -2.1, -2.6, -2.7, -2.7, -2.7], [1.9, 1.7, 1.3, 1.7, 1.2, 1.8]],
  ["1", 2, 1000, 50, 350, 1340, [-3.9, -4.5, -5.1, -5.4, -5.2, -5.3], [-0.6, -1.0, -1.4, -1.5, -1.4, -1.4]],
  ["1-LTE500a", 2, 1000, 50, 500, 1944, [-3.9, -4.5, -5.1, -5.4, -5.2, -5.3], [-0.6, -1.0, -1.4, -1.5, -1.4, -1.4]],
  ["1-LTE500b", 2, 1000, 50, 500, 1750, [-3.9, -4.5, -5.1, -5.4, -5.2, -5.3], [-0.6, -1.0, -1.4, -1.2, -1.4, -1.4]],
];

/** 1% missed grants, with two control symbols. */
// prettier-ignore
export const PDCCH_ROWS: readonly (readonly [
  clause: string, channel: string, resourceBlocks: number, elements: number, payloadBits: number,
  conditions: Conditions, snrDb: number,
])[] = [
  ["8.4.1.1", "R.15", 50, 8, 31, ["ETU", 70, 1, 2, "low"], -1.7],
  ["8.4.1.2.1", "R.16", 50, 4, 43, ["EVA", 70, 2, 2, "low"], -0.6],
  ["8.4.1.2.2", "R.17", 25, 2, 42, ["EPA", 5, 4, 2, "medium"], 6.3],
];

/** 0.1% ACK→NACK for the first user. All are in group 0, and share its 0 dB (TS 36.521-1). */
// prettier-ignore
export const PHICH_ROWS: readonly (readonly [
  clause: string, test: string, channel: string, resourceBlocks: number,
  users: readonly (readonly [sequence: number, powerDb: number])[], conditions: Conditions, snrDb: number,
])[] = [
  ["8.5.1.1", "1", "R.18", 50, [[0, -6.79], [1, -2.79], [4, -5.79]], ["ETU", 70, 1, 2, "low"], 5.5],
  ["8.5.1.1", "2", "R.24", 50, [[0, -1.76], [1, -4.76]], ["ETU", 70, 1, 2, "low"], 0.6],
  ["8.5.1.2.1", "1", "R.19", 50, [[0, -6.79], [1, -2.79], [4, -5.79]], ["EVA", 70, 2, 2, "low"], 4.4],
  ["8.5.1.2.1", "1A", "R.19-1", 25, [[0, -6.79], [1, -2.79], [4, -5.79]], ["EVA", 70, 2, 2, "low"], 4.0],
  ["8.5.1.2.2", "1", "R.20", 25, [[0, -6.79], [1, -2.79], [4, -5.79]], ["EPA", 5, 4, 2, "medium"], 6.1],
];

export const PUCCH_BANDWIDTHS = [6, 15, 25, 50, 75, 100];

/** Format 1a: 1% missed ACKs at 1% DTX→ACK. There is an SNR for each of those bandwidths. */
// prettier-ignore
export const PUCCH_ROWS: readonly (readonly [
  users: number, cyclicPrefix: string, conditions: Conditions, snrDb: readonly number[],
])[] = [
  [1, "normal", ["EPA", 5, 1, 2, "low"], [-2.5, -3.9, -4.8, -5.4, -5.3, -5.1]],
  [1, "normal", ["EVA", 5, 1, 2, "low"], [-4.5, -5.1, -5.1, -5.0, -5.1, -5.1]],
  [1, "normal", ["EVA", 70, 1, 2, "low"], [-4.9, -5.2, -5.2, -5.1, -5.2, -5.1]],
  [1, "normal", ["ETU", 300, 1, 2, "low"], [-5.0, -5.1, -4.9, -5.0, -5.2, -5.2]],
  [1, "extended", ["ETU", 70, 1, 2, "low"], [-4.2, -4.3, -4.1, -4.3, -4.2, -4.3]],
  [1, "normal", ["EPA", 5, 1, 4, "low"], [-7.9, -8.4, -8.7, -8.9, -8.9, -9.0]],
  [1, "normal", ["EVA", 5, 1, 4, "low"], [-8.8, -9.1, -9.1, -8.8, -8.9, -8.9]],
  [1, "normal", ["EVA", 70, 1, 4, "low"], [-8.9, -9.0, -9.0, -8.8, -9.0, -8.8]],
  [1, "normal", ["ETU", 300, 1, 4, "low"], [-8.7, -8.9, -8.7, -8.7, -8.9, -8.8]],
  [1, "extended", ["ETU", 70, 1, 4, "low"], [-7.9, -8.1, -7.9, -8.1, -8.0, -8.0]],
  [4, "normal", ["ETU", 70, 1, 2, "low"], [-4.1, -4.4, -4.4, -4.6, -4.6, -4.4]],
];

/** The wanted user is the first. */
export const PUCCH_MULTI_USER = {
  cellId: 150,
  users: [
    { resource: 2, powerDb: 0 },
    { resource: 1, powerDb: 0 },
    { resource: 7, powerDb: -3 },
    { resource: 14, powerDb: 3 },
  ],
};

// `npm run thresholds`: measures the SNRs that link adaptation goes by, and writes their table.
import { writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { CODE_BLOCK_SIZES } from "../dist/phy/coding/turbo-code.js";
import { BITS_PER_SYMBOL } from "../dist/phy/modulation/qam.js";
import { CRC_BITS } from "../dist/phy/coding/segmentation.js";
import { scenarioOf } from "../dist/sim/loading/load.js";
import { simulate } from "../dist/sim/running/simulate.js";

const FILE = new URL("../sim/links/cell/awgn-thresholds.ts", import.meta.url);
const TARGETS = [0.01, 0.1, 0.3];
/** The data elements of 1, 4 and 16 RB. */
const SYMBOLS = [138, 552, 2208];
/** Each modulation's MCS, with room for other overheads. */
const HIGH_RATES = [0.4, 0.5, 0.6, 0.7, 0.8, 0.87, 0.93];
const RATES = {
  QPSK: [0.08, 0.11, 0.15, 0.2, 0.3, ...HIGH_RATES],
  "16QAM": [0.28, ...HIGH_RATES],
  "64QAM": [0.36, ...HIGH_RATES.slice(1)],
};

async function blerCurve(code, snrDb, stop) {
  const data = { link: "code", code, snrDb, stop, compare: { targets: TARGETS } };
  const { curves } = await simulate(scenarioOf(data, "thresholds.json"));
  return curves[0];
}

/** [code rate, the SNR for each target] */
async function measure(modulation, symbols, wantedRate) {
  const codedBits = symbols * BITS_PER_SYMBOL[modulation];
  const wanted = wantedRate * codedBits;
  // Like LTE's block sizes, these need no filler bits.
  const blocks = Math.ceil(wanted / CODE_BLOCK_SIZES.at(-1));
  const blockBits =
    CODE_BLOCK_SIZES.findLast((size) => size <= wanted / blocks) ?? CODE_BLOCK_SIZES[0];
  const infoBits = blocks * blockBits - CRC_BITS * (blocks > 1 ? 1 + blocks : 1);
  const code = { infoBits, codedBits, modulation };
  const shannonDb = Math.floor(10 * Math.log10(2 ** ((blocks * blockBits) / symbols) - 1));
  const rough = await blerCurve(
    code,
    { from: shannonDb, to: shannonDb + 7, step: 0.25 },
    { errors: 16, maxTrials: 32 },
  );
  const middleDb = rough.points.find(({ value }) => value < 0.3).snrDb;
  const step =
    (1.5 / Math.sqrt(symbols) / Math.min(1, 2.5 * (1 - wantedRate) + 0.2)) *
    (wantedRate < 0.2 ? 3 : 2);
  const snrDb = { from: middleDb - 0.5 - 3 * step, to: middleDb + 0.3 + 9 * step, step };
  const { crossings } = await blerCurve(code, snrDb, { errors: 200, maxTrials: 3000 });
  if (crossings.length < TARGETS.length) throw new Error(`no crossing for ${JSON.stringify(code)}`);
  const row = [
    ((blocks * blockBits) / codedBits).toFixed(4),
    ...crossings.map(({ snrDb }) => snrDb.toFixed(2)),
  ];
  console.log(modulation, symbols, ...row);
  return row.map(Number);
}

const table = {};
for (const [modulation, rates] of Object.entries(RATES)) {
  table[modulation] = [];
  for (const symbols of SYMBOLS) {
    const byRate = new Map();
    for (const rate of rates) {
      const row = await measure(modulation, symbols, rate);
      byRate.set(row[0], row);
    }
    table[modulation].push([...byRate.values()]);
  }
}

const source = `// Written by \`npm run thresholds\`, from the AWGN curves of link \`code\`.

export const THRESHOLD_TARGETS = ${JSON.stringify(TARGETS)};
export const THRESHOLD_SYMBOLS = ${JSON.stringify(SYMBOLS)};

/** For each of those numbers of symbols, rows of a code rate and the SNR in dB for each target BLER. */
export const AWGN_THRESHOLDS = ${JSON.stringify(table)};
`;
writeFileSync(FILE, await format(source, { ...(await resolveConfig(FILE)), parser: "typescript" }));

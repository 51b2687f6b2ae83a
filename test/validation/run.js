// `npm run validate [-- NAME…]`: the checks that are too slow for `npm test`. See docs/validation.md.
import { renderTable } from "../../dist/reports/terminal-table.js";
import { conformance } from "../../dist/sim/cli/conformance.js";
import { fixedPointDecoder } from "./fixed-point.js";
import { latexDocuments } from "./latex.js";
import { everyKey, highSnr } from "./links.js";
import { practicalLoss } from "./practical.js";
import { cqiThresholds, pdschThresholds, turboCurve } from "./published-curves.js";
import { coverage, pairing, rare } from "./statistics.js";
import { fullLengthTests } from "./tests.js";
import { viterbiDecoder } from "./viterbi.js";

const signed = (db) => `${db > 0 ? "+" : ""}${db.toFixed(3)}`;

/** A check that holds SNRs against a reference. */
function inDecibels(title, measure) {
  async function* rows() {
    for await (const { what, referenceDb, measuredDb, allowedDb } of measure()) {
      const differenceDb = measuredDb - referenceDb;
      yield {
        cells: [
          what,
          referenceDb.toFixed(3),
          measuredDb.toFixed(3),
          signed(differenceDb),
          allowedDb.map(signed).join(" to "),
        ],
        met: differenceDb >= allowedDb[0] && differenceDb <= allowedDb[1],
      };
    }
  }
  return { title, head: ["reference, dB", "linksim, dB", "difference", "allowed"], rows };
}

const CHECKS = {
  tests: {
    title: "The tests at full length",
    head: ["passed", "failed", "skipped"],
    rows: fullLengthTests,
  },
  turbo: inDecibels("The turbo code, against AFF3CT", turboCurve),
  cqi: inDecibels("SNR for 10% BLER, against the Vienna simulator", cqiThresholds),
  pdsch: inDecibels("SNR for 10% BLER, against srsRAN 4G", pdschThresholds),
  decoder: inDecibels("The decoder, against floating point", fixedPointDecoder),
  viterbi: inDecibels("The Viterbi decoder, against maximum likelihood", viterbiDecoder),
  practical: {
    title: "The practical receiver's loss against lmmse at 10% BLER, in dB",
    head: ["lmmse needs", "no offsets", "−2 µs, 300 Hz", "2 µs, −300 Hz"],
    rows: practicalLoss,
  },
  keys: { title: "Changes to a key", head: ["keys", "changes", "faults"], rows: everyKey },
  "high-snr": { title: "Curves from 20 to 60 dB", head: ["settings", "rises"], rows: highSnr },
  latex: {
    title: "Figures and tables in LaTeX",
    head: ["files", "errors", "widest figure, mm", "names lost"],
    rows: latexDocuments,
  },
  coverage: {
    title: "Intervals that hold the truth",
    head: ["rates", "crossings", "gains"],
    rows: coverage,
  },
  rare: { title: "Rare sampling", head: ["rare", "seconds", "reference"], rows: rare },
  pairing: {
    title: "How many times the trials independent runs would need",
    head: ["least", "median", "most"],
    rows: pairing,
  },
};

/** These are rows of `linksim conformance`, and run only if they are named. */
const CONFORMANCE_CHECKS = ["pdcch", "phich", "pucch"];

async function runCheck({ title, head, rows: measure }) {
  const rows = [];
  for await (const { cells, met } of measure()) {
    if (met === false) process.exitCode = 1;
    rows.push([...cells, { true: "met", false: "MISSED" }[met] ?? ""]);
  }
  console.log(`${title}\n${renderTable({ head: ["", ...head, ""], rows })}\n`);
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CHECKS);
const allowed = [...Object.keys(CHECKS), ...CONFORMANCE_CHECKS];
if (!names.every((name) => allowed.includes(name))) {
  console.error(`Allowed: ${allowed.join(", ")}`);
  process.exit(2);
}
for (const name of names)
  await (CHECKS[name] ? runCheck(CHECKS[name]) : conformance({ only: name }));

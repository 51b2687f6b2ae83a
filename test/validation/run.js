// `npm run validate [-- NAME…]`: the checks that are too slow for `npm test`. See docs/validation.md.
import { renderTable } from "../../dist/reports/terminal.js";
import { conformance } from "../../dist/sim/cli/conformance.js";
import { fixedPointDecoder } from "./fixed-point.js";
import { cqiThresholds, pdschThresholds, turboCurve } from "./published-curves.js";
import { viterbiDecoder } from "./viterbi.js";

const CHECKS = {
  turbo: { title: "The turbo code, against AFF3CT", rows: turboCurve },
  cqi: { title: "SNR for 10% BLER, against the Vienna simulator", rows: cqiThresholds },
  pdsch: { title: "SNR for 10% BLER, against srsRAN 4G", rows: pdschThresholds },
  decoder: { title: "The decoder, against floating point", rows: fixedPointDecoder },
  viterbi: { title: "The Viterbi decoder, against maximum likelihood", rows: viterbiDecoder },
};

/** These are rows of `linksim conformance`, and run only if they are named. */
const CONFORMANCE_CHECKS = ["pdcch", "phich", "pucch"];

const signed = (db) => `${db > 0 ? "+" : ""}${db.toFixed(3)}`;

async function runCheck({ title, rows: measure }) {
  const rows = [];
  for await (const { what, referenceDb, measuredDb, allowedDb } of measure()) {
    const differenceDb = measuredDb - referenceDb;
    const met = differenceDb >= allowedDb[0] && differenceDb <= allowedDb[1];
    if (!met) process.exitCode = 1;
    rows.push([
      what,
      referenceDb.toFixed(3),
      measuredDb.toFixed(3),
      signed(differenceDb),
      allowedDb.map(signed).join(" to "),
      met ? "met" : "MISSED",
    ]);
  }
  const head = ["", "reference, dB", "linksim, dB", "difference", "allowed", ""];
  console.log(`${title}\n${renderTable({ head, rows })}\n`);
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CHECKS);
const allowed = [...Object.keys(CHECKS), ...CONFORMANCE_CHECKS];
if (!names.every((name) => allowed.includes(name))) {
  console.error(`Allowed: ${allowed.join(", ")}`);
  process.exit(2);
}
for (const name of names)
  await (CHECKS[name] ? runCheck(CHECKS[name]) : conformance({ only: name }));

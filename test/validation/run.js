// `npm run validate [-- NAME…]`: the checks that are too slow for `npm test`. See docs/validation.md.
import { renderTable } from "../../dist/reports/terminal.js";
import { fixedPointDecoder } from "./fixed-point.js";
import { cqiThresholds, pdschThresholds, turboCurve } from "./published-curves.js";
import { pdcchRequirements, phichRequirements, pucchRequirements } from "./requirements.js";
import { viterbiDecoder } from "./viterbi.js";

const CHECKS = {
  turbo: { title: "The turbo code, against AFF3CT", rows: turboCurve },
  cqi: { title: "SNR for 10% BLER, against the Vienna simulator", rows: cqiThresholds },
  pdsch: { title: "SNR for 10% BLER, against srsRAN 4G", rows: pdschThresholds },
  decoder: { title: "The decoder, against floating point", rows: fixedPointDecoder },
  viterbi: { title: "The Viterbi decoder, against maximum likelihood", rows: viterbiDecoder },
  pucch: { title: "SNR for 1% missed ACKs, against TS 36.104", rows: pucchRequirements },
  pdcch: { title: "SNR for 1% missed grants, against TS 36.101", rows: pdcchRequirements },
  phich: { title: "SNR for 0.1% ACK→NACK, against TS 36.101", rows: phichRequirements },
};

const signed = (db) => `${db > 0 ? "+" : ""}${db.toFixed(3)}`;

async function runCheck({ title, rows: measure }) {
  const rows = [];
  for await (const { what, referenceDb, measuredDb, allowedDb, failed } of measure()) {
    const differenceDb = measuredDb - referenceDb;
    const met = !failed && differenceDb >= allowedDb[0] && differenceDb <= allowedDb[1];
    if (!met) process.exitCode = 1;
    rows.push([
      what,
      referenceDb.toFixed(3),
      measuredDb.toFixed(3),
      signed(differenceDb),
      allowedDb[0] === -Infinity
        ? `up to ${signed(allowedDb[1])}`
        : allowedDb.map(signed).join(" to "),
      met ? "met" : "MISSED",
    ]);
  }
  const head = ["", "reference, dB", "linksim, dB", "difference", "allowed", ""];
  console.log(`${title}\n${renderTable({ head, rows })}\n`);
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CHECKS);
if (!names.every((name) => Object.hasOwn(CHECKS, name))) {
  console.error(`Allowed: ${Object.keys(CHECKS).join(", ")}`);
  process.exit(2);
}
for (const name of names) await runCheck(CHECKS[name]);

// What a run, or the settings alone, say of a claim. A finding is a `measure`, its value as `text`, and a `verdict`.
import { standings, verdictOf } from "../../dist/reports/verdict.js";
import { resolveScenario } from "../../dist/sim/loading/load.js";
import { parseSource } from "../../dist/sim/scenario/source.js";
import { scenarioFor } from "./scenarios.js";

const VERDICTS = {
  better: "holds",
  worse: "fails",
  "not distinguishable": "not shown",
  "no verdict": "not measured",
};

const RATES = {
  bler: "BLER",
  ber: "ACK/NACK errors",
  grantMissed: "missed grants",
  ackMissed: "missed ACKs",
};

/** A bound too small for two decimals gets more, so that a verdict can be read from the interval. */
function signed(value, decimals = 2) {
  const digits = Math.abs(value).toFixed(decimals);
  if (value !== 0 && Number(digits) === 0 && decimals < 4) return signed(value, decimals + 1);
  return `${value < 0 ? "−" : "+"}${digits}`;
}

const withInterval = (value, { low, high }) => `${signed(value)} [${signed(low)}, ${signed(high)}]`;

/** For a claim with a `target` or a `mean`. */
export function measuredFinding({ variant, target, mean }, results) {
  const { metric } = results.scenario.compare;
  const { label, unit } = results.metrics.find(({ name }) => name === metric);
  if (mean) {
    const found = results.differences.find((one) => one.variant === variant);
    return {
      measure: `${label.toLowerCase()}, ${unit}`,
      text: withInterval(found.difference, found),
      verdict: VERDICTS[verdictOf(found)],
    };
  }
  const rows = standings(results, target);
  const { comparison, gainBound, verdict } = rows.find((row) => row.variant === variant);
  // A curve that levels off above the target leaves a bound on the gain, or nothing.
  const gaps = rows.flatMap((row) => (row.gap ? `\`${row.variant}\`: ${row.gap}` : []));
  return {
    measure: `dB at ${Number((100 * target).toPrecision(6))}% ${RATES[metric] ?? label}`,
    text: comparison
      ? withInterval(comparison.gainDb, comparison)
      : [gainBound ?? [], gaps].flat().join("; "),
    verdict: VERDICTS[verdict],
  };
}

/** For a claim about the mapping itself, which no receiver changes. */
export function exactFinding(claim) {
  const { of, label, lower, equal } = claim.exact;
  const { data, set } = scenarioFor(claim, "lmmse");
  const [variants] = resolveScenario(parseSource(JSON.stringify(data), claim.id), { set }).cases;
  const valueOf = (name) => of(variants.find(({ summary }) => summary.name === name).summary);
  const own = valueOf(claim.variant);
  const other = lower ? valueOf(claim.baseline) : undefined;
  return {
    measure: label,
    text: lower ? `${own} against ${other}` : `${own}`,
    verdict: (lower ? own < other : own === equal) ? "holds" : "fails",
  };
}

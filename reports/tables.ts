// Tables as rows of text, for the terminal and the report alike.
import type { Results, VariantSummary } from "./results.js";
import { curvesOf, standings } from "./verdict.js";
import {
  formatDb,
  formatGainDb,
  formatInterval,
  formatRate,
  formatTarget,
  metricName,
} from "./wording.js";

export interface TextTable {
  readonly head: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export function standingsTable(results: Results): TextTable {
  const { metric, targets } = results.scenario.compare;
  const columns = results.variants.length > 1 ? 5 : 3;
  const rows = targets.flatMap((target) =>
    standings(results, target).map(({ variant, crossing, comparison, verdict, gap }) => [
      formatTarget(target),
      variant,
      crossing ? `${formatDb(crossing.snrDb)} ${formatInterval(crossing, formatDb)}` : (gap ?? ""),
      comparison
        ? `${formatGainDb(comparison.gainDb)} ${formatInterval(comparison, formatGainDb)}`
        : "",
      verdict,
    ]),
  );
  return {
    head: [
      metricName(metric),
      "variant",
      "SNR needed, dB [95%]",
      "gain, dB [95%]",
      "verdict",
    ].slice(0, columns),
    rows: rows.map((row) => row.slice(0, columns)),
  };
}

/** One metric by SNR and variant. A point without errors shows its upper bound. */
export function pointsTable(results: Results, metric: string): TextTable {
  const curves = curvesOf(results, metric);
  const isErrorRate = results.metrics.find(({ name }) => name === metric)?.kind === "errorRate";
  return {
    head: ["SNR, dB", "trials", ...curves.map((curve) => curve.variant)],
    rows: curves[0].points.map(({ snrDb, trials }, index) => [
      String(snrDb),
      String(trials),
      ...curves.map(({ points }) => {
        const { value, high } = points[index];
        return value === 0 && isErrorRate ? `< ${formatRate(high)}` : formatRate(value);
      }),
    ]),
  };
}

/** Nothing for a link without mappings. */
export function resourceUseTable(variants: readonly VariantSummary[]): TextTable | undefined {
  const rows = variants.flatMap(({ name, mapping }) => {
    if (!mapping) return [];
    const { touched, usedShare, free, longestFreeRun } = mapping.use;
    return [
      [
        name,
        String(touched),
        `${Math.round(100 * usedShare)}%`,
        String(free),
        String(longestFreeRun),
      ],
    ];
  });
  return rows.length === 0
    ? undefined
    : { head: ["variant", "RBs touched", "share used", "RBs left", "longest free run"], rows };
}

const DERIVED_LABELS = new Map([
  ["resourceElements", "resource elements"],
  ["payloadBits", "block size, bits"],
  ["codedBits", "coded bits"],
  ["codeRate", "code rate"],
  ["codeBlocks", "code blocks"],
  ["codeBlockBits", "code block size K"],
  ["fillerBits", "filler bits"],
  ["dopplerHz", "Doppler, Hz"],
  ["delaySpreadNs", "RMS delay spread, ns"],
  ["fftSize", "FFT size"],
  ["snrMinusEbN0Db", "SNR − Eb/N0, dB"],
]);

export function derivedTable(variants: readonly VariantSummary[]): TextTable {
  const keys = [...new Set(variants.flatMap(({ derived }) => Object.keys(derived)))];
  return {
    head: ["", ...variants.map(({ name }) => name)],
    rows: keys.map((key) => [
      DERIVED_LABELS.get(key) ?? key,
      ...variants.map(({ derived }) => String(derived[key] ?? "")),
    ]),
  };
}

// Tables as rows of text, for the terminal and the report alike.
import type { Point, Results, VariantSummary } from "./results.js";
import { keysOf, slicesOf } from "./sweep.js";
import { factored, type TextTable } from "./text-table.js";
import { curvesOf, nearestPoint } from "./verdict.js";
import { formatInterval, formatRate } from "./wording.js";

/** The tables of all values of the sweep as one, with a first column for each swept key. */
export function overSweep(results: Results, tableAt: (slice: Results) => TextTable): TextTable {
  const keys = keysOf(results);
  const parts = slicesOf(results).map((slice) => ({ ...slice, ...tableAt(slice.results) }));
  return {
    head: [...keys.map((key) => key.head), ...parts[0].head],
    rows: parts.flatMap(({ value, rows }) =>
      rows.map((row) => [...keys.map((key) => key.textOf(key.placeAt(value))), ...row]),
    ),
    labelColumns: keys.length + (parts[0].labelColumns ?? 1),
  };
}

/** The DTX→ACK rates that were really reached. Nothing for a link that sets none. */
export function falseAlarmTable(results: Results): TextTable | undefined {
  if (!results.variants.every(({ derived }) => "falseAlarm" in derived)) return undefined;
  const percent = (rate: number): string => String(Number((100 * rate).toPrecision(3)));
  const withInterval = (point?: Point): string =>
    point ? `${percent(point.value)}% ${formatInterval(point, percent)} at ${point.snrDb} dB` : "";
  return overSweep(results, (slice) => ({
    head: ["variant", "DTX→ACK set", "near the SNR needed [95%]", "at the highest SNR [95%]"],
    rows: curvesOf(slice, "dtxToAck").map((curve, index) => {
      const crossing = curvesOf(slice, results.scenario.compare.metric)[index].crossings.at(-1);
      const { falseAlarm } = slice.variants[index].derived;
      return [
        curve.variant,
        typeof falseAlarm === "number" ? `${percent(falseAlarm)}%` : falseAlarm,
        withInterval(crossing && nearestPoint(curve, crossing.snrDb)),
        withInterval(curve.points.at(-1)),
      ];
    }),
  }));
}

/** One metric by SNR and variant. A point without errors shows its upper bound. */
export function pointsTable(results: Results, metric: string): TextTable {
  const curves = curvesOf(results, metric);
  const isErrorRate = results.metrics.find(({ name }) => name === metric)?.kind === "errorRate";
  // A variant has no point where it was not simulated, or no trial gave it a sample.
  const all = curves.flatMap(({ points }) => points);
  const trialsAt = (snrDb: number): string => {
    const trials = all.filter((point) => point.snrDb === snrDb).map((point) => point.trials);
    return [...new Set([Math.min(...trials), Math.max(...trials)])].join("–");
  };
  return {
    head: ["SNR, dB", "trials", ...curves.map((curve) => curve.variant)],
    rows: [...new Set(all.map(({ snrDb }) => snrDb))]
      .sort((a, b) => a - b)
      .map((snrDb) => [
        String(snrDb),
        trialsAt(snrDb),
        ...curves.map(({ points }) => {
          const point = points.find((candidate) => candidate.snrDb === snrDb);
          if (!point) return "";
          return point.value === 0 && isErrorRate
            ? `< ${formatRate(point.high)}`
            : formatRate(point.value);
        }),
      ]),
  };
}

/** What each mapping costs, for the links that have such figures. */
export function mappingTable(variants: readonly VariantSummary[]): TextTable | undefined {
  const [{ bands, control }] = variants;
  if (bands) return factsTable(variants, ["bands", "energyPerBitDb", "bandPowerSpreadPercent"]);
  if (!control) return resourceUseTable(variants);
  return factsTable(variants, [
    "bandSharePercent",
    "leastBandSharePercent",
    "largestOverlapPercent",
    "otherDirectionOverlapPercent",
  ]);
}

/** What the pilots cost. Nothing for a link without a downlink. */
export function powerTable(variants: readonly VariantSummary[]): TextTable | undefined {
  return (
    variants.find(({ symbolPowersDb }) => symbolPowersDb) &&
    factsTable(variants, [...PILOT_KEYS, "highestSymbolPowerDb", "meanPowerDb", "elementsLost"])
  );
}

const PILOT_KEYS = ["pilotBoostDb", "pilotBalance"];

/** Whether the pilots are part of a run's question. */
export function pilotsDiffer(variants: readonly VariantSummary[]): boolean {
  const downlinks = variants.filter(({ grid }) => grid);
  return PILOT_KEYS.some((key) => new Set(downlinks.map(({ derived }) => derived[key])).size > 1);
}

/** For a table with a row for each of the run's variants at each value of its sweep. */
export function withSweptKeys(
  run: Pick<Results, "scenario" | "variants">,
  { head, rows }: TextTable,
): TextTable {
  const keys = keysOf(run);
  return {
    head: [...keys.map((key) => key.head), ...head],
    rows: rows.map((row, place) => [
      ...keys.map((key) => key.textOf(key.placeAt(run.variants[place].sweepValue))),
      ...row,
    ]),
    labelColumns: keys.length + 1,
  };
}

export function factsTable(
  variants: readonly VariantSummary[],
  wanted: readonly string[],
): TextTable {
  const keys = wanted.filter((key) => variants.some(({ derived }) => key in derived));
  return {
    head: ["variant", ...keys.map(labelOf)],
    rows: variants.map(({ name, derived }) => [
      name,
      ...keys.map((key) => String(derived[key] ?? "")),
    ]),
  };
}

function resourceUseTable(variants: readonly VariantSummary[]): TextTable | undefined {
  if (!variants.some(({ mapping }) => mapping)) return undefined;
  return {
    head: ["variant", "RBs touched", "share used", "RBs left", "longest free run"],
    rows: variants.map(({ name, mapping }) => {
      if (!mapping) return [name, "", "", "", ""];
      const { touched, usedShare, free, longestFreeRun } = mapping.use;
      const share = touched > 0 ? `${Math.round(100 * usedShare)}%` : "";
      return [name, String(touched), share, String(free), String(longestFreeRun)];
    }),
  };
}

const DERIVED_LABELS = new Map([
  ["resourceElements", "resource elements"],
  ["payloadBits", "block size, bits"],
  ["codedBits", "coded bits"],
  ["codeRate", "code rate"],
  ["highestCodeRate", "highest code rate"],
  ["firstSubframes", "blocks start in subframes"],
  ["softBufferBits", "soft buffer N_IR"],
  ["rateMbps", "rate, Mb/s"],
  ["bitsPerSecondPerHz", "bit/s/Hz"],
  ["cqi", "CQI"],
  ["codeBlocks", "code blocks"],
  ["codeBlockBits", "code block size K"],
  ["fillerBits", "filler bits"],
  ["dopplerHz", "Doppler, Hz"],
  ["delaySpreadNs", "RMS delay spread, ns"],
  ["fftSize", "FFT size"],
  ["snrMinusEbN0Db", "SNR − Eb/N0, dB"],
  ["redundancyVersions", "redundancy versions"],
  ["channelsPerUser", "channels per user"],
  ["energyPerBitDb", "energy per ACK bit, dB"],
  ["bandPowerSpreadPercent", "spread of band power, %"],
  ["resourcesPerBlock", "resources per RB"],
  ["falseAlarm", "DTX→ACK setting"],
  ["elementsPerUser", "CCEs per user"],
  ["elementsInUse", "CCEs in use"],
  ["bandSharePercent", "band spanned, %"],
  ["leastBandSharePercent", "least band spanned, %"],
  ["largestOverlapPercent", "largest overlap, %"],
  ["otherDirectionOverlapPercent", "overlap in the other direction, %"],
  ["neighbourMappings", "neighbours' mappings"],
  ["controlHoles", "free holes in the control region"],
  ["pilotBoostDb", "pilot boost, dB"],
  ["pilotBalance", "boost paid for by"],
  ["pilotShift", "pilot shift"],
  ["highestSymbolPowerDb", "highest symbol over budget, dB"],
  ["meanPowerDb", "mean over budget, dB"],
  ["returnSnrOffsetDb", "return SNR offset, dB"],
  ["localizedUsers", "localized users"],
  ["distributedUsers", "distributed users"],
  ["reportAgeMs", "age of a report, ms"],
  ["outerLoop", "outer loop"],
  ["subframes", "subframes: warm-up + counted"],
  ["targetBler", "target BLER"],
  ["elementsLost", "resource elements lost"],
]);

function labelOf(key: string): string {
  return DERIVED_LABELS.get(key) ?? key;
}

/** What follows from the settings: first what is the same throughout, then what changes. */
export function derivedTables(run: Pick<Results, "scenario" | "variants">): TextTable[] {
  const { variants } = run;
  const keys = new Set(variants.flatMap(({ derived }) => Object.keys(derived)));
  // It is there for programs, and `antennas` says it too.
  keys.delete("receiveAntennas");
  // A swept key has a column already.
  for (const swept of keysOf(run))
    for (const key of keys)
      if (
        swept.key.endsWith(`.${key}`) &&
        variants.every(
          ({ derived, sweepValue }) => derived[key] === swept.values[swept.placeAt(sweepValue)],
        )
      )
        keys.delete(key);
  const facts = factsTable(variants, [...keys]);
  const { same, varying } = factored(withSweptKeys(run, facts));
  return same ? [same, ...varying] : varying;
}

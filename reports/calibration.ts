// The format of calibration.json, and its tables.
import { stringify } from "csv-stringify/sync";
import type { Interval, RecordedScenario, SweepValue } from "./results.js";
import { printable } from "./safe-text.js";
import { renderTable, terminalWidth, WIDTH_OF_A_PIPE, wrapped } from "./terminal-table.js";
import type { TextTable } from "./text-table.js";
import { formatDb, formatSweepValue, sweptKeys, sweptValues } from "./wording.js";

export const CALIBRATION_FORMAT = 1;

/** Two are fitted. The other two show what that buys: MIESM with β = 1, and the plain mean SINR. */
export const MAPPING_NAMES = {
  eesm: "EESM",
  miesm: "MIESM",
  miesmUnfitted: "MIESM, β = 1",
  mean: "mean SINR",
} as const;
export type MappingName = keyof typeof MAPPING_NAMES;
export const MAPPINGS = Object.keys(MAPPING_NAMES) as MappingName[];
export const FITTED = ["eesm", "miesm"] as const;

export interface BlockCount extends Interval {
  readonly trials: number;
  readonly errors: number;
  readonly bler: number;
}

/** Why a mapping has no β. */
export type Doubt = "flat" | "outOfRange" | "fewTrials";

/** How a mapping does on the trials that were not fitted. */
export interface Assessment {
  /** The RMS error of the effective SINR, its 95% interval, and its parts. A positive bias overrates the channel. */
  readonly errorDb: number;
  readonly errorLowDb: number;
  readonly errorHighDb: number;
  readonly biasDb: number;
  readonly scatterDb: number;
  /** At each of the case's `fading` points, from the AWGN curve. */
  readonly predictedBler: readonly number[];
  /** The trials, in bins of their effective SINR. */
  readonly bins: readonly (BlockCount & { readonly sinrDb: number })[];
}

export interface MappingOutcome {
  /** Linear, with its 95% interval. */
  readonly beta?: Interval & { readonly value: number };
  readonly doubt?: Doubt;
  readonly heldOut?: Assessment;
}

/** One variant at one value of the sweep. */
export interface CalibrationCase {
  readonly variant: string;
  readonly sweepValue?: SweepValue;
  readonly mcs?: number;
  readonly modulation: string;
  readonly payloadBits: number;
  readonly codeRate: number;
  /** `sinrDb` is after the antennas are combined. */
  readonly awgn: readonly (BlockCount & { readonly snrDb: number; readonly sinrDb: number })[];
  /** The trials that were not fitted. */
  readonly fading: readonly (BlockCount & { readonly snrDb: number })[];
  /** Empty if a curve has no waterfall. */
  readonly mappings: Readonly<Partial<Record<MappingName, MappingOutcome>>>;
}

export interface Calibration {
  readonly format: typeof CALIBRATION_FORMAT;
  readonly version: string;
  readonly numerics: number;
  readonly complete: boolean;
  readonly scenario: RecordedScenario;
  /** At each SNR. On fading, the first half is fitted. */
  readonly trials: number;
  readonly cases: readonly CalibrationCase[];
  readonly warnings: readonly string[];
  readonly wallSeconds: number;
}

export const CALIBRATION_LEGEND =
  "β is linear, ± its 95% interval. The rest is from fading trials that were not fitted: the RMS error of the effective SINR against the AWGN curve (or its upper bound, where it is too small to measure well), and the BLER at the SNR nearest to 10%, as counted and as predicted. mean is the plain mean SINR, with no mapping.";

function sweptCells({ sweep }: RecordedScenario, { sweepValue }: CalibrationCase) {
  return (sweep ? sweptValues(sweep.key, sweepValue) : []).map((value) =>
    typeof value === "number" ? value : formatSweepValue(value),
  );
}

const keysOf = ({ sweep }: RecordedScenario): string[] => (sweep ? sweptKeys(sweep.key) : []);

/** What tells the cases apart, and each one's name in those terms. */
export function caseNames({ scenario, cases }: Calibration): { head: string; names: string[] } {
  const keys = keysOf(scenario);
  const byVariant = new Set(cases.map(({ variant }) => variant)).size > 1;
  if (keys.length === 0 && !byVariant)
    return { head: "MCS", names: cases.map(({ mcs, modulation }) => String(mcs ?? modulation)) };
  return {
    head: [
      ...keys.map((key) => key.replace(/^\w+\.mcs$/, "MCS")),
      ...(byVariant ? ["variant"] : []),
    ].join(", "),
    names: cases.map((one) =>
      [...sweptCells(scenario, one), ...(byVariant ? [one.variant] : [])].join(", "),
    ),
  };
}

/** The fading point whose counted BLER is nearest to 10%, or −1. */
function workingPoint({ fading }: CalibrationCase): number {
  const distances = fading.map(({ bler }) => Math.abs(Math.log(bler / 0.1)));
  return distances.indexOf(Math.min(...distances));
}

function formatBeta({ beta }: MappingOutcome = {}): string {
  if (!beta) return "none";
  const reach = Math.max(beta.high - beta.value, beta.value - beta.low);
  const decimals = beta.value < 10 ? 2 : beta.value < 100 ? 1 : 0;
  const step = 1 / Number(`1e${decimals}`);
  return `${beta.value.toFixed(decimals)} ±${(step * Math.ceil(reach / step)).toFixed(decimals)}`;
}

function formatError({ heldOut }: MappingOutcome = {}): string {
  if (!heldOut) return "";
  return heldOut.errorLowDb > heldOut.errorHighDb / 2
    ? formatDb(heldOut.errorDb)
    : `<${formatDb(heldOut.errorHighDb)}`;
}

export function calibrationTable(calibration: Calibration): TextTable {
  const { head, names } = caseNames(calibration);
  const percent = (rate?: number): string => (rate === undefined ? "" : (100 * rate).toFixed(1));
  return {
    head: [
      head,
      ...["EESM β", "MIESM β"],
      ...["EESM error, dB", "MIESM error, dB", "mean error, dB"],
      ...["counted BLER, %", "EESM BLER, %", "MIESM BLER, %"],
    ],
    rows: calibration.cases.map((one, index) => {
      const { mappings, fading } = one;
      const point = workingPoint(one);
      return [
        names[index],
        ...FITTED.map((name) => formatBeta(mappings[name])),
        ...[...FITTED, "mean" as const].map((name) => formatError(mappings[name])),
        percent(fading.at(point)?.bler),
        ...FITTED.map((name) => percent(mappings[name]?.heldOut?.predictedBler[point])),
      ];
    }),
  };
}

export function renderCalibration(
  calibration: Calibration,
  width = terminalWidth() ?? WIDTH_OF_A_PIPE,
): string {
  const title = `${calibration.scenario.name}${calibration.complete ? "" : " (interrupted: the results are incomplete)"}`;
  return [
    wrapped(printable(title), width),
    renderTable(calibrationTable(calibration), width),
    wrapped(CALIBRATION_LEGEND, width),
  ].join("\n\n");
}

/** Every row starts with its case. A name that a spreadsheet would take for a formula gets a leading '. */
function csvOf(
  { scenario, cases }: Calibration,
  columns: readonly string[],
  rowsOf: (one: CalibrationCase) => (number | string | undefined)[][],
): string {
  const head = [...keysOf(scenario), "variant", "mcs", "modulation", "payloadBits", "codeRate"];
  const rows = cases.flatMap((one) => {
    const { variant, mcs, modulation, payloadBits, codeRate } = one;
    const start = [...sweptCells(scenario, one), variant, mcs, modulation, payloadBits, codeRate];
    return rowsOf(one).map((row) => [...start, ...row]);
  });
  return stringify([[...head, ...columns], ...rows], {
    cast: { string: (value) => ({ value, escape_formulas: true }) },
  });
}

export function calibrationCsv(calibration: Calibration): string {
  const each = (names: readonly string[], endings: readonly string[]): string[] =>
    names.flatMap((name) => endings.map((ending) => name + ending));
  const columns = [
    ...each(FITTED, ["Beta", "BetaLow", "BetaHigh", "Doubt"]),
    ...["snrDb", "countedBler", "countedLow", "countedHigh"],
    ...each(MAPPINGS, [
      "ErrorDb",
      "ErrorLowDb",
      "ErrorHighDb",
      "BiasDb",
      "ScatterDb",
      "PredictedBler",
    ]),
  ];
  return csvOf(calibration, columns, (one) => {
    const point = workingPoint(one);
    const counted = one.fading.at(point);
    const fits = FITTED.flatMap((name) => {
      const { beta, doubt } = one.mappings[name] ?? {};
      return [beta?.value, beta?.low, beta?.high, doubt];
    });
    const errors = MAPPINGS.flatMap((name) => {
      const { errorDb, errorLowDb, errorHighDb, biasDb, scatterDb, predictedBler } =
        one.mappings[name]?.heldOut ?? {};
      return [errorDb, errorLowDb, errorHighDb, biasDb, scatterDb, predictedBler?.[point]];
    });
    return [[...fits, counted?.snrDb, counted?.bler, counted?.low, counted?.high, ...errors]];
  });
}

export function awgnCsv(calibration: Calibration): string {
  const columns = ["sinrDb", "bler", "low", "high", "errors", "trials"] as const;
  return csvOf(calibration, columns, ({ awgn }) =>
    awgn.map((point) => columns.map((column) => point[column])),
  );
}

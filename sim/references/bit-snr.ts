// Reference points against Eb/N0, moved to the Es/N0 that a run gives them.
import { toDb } from "../../phy/mathematics/decibels.js";
import type { Reference } from "../../reports/reference.js";
import type { Results, VariantSummary } from "../../reports/results.js";
import { slicesOf } from "../../reports/sweep.js";
import { formatGainDb } from "../../reports/wording.js";
import { LINKS } from "../links/definitions.js";
import { scenarioOf } from "../loading/load.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { cellAt, cellNumber, type Row } from "./number-table.js";
import type { Columns } from "./reference-columns.js";

/** Offsets that are closer than these are the same: two variants', and a file's and a run's. */
const SLACK_DB = { variants: 0.01, file: 0.25 };

/** Es/N0 less Eb/N0, where Eb is the energy of the data elements over the payload's bits. */
interface Offset {
  readonly variant: string;
  /** Nothing where there is no one number of bits an element. */
  readonly db?: number;
}

function recordedOffsetDb({ derived }: VariantSummary): number | undefined {
  const { snrMinusEbN0Db, energyPerBitDb, payloadBits, resourceElements } = derived;
  if (typeof snrMinusEbN0Db === "number") return snrMinusEbN0Db;
  if (typeof energyPerBitDb === "number") return -energyPerBitDb;
  return typeof payloadBits === "number" && typeof resourceElements === "number"
    ? toDb(payloadBits / resourceElements)
    : undefined;
}

/** By value of the sweep, and by variant. */
function offsetsOf(results: Results): Offset[][] {
  const slices = slicesOf(results);
  const { scenario } = results;
  // Some links' results do not record their users' energies.
  const names = slices[0].results.variants.map(({ name }) => name);
  const link = LINKS.find(({ simulation }) => simulation.name === scenario.link);
  const cases = link?.bitSnrOffsetsDb
    ? scenarioOf(scenario, scenario.name, names).cases
    : undefined;
  return slices.map(({ title, results: { variants } }, value) =>
    variants.map((summary, index) => {
      const variant = `${summary.name}${title && ` at ${title}`}`;
      if (!cases) return { variant, db: recordedOffsetDb(summary) };
      const all = link?.bitSnrOffsetsDb?.(cases[value][index].settings) ?? [];
      return { variant, db: areSame(all) ? all[0] : undefined };
    }),
  );
}

function areSame(offsetsDb: readonly number[]): boolean {
  return Math.max(...offsetsDb) - Math.min(...offsetsDb) <= SLACK_DB.variants;
}

/** The offset of the curves that share a plot. */
function commonOffsetDb(offsets: readonly Offset[], file: string): number {
  const refusal = (reason: string): ScenarioError =>
    ScenarioError.at(file, `its SNR is Eb/N0, and ${reason}; allowed: a column of Es/N0`);
  const known = offsets.map(({ variant, db }) => {
    if (db !== undefined) return { variant, db };
    throw refusal(`${variant} has no one energy a bit, as its users or its subframes differ in it`);
  });
  if (areSame(known.map(({ db }) => db))) return known[0].db;
  const sorted = known.toSorted((a, b) => a.db - b.db);
  const [least, most] = [sorted[0], sorted[sorted.length - 1]].map(
    ({ variant, db }) => `${formatGainDb(db)} dB for ${variant}`,
  );
  throw refusal(`Es/N0 − Eb/N0 is ${least} but ${most}`);
}

/** Each value of a lone run's sweep has plots of its own, and so may have an offset of its own. */
export function atSymbolSnr(
  references: readonly Reference[],
  runs: readonly Results[],
  file: string,
): Reference[] {
  const isLone = runs.length === 1;
  const labelled = (run: Results, index: number): Offset[] =>
    offsetsOf(run)
      .flat()
      .map(({ variant, db }) => ({ variant: `${variant} of run ${index + 1}`, db }));
  const plots = isLone ? offsetsOf(runs[0]) : [runs.flatMap(labelled)];
  const offsetsDb = plots.map((offsets) => commonOffsetDb(offsets, file));
  const isShared = new Set(offsetsDb).size === 1;
  return offsetsDb.slice(0, isShared ? 1 : undefined).flatMap((offsetDb, plot) => {
    const { value, title } = slicesOf(runs[0])[plot];
    return references.map((reference) => ({
      ...reference,
      ...(!isShared && { sweepValue: value }),
      note: `Points given against Eb/N0 are moved by ${formatGainDb(offsetDb)} dB to Es/N0${isShared ? "" : ` at ${title}`}.`,
      points: reference.points.map((point) => ({ ...point, snrDb: point.snrDb + offsetDb })),
    }));
  });
}

/** Where a file may count its bits otherwise than the run does. */
export function offsetWarnings(
  { snr, bitSnr }: Columns,
  rows: readonly Row[],
  references: readonly Reference[],
  runs: readonly Results[],
): string[] {
  if (!bitSnr) return [];
  if (snr === bitSnr)
    return references.some(({ metric }) => metric === "rawBer")
      ? ["its raw BER is taken to be against the Eb/N0 of payload bits, and not of coded ones."]
      : [];
  const own = rows.flatMap((row) => {
    const [symbolDb, bitDb] = [snr, bitSnr].map(({ index }) => cellNumber(cellAt(row, index)));
    return symbolDb === undefined || bitDb === undefined ? [] : symbolDb - bitDb;
  });
  const ours = runs.flatMap(({ variants }) =>
    variants.flatMap((one) => recordedOffsetDb(one) ?? []),
  );
  const isMet = ours.some((db) => own.some((ownDb) => Math.abs(db - ownDb) <= SLACK_DB.file));
  if (isMet || ours.length === 0 || own.length === 0) return [];
  return [
    `its Es/N0 − Eb/N0 is ${formatGainDb(own[0])} dB and the run's ${formatGainDb(ours[0])} dB, so they differ in code rate or modulation. It is drawn at its Es/N0; to compare at equal Eb/N0, remove that column.`,
  ];
}

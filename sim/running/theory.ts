// The lines of `plot.theory`: the links' closed forms, at the SNRs of a run's results.
import { fromDb } from "../../phy/mathematics/decibels.js";
import { tabulate } from "../../phy/mathematics/lists.js";
import { isCalled, shownName } from "../../reports/presentation.js";
import type { Reference } from "../../reports/reference.js";
import type { Results, SweepValue } from "../../reports/results.js";
import { formatList } from "../../reports/wording.js";
import { linkCalled, linksWith } from "../links/definitions.js";
import type { ClosedForm, Theory, TheoryContext } from "../links/shared/contract/theory.js";
import { scenarioOf } from "../loading/load.js";
import type { Scenario } from "../loading/scenario.js";
import { FARTHEST_SNR_DB } from "../scenario/limits.js";
import { Notices } from "../scenario/notices.js";
import { ScenarioError } from "../scenario/scenario-error.js";

const POINTS = 80;
/** A line goes this far beyond its variants' points. */
const MARGIN_DB = 1;
/** A lower rate counts as zero. */
const LOWEST_RATE = 1e-30;

/** A form, and the variant that it is of. */
interface Offer extends ClosedForm {
  readonly variant: string;
  readonly snrsDb: readonly number[];
}

/** The closed forms of the variants that a run's plots show, and why any has none. */
export function theoryOf(results: Results): { references: Reference[]; warnings: string[] } {
  const { link, name, plot, compare } = results.scenario;
  const names = [...new Set(results.variants.map((variant) => variant.name))];
  let scenario: Scenario;
  try {
    scenario = scenarioOf({ ...results.scenario, plot: undefined }, name, names);
  } catch (error) {
    if (!(error instanceof ScenarioError)) throw error;
    const warning = `plot.theory draws nothing, as the scenario in these results cannot be loaded: ${error.lines[0]}`;
    return { references: [], warnings: [warning] };
  }
  const definition = linkCalled(link);
  if (!definition.theory) {
    const others = formatList(linksWith((other) => "theory" in other));
    const warning = `plot.theory draws nothing, as link ${link} has no closed form. Links ${others} have some.`;
    return { references: [], warnings: [warning] };
  }

  const shown = scenario.cases.map((variants) =>
    (plot?.variants ?? names).flatMap((one) =>
      variants.filter(({ summary }) => isCalled(summary, one)),
    ),
  );
  const notices = new Notices(
    shown.flat().map(({ summary }) => summary),
    scenario.sweep?.key,
  );
  const snrsOf = simulatedSnrs(results);
  const shared = sharedValues();
  const references = shown.flatMap((variants, value) => {
    const sweepValue = results.scenario.sweep?.values[value];
    const offers = variants.flatMap(({ settings, summary }) => {
      const snrsDb = snrsOf(summary.name, sweepValue);
      if (snrsDb.length === 0) return [];
      const context = { highestSnr: fromDb(Math.max(...snrsDb)), shared };
      const theory = definition.theory?.(settings, context) ?? { forms: [] };
      const warning = absenceWarning(theory, plot?.metrics?.[0] ?? compare.metric);
      if (warning) notices.add(warning, summary);
      return theory.forms.map((form) => ({ ...form, variant: summary.name, snrsDb }));
    });
    const lines = toldApart(
      alike(offers).flatMap((group) => lineOf(group, results)),
      results,
    );
    return sweepValue === undefined ? lines : lines.map((line) => ({ ...line, sweepValue }));
  });
  return { references, warnings: notices.lines() };
}

function sharedValues(): TheoryContext["shared"] {
  const values = new Map<string, unknown>();
  return <Value>(key: unknown, create: () => Value): Value => {
    const text = JSON.stringify(key);
    if (!values.has(text)) values.set(text, create());
    return values.get(text) as Value;
  };
}

function simulatedSnrs({ curves }: Results): (variant: string, value?: SweepValue) => number[] {
  const byCase = new Map<string, Set<number>>();
  for (const { variant, sweepValue, points } of curves) {
    const key = JSON.stringify([variant, sweepValue]);
    const snrsDb = byCase.get(key) ?? new Set();
    for (const { snrDb } of points) snrsDb.add(snrDb);
    byCase.set(key, snrsDb);
  }
  return (variant, value) => [...(byCase.get(JSON.stringify([variant, value])) ?? [])];
}

/** If the main plot, which shows `metric`, gets no line. */
function absenceWarning({ forms, lacking = {} }: Theory, metric: string): string | undefined {
  const metrics = forms.map((form) => form.metric);
  if (metrics.includes(metric)) return undefined;
  const start = `plot.theory has no line for ${metric}: ${lacking[metric] ?? "it has no closed form"}.`;
  if (metrics.length > 0) return `${start} It has one for ${formatList(metrics)}.`;
  const other = metric in lacking ? undefined : Object.keys(lacking).at(0);
  return other === undefined ? start : `${start} Nor for ${other}: ${lacking[other]}.`;
}

/** `count` values from the lowest to the highest. */
function evenly([low, high]: readonly number[], count: number): number[] {
  return tabulate(count, (index) => low + ((high - low) * index) / (count - 1));
}

function spanOf(values: readonly number[], margin = 0): number[] {
  return [Math.min(...values) - margin, Math.max(...values) + margin];
}

/** Groups the offers that are one curve. */
function alike(offers: readonly Offer[]): Offer[][] {
  const spans = offers.flatMap(({ snrsDb }) => spanOf(snrsDb, MARGIN_DB));
  const probes = evenly(spanOf(spans), 5).map(fromDb);
  const groups: { offers: Offer[]; rates: number[] }[] = [];
  for (const offer of offers) {
    const rates = probes.map(offer.rateAt);
    const group = groups.find(
      ({ offers: [{ metric, subject }], rates: others }) =>
        metric === offer.metric &&
        subject === offer.subject &&
        rates.every((rate, probe) => Math.abs(rate - others[probe]) <= 1e-6 * rate),
    );
    if (group) group.offers.push(offer);
    else groups.push({ offers: [offer], rates });
  }
  return groups.map((group) => group.offers);
}

function snrsAlong(offers: readonly Offer[], range: readonly number[] | undefined): number[] {
  const simulated = offers.flatMap(({ snrsDb }) => spanOf(snrsDb, MARGIN_DB));
  const farthest = 2 * FARTHEST_SNR_DB;
  const axis = range?.map((snrDb) => Math.min(Math.max(snrDb, -farthest), farthest)) ?? [];
  const whole = spanOf([...simulated, ...axis]);
  const isCloseUp = axis.length > 0 && 2 * (axis[1] - axis[0]) < whole[1] - whole[0];
  const snrsDb = isCloseUp
    ? [...evenly(axis, POINTS / 2), ...evenly(whole, POINTS / 2)]
    : evenly(whole, POINTS);
  return [...new Set(snrsDb)].sort((a, b) => a - b);
}

function lineOf(offers: readonly Offer[], results: Results): Reference[] {
  const [{ metric, label, standsAlone, subject, rateAt }] = offers;
  const points = snrsAlong(offers, results.scenario.plot?.x?.range)
    .map((snrDb) => ({ snrDb, value: rateAt(fromDb(snrDb)) }))
    .filter(({ value }) => value >= LOWEST_RATE);
  if (points.length === 0) return [];
  const exact = offers.filter(({ leavesOut }) => leavesOut.length === 0);
  const others = offers.filter((offer) => !exact.includes(offer));
  const isBound = others.every((offer) => offer.isBound);
  const kind = exact.length > 0 ? "theory" : isBound ? "bound" : "ideal";
  const omitted = formatList([...new Set(others.flatMap(({ leavesOut }) => leavesOut))]);
  const inexact = `${isBound ? "a lower bound and no prediction" : "neither a prediction nor a bound"}, as it leaves out ${omitted}`;
  const exactFor = formatList(
    exact.map(({ variant }) => shownName(results.scenario.plot, variant)),
  );
  const verdict =
    others.length === 0
      ? "exact for these settings"
      : exact.length === 0
        ? inexact
        : `exact for ${exactFor}, and otherwise ${inexact}`;
  return [
    {
      name: standsAlone ? label : `${kind}, ${label}`,
      metric,
      theoryOf: offers.map(({ variant }) => variant),
      note: `${subject}: ${verdict}.`,
      points,
    },
  ];
}

/** Lines of one plot that would have the same name get that of their first variant too. */
function toldApart(lines: readonly Reference[], results: Results): Reference[] {
  return lines.map((line) => {
    const [variant] = line.theoryOf ?? [];
    const isAmbiguous = lines.some(
      (other) => other !== line && other.metric === line.metric && other.name === line.name,
    );
    return isAmbiguous
      ? { ...line, name: `${line.name} (${shownName(results.scenario.plot, variant)})` }
      : line;
  });
}

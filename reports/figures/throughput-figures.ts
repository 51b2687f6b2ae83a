// Throughput against SNR, with its envelope and Shannon's bound.
import { LEGEND_WORDS, shownName, type ShownResults, withVariants } from "../presentation.js";
import { type RateFamily, type Rates, shannonBound } from "../throughput.js";
import { lookedAt, looksOf } from "./curve-looks.js";
import type { Figure, Trace } from "./figure.js";
import { axis, label, LAYOUT, SNR_AXIS } from "./plotly.js";

/** The axis ends this far above the highest throughput, and the bound runs off it. */
const HEADROOM = 1.2;
const BOUND_STEP_DB = 0.5;
/** No variant is a broad, pale line. */
const BOUND_COLOUR = "#b0b0b0";
const BOUND_DASHES = ["solid", "7px,3px", "2px,2px"];

/** From bit/s/Hz to the unit of the figure. */
type Scale = (family: RateFamily) => number;

/** Each MCS's own curve is drawn only where there is one envelope. */
function familyTraces(
  results: ShownResults,
  { otherKeys, spansVariants, families }: Rates,
  scaleOf: Scale,
): Trace[] {
  const choiceLooks = looksOf(results);
  const told = spansVariants ? withVariants(results, [results.variants[0].name]) : results;
  const { lookOf, keys } = looksOf(told, otherKeys);
  const envelopes = families.map((family) => ({
    ...lookedAt(lookOf(family.choices[0])),
    mode: "lines",
    hoverinfo: "x+y+text",
    x: family.envelope.map(({ snrDb }) => snrDb),
    y: family.envelope.map(({ bitsPerSecondPerHz }) => scaleOf(family) * bitsPerSecondPerHz),
    text: family.envelope.map(({ best }) => label(choiceLooks.lookOf(best).name)),
  }));
  if (families.length > 1) return [...envelopes, ...keys.map((one) => ({ ...one, mode: "lines" }))];
  const curves = families[0].choices.map((choice) => ({
    ...lookedAt(choiceLooks.lookOf(choice)),
    x: choice.points.map(({ snrDb }) => snrDb),
    y: choice.points.map(({ bitsPerSecondPerHz }) => scaleOf(families[0]) * bitsPerSecondPerHz),
  }));
  const line = { color: "#d55e00", width: 2.2 };
  return [
    ...curves,
    {
      ...envelopes[0],
      name: label(shownName(results.scenario.plot, LEGEND_WORDS.envelope)),
      legendgroup: "",
      showlegend: true,
      line,
    },
  ];
}

function boundTraces(name: string, families: readonly RateFamily[], scaleOf: Scale): Trace[] {
  const ends = families.flatMap(({ envelope }) =>
    [envelope[0], envelope[envelope.length - 1]].map(({ snrDb }) => snrDb),
  );
  const [lowestDb, highestDb] = [Math.min(...ends), Math.max(...ends)];
  const steps = Math.ceil((highestDb - lowestDb) / BOUND_STEP_DB);
  const x = Array.from(
    { length: steps + 1 },
    (_, step) => lowestDb + ((highestDb - lowestDb) * step) / steps,
  );
  const antennas = [...new Set(families.map(({ receiveAntennas }) => receiveAntennas))];
  return antennas.map((count, place) => ({
    name: label(antennas.length > 1 || count > 1 ? `${name}, ${count} Rx` : name),
    mode: "lines",
    hoverinfo: "x+y+name",
    x,
    y: x.map((snrDb) => scaleOf(families[0]) * shannonBound(snrDb, count)),
    line: { color: BOUND_COLOUR, width: 2.6, dash: BOUND_DASHES[place % BOUND_DASHES.length] },
  }));
}

/** In bit/s/Hz, and in Mb/s where the link has a bandwidth. Nothing without two SNRs. */
export function throughputFigures(results: ShownResults, rates: Rates): Figure[] {
  const { families } = rates;
  if (families.some(({ envelope }) => envelope.length < 2)) return [];
  const figure = (name: string, title: string, scaleOf: Scale): Figure => {
    const scales = families.map(scaleOf);
    const highest = Math.max(
      ...families.map(
        ({ envelope }, place) =>
          scales[place] * Math.max(...envelope.map((point) => point.bitsPerSecondPerHz)),
      ),
    );
    // Each bandwidth would need a bound of its own.
    const hasBound = new Set(scales.map((scale) => scale.toPrecision(3))).size === 1;
    return {
      name,
      shrinks: true,
      isAgainstSnr: true,
      data: [
        ...familyTraces(results, rates, scaleOf),
        ...(hasBound
          ? boundTraces(shownName(results.scenario.plot, LEGEND_WORDS.shannon), families, scaleOf)
          : []),
      ],
      layout: {
        ...LAYOUT,
        height: 400,
        showlegend: true,
        xaxis: SNR_AXIS,
        yaxis: axis(title, { range: [0, HEADROOM * highest || 1], hoverformat: ".3f" }),
      },
    };
  };
  return [
    figure("spectral efficiency", "Throughput (bit/s/Hz)", () => 1),
    ...(families[0].bandwidthMhz === undefined
      ? []
      : [figure("data rate", "Throughput (Mb/s)", ({ bandwidthMhz = 0 }) => bandwidthMhz)]),
  ];
}

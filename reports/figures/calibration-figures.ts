// β against the MCS, and the trials that were not fitted beside the AWGN curves.
import {
  type BlockCount,
  type Calibration,
  type CalibrationCase,
  caseNames,
  FITTED,
  MAPPING_NAMES,
  type MappingName,
  MAPPINGS,
} from "../calibration.js";
import type { Figure, Layout, Trace } from "./figure.js";
import { axis, errorBars, label, LAYOUT, series, SNR_AXIS } from "./plotly.js";
import { variantStyle, type VariantStyle } from "./variant-style.js";

/** More names than this would take more room than the data. */
const MOST_IN_LEGEND = 12;
const SINR_AXIS = axis("Effective SINR (dB)", { nticks: 10, hoverformat: ".2f" });
const BLER_AXIS = axis("Block error rate", {
  type: "log",
  range: [-2.5, 0.08],
  dtick: 1,
  exponentformat: "power",
  hoverformat: ".3g",
});

/** A mapping has its look in every figure. The first is for what was counted. */
const styleOf = (name: MappingName): VariantStyle => variantStyle(1 + MAPPINGS.indexOf(name));

function figure(
  name: string,
  data: readonly Trace[],
  layout: Pick<Layout, "xaxis" | "yaxis"> & { showlegend?: boolean },
): Figure {
  return {
    name,
    shrinks: true,
    data,
    layout: { ...LAYOUT, height: 400, showlegend: true, ...layout },
  };
}

/** A rate of 0 has no place on a logarithmic axis. */
function blerAgainstSinr(points: readonly (BlockCount & { readonly sinrDb: number })[]): Trace {
  return { x: points.map(({ sinrDb }) => sinrDb), y: points.map(({ bler }) => bler || null) };
}

export function betaFigure(calibration: Calibration): Figure | undefined {
  const { cases } = calibration;
  if (cases.filter(({ mappings }) => FITTED.some((name) => mappings[name]?.beta)).length < 2)
    return undefined;
  const { head, names } = caseNames(calibration);
  const isByMcs = new Set(cases.flatMap(({ mcs }) => mcs ?? [])).size === cases.length;
  const data = FITTED.map((name) => {
    const own = cases.flatMap(({ mappings, mcs }, index) => {
      const beta = mappings[name]?.beta;
      return beta ? { ...beta, place: isByMcs ? (mcs ?? null) : label(names[index]) } : [];
    });
    const values = own.map(({ value }) => value);
    return {
      ...series(MAPPING_NAMES[name], styleOf(name)),
      mode: "markers",
      x: own.map(({ place }) => place),
      y: values,
      error_y: errorBars(values, own, styleOf(name).colour),
    };
  });
  return figure("beta", data, {
    xaxis: isByMcs
      ? axis("MCS", {
          tickformat: "d",
          ...(cases.length <= MOST_IN_LEGEND && {
            tickvals: cases.flatMap(({ mcs }) => mcs ?? []),
          }),
        })
      : axis(head, { type: "category" }),
    yaxis: axis("β", {
      type: "log",
      tickvals: [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200],
      tickformat: "~g",
      hoverformat: ".3g",
    }),
  });
}

/** Every case under one mapping. */
export function mappingFigure(calibration: Calibration, name: MappingName): Figure | undefined {
  const { cases } = calibration;
  if (!cases.some(({ mappings }) => mappings[name]?.heldOut)) return undefined;
  const { head, names } = caseNames(calibration);
  const data = cases.flatMap(({ awgn, mappings }, index) => {
    const style = { ...variantStyle(index), dash: "solid" };
    const title = head === "MCS" ? `MCS ${names[index]}` : names[index];
    const common = { ...series(title, style), legendgroup: String(index), hoverinfo: "x+y+name" };
    return [
      { ...common, mode: "lines", showlegend: false, ...blerAgainstSinr(awgn) },
      {
        ...common,
        mode: "markers",
        marker: { color: style.colour, symbol: style.marker, size: 5 },
        ...blerAgainstSinr(mappings[name]?.heldOut?.bins ?? []),
      },
    ];
  });
  const showlegend = cases.length <= MOST_IN_LEGEND;
  return figure(name, data, { xaxis: SINR_AXIS, yaxis: BLER_AXIS, showlegend });
}

/** One case under every mapping. */
export function caseFigure({ awgn, mappings }: CalibrationCase): Figure {
  const data = MAPPINGS.flatMap((name) => {
    const bins = mappings[name]?.heldOut?.bins;
    if (!bins) return [];
    return {
      ...series(MAPPING_NAMES[name], styleOf(name)),
      mode: "markers",
      ...blerAgainstSinr(bins),
    };
  });
  const curve = { ...series("AWGN", variantStyle(0)), mode: "lines", ...blerAgainstSinr(awgn) };
  return figure("effective SINR", [curve, ...data], { xaxis: SINR_AXIS, yaxis: BLER_AXIS });
}

export function predictionFigure({ fading, mappings }: CalibrationCase): Figure {
  const x = fading.map(({ snrDb }) => snrDb);
  const rates = fading.map(({ bler }) => bler);
  const counted = {
    ...series("counted", variantStyle(0)),
    mode: "markers",
    x,
    y: rates.map((rate) => rate || null),
    error_y: errorBars(rates, fading, variantStyle(0).colour),
  };
  const predicted = MAPPINGS.flatMap((name) => {
    const y = mappings[name]?.heldOut?.predictedBler.map((rate) => rate || null);
    return y ? { ...series(MAPPING_NAMES[name], styleOf(name)), mode: "lines", x, y } : [];
  });
  return figure("prediction", [counted, ...predicted], { xaxis: SNR_AXIS, yaxis: BLER_AXIS });
}

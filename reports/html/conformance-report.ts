import {
  type Conformance,
  CONFORMANCE_CONDITIONS,
  type ConformanceRow,
  conformanceTable,
  conformanceVerdict,
} from "../conformance.js";
import { html } from "./markup.js";
import { renderPage, table } from "./page.js";
import { AXIS, errorBars, type Figure, label, LAYOUT, LEGEND } from "./plotly.js";
import { variantStyle } from "./variant-style.js";

const linkOf = ({ scenario }: ConformanceRow): string => scenario.link.toUpperCase();

function marginFigure(rows: readonly ConformanceRow[], links: readonly string[]): Figure {
  const data = links.map((link, index) => {
    const { colour, marker } = variantStyle(index);
    const own = rows.filter((row) => linkOf(row) === link && row.marginDb !== undefined);
    const margins = own.map(({ marginDb = 0 }) => marginDb);
    const intervals = own.map(({ requiredSnrDb, low = 0, high = 0 }) => ({
      low: requiredSnrDb - high,
      high: requiredSnrDb - low,
    }));
    return {
      name: link,
      mode: "markers",
      hoverinfo: "y+text",
      x: own.map((row) => 1 + rows.indexOf(row)),
      y: margins,
      text: own.map(({ name, requirement }) => label(`${name}: ${requirement}`)),
      error_y: errorBars(margins, intervals, colour),
      marker: { color: colour, symbol: marker, size: 7 },
    };
  });
  return {
    data,
    layout: {
      ...LAYOUT,
      height: 400,
      showlegend: true,
      legend: LEGEND,
      xaxis: {
        ...AXIS,
        title: { text: "Requirement" },
        range: [0, rows.length + 1],
        tickformat: "d",
        dtick: Math.ceil(rows.length / 14),
      },
      yaxis: { ...AXIS, title: { text: "Margin (dB)" }, rangemode: "tozero", hoverformat: ".2f" },
    },
  };
}

export function renderConformanceReport(conformance: Conformance): string {
  const { rows, version, wallSeconds } = conformance;
  const links = [...new Set(rows.map(linkOf))];
  const page = {
    title: "Conformance",
    question:
      "Does linksim's receiver meet the minimum performance requirements of TS 36.101 and TS 36.104?",
    footer: `linksim ${version}, ${wallSeconds.toFixed(0)} s`,
  };
  return renderPage(page, (plot) => [
    html`<p class="${rows.every(({ met }) => met) ? "verdict" : "warning"}">${conformanceVerdict(conformance)}</p>
      ${plot(marginFigure(rows, links))}
      <p class="note">The margin is the required SNR less ours, with its 95% interval. ${CONFORMANCE_CONDITIONS}</p>`,
    ...links.map(
      (link) =>
        html`<h2>${link}</h2> <div class="compact">${table(conformanceTable(rows.filter((row) => linkOf(row) === link)))}</div>`,
    ),
  ]);
}

import {
  type Conformance,
  conformanceConditions,
  type ConformanceRow,
  conformanceTable,
  conformanceVerdict,
} from "../conformance.js";
import { html } from "./markup.js";
import { composePage, table } from "./page.js";
import type { Figure } from "../figures/figure.js";
import { axis, errorBars, label, LAYOUT, series } from "../figures/plotly.js";
import { variantStyle } from "../figures/variant-style.js";

const linkOf = ({ scenario }: ConformanceRow): string => scenario.link.toUpperCase();

function marginFigure(rows: readonly ConformanceRow[], links: readonly string[]): Figure {
  const data = links.map((link, index) => {
    const own = rows.filter((row) => linkOf(row) === link && row.marginDb !== undefined);
    const margins = own.map(({ marginDb = 0 }) => marginDb);
    const intervals = own.map(({ requiredSnrDb, low = 0, high = 0 }) => ({
      low: requiredSnrDb - high,
      high: requiredSnrDb - low,
    }));
    return {
      ...series(link, variantStyle(index)),
      mode: "markers",
      hoverinfo: "y+text",
      x: own.map((row) => 1 + rows.indexOf(row)),
      y: margins,
      text: own.map(({ name, requirement }) => label(`${name}: ${requirement}`)),
      error_y: errorBars(margins, intervals, variantStyle(index).colour),
    };
  });
  return {
    name: "margin",
    shrinks: true,
    data,
    layout: {
      ...LAYOUT,
      height: 400,
      showlegend: true,
      xaxis: axis("Requirement", {
        range: [0, rows.length + 1],
        tickformat: "d",
        dtick: Math.ceil(rows.length / 14),
      }),
      yaxis: axis("Margin (dB)", { rangemode: "tozero", hoverformat: ".2f" }),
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
  return composePage(page, (plot) => [
    html`<p class="${rows.every(({ met }) => met) ? "verdict" : "warning"}">${conformanceVerdict(conformance)}</p>
      ${plot(marginFigure(rows, links))}
      <p class="note">The margin is the required SNR less ours, with its 95% interval. ${conformanceConditions(conformance)}</p>`,
    ...links.map(
      (link) =>
        html`<h2>${link}</h2> <div class="compact">${table(conformanceTable(rows.filter((row) => linkOf(row) === link)))}</div>`,
    ),
  ]).html;
}

// The downlink's resource grid, its power by symbol, its estimation error, and how grants meet a neighbour's.
import type { ShownResults, ShownVariant } from "../presentation.js";
import { GRID_ROLES, type OverlapSummary } from "../results.js";
import { lookedAt, looksOf } from "./curve-looks.js";
import type { Axis, Figure, Trace } from "./figure.js";
import { axis, errorBars, LAYOUT, legendKey, series, SNR_AXIS, ZERO_LINE } from "./plotly.js";
import { styleOf } from "./variant-style.js";

const SUBCARRIERS_PER_BLOCK = 12;

const [OWN_PILOT, OTHER_PILOT] = ["own pilot", "other pilot"];
/** From light to dark within a family, so that the roles also differ in grey. */
const ROLE_STYLES = [
  { role: OWN_PILOT, name: "pilot", colour: "#000000" },
  { role: OTHER_PILOT, name: "another port's pilot", colour: "#9a9a9a" },
  { role: GRID_ROLES.hole, name: "hole", colour: "#ffffff" },
  { role: GRID_ROLES.control, name: "control", colour: "#f6dfa4" },
  { role: GRID_ROLES.pcfich, name: "PCFICH", colour: "#d55e00" },
  { role: GRID_ROLES.data, name: "data", colour: "#d3e7f5" },
  { role: GRID_ROLES.otherUser, name: "other users", colour: "#5fc9a6" },
  { role: GRID_ROLES.firstUser, name: "first user", colour: "#0072b2" },
];

/** For one port, each element's place in `ROLE_STYLES`. */
function rolesOn(grid: readonly string[], port: number): number[][] {
  const roleOf = (character: string): string =>
    !/\d/.test(character) ? character : Number(character) === port ? OWN_PILOT : OTHER_PILOT;
  return grid.map((row) =>
    Array.from(row, (character) => ROLE_STYLES.findIndex(({ role }) => role === roleOf(character))),
  );
}

/** A panel for each port. It opens on so many RBs and OFDM symbols, and can be zoomed out. */
export function gridFigure(
  grid: readonly string[],
  ports: number,
  { blocks, symbols }: { readonly blocks: number; readonly symbols: number },
): Figure {
  const colorscale = ROLE_STYLES.flatMap(({ colour }, index) =>
    [index, index + 1].map((edge) => [edge / ROLE_STYLES.length, colour] as const),
  );
  const used = grid.map((row) => row.indexOf(GRID_ROLES.firstUser)).filter((index) => index >= 0);
  const firstUsed = used.length > 0 ? Math.min(...used) : 0;
  const width = Math.min(blocks * SUBCARRIERS_PER_BLOCK, grid[0].length);
  const start = Math.min(firstUsed - (firstUsed % SUBCARRIERS_PER_BLOCK), grid[0].length - width);
  const panels = Array.from({ length: ports }, (_, port) => (port === 0 ? "" : port + 1));
  const roles = new Set(rolesOn(grid, 0).flat());
  const keys = ROLE_STYLES.filter((_, role) => roles.has(role)).map(({ name, colour }) =>
    legendKey(name, {
      symbol: "square",
      size: 11,
      color: colour,
      line: { color: "#777", width: 1 },
    }),
  );
  const maps = panels.map((suffix, port): Trace => ({
    type: "heatmap",
    z: rolesOn(grid, port),
    yaxis: `y${suffix}`,
    zmin: -0.5,
    zmax: ROLE_STYLES.length - 0.5,
    colorscale,
    showscale: false,
    hovertemplate: "subcarrier %{x}, symbol %{y}<extra></extra>",
  }));
  const symbolAxes = panels.map((suffix, port): [string, Axis] => [
    `yaxis${suffix}`,
    axis(ports > 1 ? `Symbol, port ${port}` : "OFDM symbol", {
      range: [Math.min(symbols, grid.length) - 0.5, -0.5],
      autorange: false,
      showgrid: false,
      dtick: symbols < grid.length ? 1 : 2,
    }),
  ]);
  return {
    name: "grid",
    data: [...maps, ...keys],
    layout: {
      ...LAYOUT,
      height: 60 + (symbols < grid.length ? 110 : 150) * ports,
      showlegend: true,
      legend: { ...LAYOUT.legend, itemwidth: 30, itemclick: false, itemdoubleclick: false },
      dragmode: "pan",
      grid: { rows: ports, columns: 1, pattern: "coupled", ygap: 0.1 },
      xaxis: axis("Subcarrier", {
        range: [start - 0.5, start + width - 0.5],
        showgrid: false,
        ticks: "outside",
        ...(blocks <= 12 ? { dtick: SUBCARRIERS_PER_BLOCK } : {}),
      }),
      ...Object.fromEntries(symbolAxes),
    },
  };
}

/** Ports pair up, so port 0 stands for port 1, and port 2 for port 3. */
export function symbolPowerFigure(variants: readonly ShownVariant[]): Figure {
  const data = variants.flatMap(({ name, symbolPowersDb = [] }) => {
    const style = styleOf({ variants }, name);
    const { colour, marker, dash } = style;
    const secondPair = {
      line: { color: colour, dash, width: 0.6 },
      marker: { color: colour, symbol: `${marker}-open`, size: 7 },
    };
    return symbolPowersDb.flatMap((powers, port) => {
      if (port % 2 === 1) return [];
      const title = symbolPowersDb.length > 2 ? `${name}, ports ${port} and ${port + 1}` : name;
      return { ...series(title, style), y: powers, ...(port > 0 && secondPair) };
    });
  });
  return {
    name: "symbol power",
    data,
    layout: {
      ...LAYOUT,
      height: 300,
      showlegend: data.length > 1,
      xaxis: axis("OFDM symbol", { dtick: 1 }),
      yaxis: axis("Power over the budget (dB)", {
        ...ZERO_LINE,
        autorangeoptions: { include: [-0.5, 0.5] },
        hoverformat: ".2f",
      }),
    },
  };
}

export function estimationErrorFigure(results: ShownResults): Figure {
  const { lookOf, keys } = looksOf(results);
  const data = (results.estimationErrors ?? []).map(({ points, ...one }) => {
    const look = lookOf(one);
    const values = points.map(({ value }) => inDb(value));
    const intervals = points.map(({ low, high }) => ({ low: inDb(low), high: inDb(high) }));
    return {
      ...lookedAt(look),
      x: points.map(({ snrDb }) => snrDb),
      y: values,
      error_y: errorBars(values, intervals, look.style.colour),
    };
  });
  return {
    name: "estimation error",
    shrinks: true,
    isAgainstSnr: true,
    data: [...data, ...keys],
    layout: {
      ...LAYOUT,
      height: 350,
      showlegend: results.variants.length > 1,
      xaxis: SNR_AXIS,
      yaxis: axis("Mean squared error (dB)", { hoverformat: ".2f" }),
    },
  };
}

function inDb(power: number): number {
  return 10 * Math.log10(power);
}

/** All figures have one scale, so that they can be compared. */
export function overlapFigure({ cellId, shares, pilotShares }: OverlapSummary): Figure {
  const cells: Axis = { type: "category", showgrid: false };
  const few = shares.length <= 12 && shares[0].length <= 14;
  return {
    name: `overlap with cell ${cellId}`,
    data: [
      {
        type: "heatmap",
        x: [...shares[0].map((_, grant) => String(grant)), "pilots"],
        y: shares.map((_, user) => String(user)),
        z: shares.map((row, user) =>
          [...row, pilotShares[user]].map((share) => Math.round(100 * share)),
        ),
        zmin: 0,
        zmax: 100,
        colorscale: [
          [0, "#ffffff"],
          [1, "#003b66"],
        ],
        texttemplate: few ? "%{z}" : "",
        colorbar: { title: { text: "Overlap (%)", side: "right" }, thickness: 14 },
        hovertemplate: "user %{y} with %{x}: %{z}%<extra></extra>",
      },
    ],
    layout: {
      ...LAYOUT,
      height: Math.min(170 + 24 * shares.length, 500),
      xaxis: axis(`Grant of cell ${cellId}`, { ...cells, tickangle: few ? 0 : -90 }),
      yaxis: axis("Own user", { ...cells, autorange: "reversed" }),
    },
  };
}

// The downlink's resource grid, its power by symbol, its estimation error, and how grants meet a neighbour's.
import { GRID_ROLES, type OverlapSummary, type Results, type VariantSummary } from "../results.js";
import { AXIS, errorBars, type Figure, label, LAYOUT, LEGEND } from "./plotly.js";
import { variantStyle } from "./variant-style.js";

const SUBCARRIERS_PER_BLOCK = 12;

const [OWN_PILOT, OTHER_PILOT] = ["own pilot", "other pilot"];
/** From light to dark within a family, so that the roles also differ in grey. */
export const ROLE_STYLES = [
  { role: OWN_PILOT, name: "pilot", colour: "#000000" },
  { role: OTHER_PILOT, name: "empty, for another port's pilot", colour: "#9a9a9a" },
  { role: GRID_ROLES.hole, name: "hole", colour: "#ffffff" },
  { role: GRID_ROLES.control, name: "control", colour: "#f6dfa4" },
  { role: GRID_ROLES.pcfich, name: "PCFICH", colour: "#d55e00" },
  { role: GRID_ROLES.data, name: "data", colour: "#d3e7f5" },
  { role: GRID_ROLES.otherUser, name: "other users", colour: "#5fc9a6" },
  { role: GRID_ROLES.firstUser, name: "first user", colour: "#0072b2" },
];

/** For one port, each element's place in `ROLE_STYLES`. */
export function rolesOn(grid: readonly string[], port: number): number[][] {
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
    [index, index + 1].map((edge) => [edge / ROLE_STYLES.length, colour]),
  );
  const used = grid.map((row) => row.indexOf(GRID_ROLES.firstUser)).filter((index) => index >= 0);
  const firstUsed = used.length > 0 ? Math.min(...used) : 0;
  const width = Math.min(blocks * SUBCARRIERS_PER_BLOCK, grid[0].length);
  const start = Math.min(firstUsed - (firstUsed % SUBCARRIERS_PER_BLOCK), grid[0].length - width);
  const panels = Array.from({ length: ports }, (_, port) => (port === 0 ? "" : port + 1));
  return {
    data: panels.map((suffix, port) => ({
      type: "heatmap",
      z: rolesOn(grid, port),
      yaxis: `y${suffix}`,
      zmin: -0.5,
      zmax: ROLE_STYLES.length - 0.5,
      colorscale,
      showscale: false,
      hovertemplate: "subcarrier %{x}, symbol %{y}<extra></extra>",
    })),
    layout: {
      ...LAYOUT,
      height: 80 + (symbols < grid.length ? 110 : 150) * ports,
      dragmode: "pan",
      grid: { rows: ports, columns: 1, pattern: "coupled", ygap: 0.1 },
      xaxis: {
        ...AXIS,
        title: { text: "Subcarrier" },
        range: [start - 0.5, start + width - 0.5],
        showgrid: false,
        ticks: "outside",
        ...(blocks <= 12 ? { dtick: SUBCARRIERS_PER_BLOCK } : {}),
      },
      ...Object.fromEntries(
        panels.map((suffix, port) => [
          `yaxis${suffix}`,
          {
            ...AXIS,
            title: { text: ports > 1 ? `Symbol, port ${port}` : "OFDM symbol" },
            range: [Math.min(symbols, grid.length) - 0.5, -0.5],
            autorange: false,
            showgrid: false,
            dtick: symbols < grid.length ? 1 : 2,
          },
        ]),
      ),
    },
  };
}

/** Ports pair up, so port 0 stands for port 1, and port 2 for port 3. */
export function symbolPowerFigure(variants: readonly VariantSummary[]): Figure {
  const data = variants.flatMap(({ name, symbolPowersDb = [] }, index) => {
    const { colour, marker, dash } = variantStyle(index);
    return symbolPowersDb.flatMap((powers, port) =>
      port % 2 === 1
        ? []
        : {
            name: label(
              symbolPowersDb.length > 2 ? `${name}, ports ${port} and ${port + 1}` : name,
            ),
            mode: "lines+markers",
            hoverinfo: "y+name",
            y: powers,
            line: { color: colour, dash, width: port === 0 ? 1.6 : 0.6 },
            marker: { color: colour, symbol: port === 0 ? marker : `${marker}-open`, size: 7 },
          },
    );
  });
  return {
    data,
    layout: {
      ...LAYOUT,
      height: 340,
      showlegend: data.length > 1,
      legend: LEGEND,
      xaxis: { ...AXIS, title: { text: "OFDM symbol" }, dtick: 1 },
      yaxis: {
        ...AXIS,
        title: { text: "Power over the budget (dB)" },
        autorangeoptions: { include: [-0.5, 0.5] },
        zeroline: true,
        zerolinecolor: "#555",
        hoverformat: ".2f",
      },
    },
  };
}

export function estimationErrorFigure({ variants, estimationErrors = [] }: Results): Figure {
  const inDb = (power: number): number => 10 * Math.log10(power);
  const data = estimationErrors.map(({ variant, points }) => {
    const { colour, marker, dash } = variantStyle(
      variants.findIndex(({ name }) => name === variant),
    );
    const values = points.map(({ value }) => inDb(value));
    const intervals = points.map(({ low, high }) => ({ low: inDb(low), high: inDb(high) }));
    return {
      name: label(variant),
      mode: "lines+markers",
      hoverinfo: "y+name",
      x: points.map(({ snrDb }) => snrDb),
      y: values,
      error_y: errorBars(values, intervals, colour),
      line: { color: colour, dash, width: 1.6 },
      marker: { color: colour, symbol: marker, size: 7 },
    };
  });
  return {
    data,
    layout: {
      ...LAYOUT,
      height: 380,
      showlegend: variants.length > 1,
      legend: LEGEND,
      xaxis: { ...AXIS, title: { text: "SNR, Es/N0 (dB)" } },
      yaxis: { ...AXIS, title: { text: "Mean squared error (dB)" }, hoverformat: ".2f" },
    },
  };
}

/** All figures have one scale, so that they can be compared. */
export function overlapFigure({ cellId, shares, pilotShares }: OverlapSummary): Figure {
  const axis = { ...AXIS, type: "category", showgrid: false };
  const few = shares.length <= 12 && shares[0].length <= 14;
  return {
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
      xaxis: { ...axis, tickangle: few ? 0 : -90, title: { text: `Grant of cell ${cellId}` } },
      yaxis: { ...axis, title: { text: "Own user" }, autorange: "reversed" },
    },
  };
}

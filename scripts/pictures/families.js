// A picture for each family of methods, drawn from the tables that `linksim map --json` prints.
import { fromDb } from "../../dist/phy/mathematics/decibels.js";
import { GRID_ROLES } from "../../dist/reports/results.js";
import { loadScenario, scenarioOf } from "../../dist/sim/loading/load.js";
import {
  BLUE,
  box,
  cells,
  centred,
  COLOURS,
  columnNumbers,
  GREY,
  heading,
  legend,
  line,
  note,
  ORANGE,
  picture,
  WHITE,
  WIDTH,
} from "./svg.js";

const MARGIN = 18;
const BASELINE = "(baseline)";

const summaryOf = (data) => scenarioOf(data, "picture.json").cases[0][0].summary;

/** Two panels in a row. `draw` gets the panel, its left edge and its heading's baseline. */
const panelsOf = (panels, pitch, draw) =>
  panels.map((panel, index) =>
    draw(panel, MARGIN + (index % 2) * (WIDTH / 2 - 6), 26 + Math.floor(index / 2) * pitch),
  );

export function dataMappings() {
  const shape = { columns: 12, rows: 2, width: 24, height: 22 };
  const methods = ["localized", "conventional", "adjacent", "spread", "staggered", "edges"];
  const panels = panelsOf(methods, 100, (method, x, y) => {
    const { table, use } = summaryOf({
      link: "pdsch",
      carrier: { resourceBlocks: shape.columns },
      pdsch: { mcs: 5, allocation: { start: 0, count: 4 }, mapping: { method } },
    }).mapping;
    const own = table.slice(0, 4);
    return [
      heading(x, y, method, method === "conventional" ? BASELINE : ""),
      note(x + 328, y, `takes ${use.touched} RBs`, "end"),
      [0, 1].map((slot) => note(x, y + 24 + slot * shape.height, `slot ${slot}`)),
      cells(x + 40, y + 9, shape, (block, slot) => {
        // A localized channel has one RB for both slots.
        const channel = own.findIndex((blocks) => (blocks[slot] ?? blocks[0]) === block);
        if (channel >= 0) return { fill: COLOURS[channel], label: channel };
        return { fill: own.flat().includes(block) ? GREY : WHITE };
      }),
      note(x, y + 68, "RB"),
      columnNumbers(x + 40, y + 68, shape),
    ];
  });
  return picture("Channels 0 to 3 on 12 resource blocks, under six data mappings", 342, [
    panels,
    legend(326, [
      [MARGIN, BLUE, "A channel, with its number"],
      [220, GREY, "Empty, but lost to localized users"],
      [460, WHITE, "Free for localized users"],
    ]),
  ]);
}

export function downlinkAck() {
  const shape = { columns: 1, rows: 4, width: 52, height: 19 };
  const oneUser = {
    fills: { 0: BLUE, 1: BLUE },
    remark: ([first, second]) =>
      `A user with channels 0 and 1 is on ${new Set([...first, ...second]).size} bands`,
  };
  const twoUsers = {
    fills: { 0: BLUE, 4: ORANGE },
    remark: (table) =>
      `Channel 0 meets channel 4 on ${table[0].filter((band) => table[4].includes(band)).length} of its 2 bands`,
  };
  const all = [
    { method: "localized", role: BASELINE, ...oneUser },
    { method: "distributed", ...oneUser },
    { method: "distributed", ...twoUsers },
    { method: "varied", ...twoUsers },
  ];
  const panels = panelsOf(all, 152, ({ method, role, fills, remark }, x, y) => {
    const { table } = summaryOf({ link: "phich", phich: { mapping: { method } } }).bands;
    return [
      heading(x, y, method, role),
      note(x, y + 17, remark(table)),
      [0, 1, 2, 3].map((code) => note(x, y + 40 + code * shape.height, `code ${code}`)),
      [0, 1, 2, 3].map((band) => {
        const channels = [...table.keys()].filter((channel) => table[channel].includes(band));
        const left = x + 48 + band * 70;
        return [
          cells(left, y + 26, shape, (_, code) => ({
            fill: fills[channels[code]],
            label: channels[code],
          })),
          note(left + shape.width / 2, y + 117, `band ${band}`, "middle"),
        ];
      }),
    ];
  });
  return picture("Eight downlink ACK/NACK channels on four bands", 342, [
    panels,
    legend(326, [
      [MARGIN, BLUE, "The user's channels"],
      [220, ORANGE, "A much stronger channel"],
      [460, WHITE, "Other channels"],
    ]),
  ]);
}

export function pilotBoosting() {
  const shape = { columns: 12, width: 24 };
  const unitHeight = 36;
  const [plainSymbol, pilotSymbol] = [6, 7];
  const all = [
    { name: "A symbol without pilots", balance: "none", symbol: plainSymbol },
    { name: "none", balance: "none" },
    { name: "scale", role: BASELINE, balance: "scale" },
    { name: "puncture", balance: "puncture" },
  ];
  const panels = panelsOf(all, 132, ({ name, role, balance, symbol = pilotSymbol }, x, y) => {
    const { grid, symbolPowersDb, derived } = summaryOf({
      link: "pdsch",
      carrier: { resourceBlocks: 6 },
      pdsch: { mcs: 5 },
      pilots: { boostDb: 3.01, balance },
    });
    const roles = [...grid[symbol].slice(0, shape.columns)];
    const countOf = (wanted) => roles.filter((one) => one === wanted).length;
    const total = shape.columns * fromDb(symbolPowersDb[0][symbol]);
    const pilot = fromDb(derived.pilotBoostDb);
    const data = (total - countOf("0") * pilot) / countOf(GRID_ROLES.firstUser);
    const [left, floor] = [x + 40, y + 12 + 2 * unitHeight];
    return [
      heading(x, y, name, role),
      note(x + 328, y, `total power ${total.toFixed(0)}`, "end"),
      note(x, floor - unitHeight, "power"),
      roles.map((one, subcarrier) => {
        const power = { 0: pilot, [GRID_ROLES.hole]: 0 }[one] ?? data;
        const [edge, height] = [left + subcarrier * shape.width, power * unitHeight];
        return [
          box(edge + 1, floor - height, shape.width - 2, height, one === "0" ? ORANGE : BLUE),
          centred(edge + shape.width / 2, floor - 6, +power.toFixed(1), { "font-size": 12 }),
        ];
      }),
      line(`M${left} ${floor}h${shape.columns * shape.width}`),
      columnNumbers(left, floor + 15, shape),
    ];
  });
  return picture("The power of the 12 subcarriers of a resource block, with boosted pilots", 304, [
    panels,
    legend(288, [
      [MARGIN, BLUE, "Data"],
      [110, ORANGE, "Pilot, boosted by 3.01 dB"],
    ]),
    note(WIDTH - MARGIN, 288, "Each bar is a subcarrier. Those with power 0 are holes.", "end"),
  ]);
}

export function uplinkAck() {
  const shape = { columns: 12, rows: 4, width: 24, height: 20 };
  const all = [
    { method: "aligned", role: BASELINE, spacing: 4 },
    { method: "staggered", spacing: 4 },
    { method: "staggered", spacing: 2 },
    { method: "paired", spacing: 2 },
  ];
  const panels = panelsOf(all, 138, ({ method, role, spacing }, x, y) => {
    const { table } = summaryOf({ link: "pucch", pucch: { mapping: { method, spacing } } }).codes;
    return [
      heading(x, y, method, role),
      note(x + 328, y, `spacing ${spacing}, ${table.length} users`, "end"),
      [0, 1, 2, 3].map((row) => note(x, y + 23 + row * shape.height, `W${row}`)),
      cells(x + 40, y + 9, shape, (shift, row) => {
        const resource = table.findIndex((code) => code[0] === shift && code[1] === row);
        if (resource < 0) return undefined;
        const fill = resource === 0 ? BLUE : shift === table[0][0] ? ORANGE : GREY;
        return { fill, label: resource };
      }),
      note(x, y + 104, "shift"),
      columnNumbers(x + 40, y + 104, shape),
    ];
  });
  return picture("Uplink ACK/NACK resources by cyclic shift and Walsh cover", 314, [
    panels,
    legend(298, [
      [MARGIN, BLUE, "Resource 0"],
      [140, ORANGE, "On the same cyclic shift: leaks into it at speed"],
      [460, GREY, "Other resources"],
    ]),
  ]);
}

export function controlInterleaving() {
  const shape = { columns: 12, rows: 6, width: 17, height: 17 };
  const [ownCell, neighbourCell] = [[], ["carrier.cellId=3", "interferers.0.cellId=0"]].map(
    (set) => loadScenario("control-interleaving", { set }).cases[0],
  );
  // Cells 0 and 3 leave the same elements free, so equal places are the same resource element.
  const placesByGrant = ({ summary: { control } }) =>
    control.grants.map(({ first, elements }) =>
      control.table
        .slice(first, first + elements)
        .flat()
        .toSorted((a, b) => a[0] - b[0] || a[1] - b[1])
        .map(String),
    );
  const panels = ownCell.slice(0, 3).map((variant, index) => {
    const [own] = placesByGrant(variant);
    const theirs = placesByGrant(neighbourCell[index]);
    const met = own.map((place) => theirs.findIndex((places) => places.includes(place)));
    const most = Math.max(...theirs.map((_, grant) => met.filter((one) => one === grant).length));
    const x = MARGIN + index * 240;
    return [
      heading(x, 26, variant.summary.name, index === 0 ? BASELINE : ""),
      cells(x, 36, shape, (column, row) => {
        const grant = met[row * shape.columns + column];
        return grant < 0 ? undefined : { fill: COLOURS[grant], label: "ABCDE"[grant] };
      }),
      note(x, 156, `Largest overlap: ${most} of ${own.length} symbols`),
    ];
  });
  return picture("Which grant of the neighbour cell each symbol of one grant collides with", 222, [
    panels,
    note(MARGIN, 188, "Each square is one QPSK symbol of the same grant."),
    note(
      MARGIN,
      206,
      "Its letter is the neighbour cell's grant on that resource element. A white square collides with none.",
    ),
  ]);
}

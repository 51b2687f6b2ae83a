import { expect, test } from "vitest";
import { renderCsv } from "../../../dist/reports/csv.js";
import { renderSummary } from "../../../dist/reports/terminal.js";
import { scenarioOf } from "../../../dist/sim/loading/load.js";
import { recordScenario } from "../../../dist/sim/loading/record.js";
import { simulate } from "../../../dist/sim/running/simulate.js";
import { fullOnly } from "../../support/length.js";
import { problemsOf, scenarioFrom, simulateHere } from "../../support/simulation.js";

const DATA = {
  link: "pdsch",
  carrier: { resourceBlocks: 6 },
  channel: { model: "EVA", dopplerHz: 70 },
  pdsch: { mcs: 5, allocation: { count: 2 } },
  snrDb: [0, 5, 10],
  stop: { errors: 40, maxTrials: 300 },
  compare: { targets: [0.2] },
  variants: { localized: {}, spread: { pdsch: { mapping: { method: "spread" } } } },
};
const ANSWERS = {
  link: "phich",
  snrDb: 0,
  phich: { mapping: { method: "localized" }, users: [{ start: 0 }, { start: 4 }] },
};
const settingsOf = (scenario) =>
  scenario.cases.map((variants) => variants.map(({ settings }) => settings));
const sweepOf = (key, ...values) => ({ sweep: { key, values } });

test("each value has the curves and gains of a run of its own", async () => {
  const swept = await simulateHere({ ...DATA, ...sweepOf("channel.dopplerHz", 5, 300) });
  for (const dopplerHz of [5, 300]) {
    const alone = await simulateHere({ ...DATA, channel: { model: "EVA", dopplerHz } });
    expect(alone.comparisons).toHaveLength(1);
    for (const part of ["curves", "comparisons"])
      expect(swept[part].filter(({ sweepValue }) => sweepValue === dopplerHz)).toEqual(
        alone[part].map((entry) => ({ ...entry, sweepValue: dopplerHz })),
      );
  }
});

fullOnly(test)("workers change no digit, and the table and the CSV name the values", async () => {
  const data = {
    link: "pucch",
    channel: { model: "EVA", dopplerHz: 300 },
    pucch: {},
    snrDb: [-12, -6],
    stop: { errors: 60, maxTrials: 300 },
  };
  const scenario = scenarioFrom({
    ...data,
    ...sweepOf("pucch.users", 1, 20),
    compare: { targets: [0.2] },
  });
  const [one, three] = [
    await simulate(scenario, { workers: 1 }),
    await simulate(scenario, { workers: 3 }),
  ];
  expect(three.curves).toEqual(one.curves);
  expect(renderSummary(one)).toMatch(
    /the SNR needed is -\d.* dB \(users = 1\) to -\d.* dB \(users = 20\)/,
  );
  expect(renderCsv(one)).toMatch(/^variant,.*,stopped,sweepValue\ndefault,ackMissed,-12,.*,1\n/);
});

test.each([
  [DATA, "channel.model", ["AWGN", "ETU"]],
  [DATA, "pdsch.mapping.divisions", [2, 3]],
  [DATA, "pdsch.allocation.last", [1, 3]],
  [DATA, "channel", [{ dopplerHz: 5 }, { model: "ETU" }]],
  [{ ...DATA, channel: { model: "EPA", dopplerHz: 300 } }, "channel", ["EVA", "ETU"]],
  [{ ...DATA, channel: { model: "EPA", dopplerHz: 300 } }, "channel.model", ["EVA70", "ETU"]],
  [{ link: "pdsch", pdsch: { mcs: 0 } }, "pdsch.mapping", ["spread", "lte"]],
  [DATA, "pdsch.redundancyVersions", [[0], [0, 2]]],
  [DATA, "antennas.tx", [2]],
  [ANSWERS, "phich.users[1].count", [1, 4]],
  [ANSWERS, "phich.users.1", [{ count: 2 }, { start: 5 }]],
  [
    { ...ANSWERS, interferers: [{ cellId: 1, userPowersDb: [0, 3] }] },
    "interferers.0.userPowersDb.0",
    [1, 2],
  ],
  [{ link: "pucch", pucch: {}, snrDb: 0 }, "pucch.activity", [0.5, { first: 1, last: 0 }]],
  [ANSWERS, "phich.mapping.method", ["lte", "distributed"]],
  [{ link: "code", code: {}, snrDb: 0 }, "code.infoBits", [40, 400]],
])("the record of a sweep gives the same settings again: case %#", (data, key, values) => {
  const scenario = scenarioFrom({ ...data, sweep: { key, values } });
  const recorded = JSON.stringify(recordScenario(scenario));
  expect(settingsOf(scenarioFrom(recorded))).toEqual(settingsOf(scenario));
  expect(new Set(settingsOf(scenario).map((variants) => JSON.stringify(variants))).size).toBe(
    values.length,
  );
});

test("the record opens where a --set has left the swept key without use", () => {
  const scenario = scenarioFrom(
    { ...ANSWERS, ...sweepOf("phich.mapping.seed", 1, 2) },
    { set: ["phich.mapping.method=varied"] },
  );
  const again = scenarioOf(recordScenario(scenario), "record", ["default"]);
  expect(settingsOf(again)).toEqual(settingsOf(scenario));
});

test("a path reaches into a list, also from --set", () => {
  const scenario = scenarioFrom(
    { ...ANSWERS, ...sweepOf("phich.users.1.powerDb", 3) },
    { set: ["phich.users[0].count=2"] },
  );
  expect(settingsOf(scenario)[0][0].phich.users).toMatchObject([
    { start: 0, count: 2, powerDb: 0 },
    { start: 4, powerDb: 3 },
  ]);
});

test.each([
  [sweepOf("channel.dopler", 5), "channel.dopler: unknown key for model EVA"],
  [sweepOf("channel.dopplerHz", 5, -1), "channel.dopplerHz: -1 is not allowed"],
  [sweepOf("channel.dopplerHz", 5, 5), "sweep.values[1]: 5 is listed twice"],
  [sweepOf("channel.dopplerHz"), "sweep.values: [] is not allowed"],
  [sweepOf("seed", 1, 2), 'sweep.key: "seed" is the same for a whole run'],
  [sweepOf("a.__proto__.b", 1), "is not a path"],
  [sweepOf("pdsch.mapping.gap", 1), "pdsch.mapping.gap: unknown key"],
  [
    sweepOf("pdsch.mapping.method", "lte"),
    "variants.spread.pdsch.mapping.method: would have no effect, as the sweep sets it",
  ],
  [sweepOf("pdsch.allocation.count", 2, 7), "(in variant localized; at pdsch.allocation.count 7)"],
])("%j is refused", (sweep, message) => {
  expect(problemsOf({ ...DATA, ...sweep })[0]).toContain(message);
});

test("--set on the swept key is refused, and sweep=null takes the sweep away", () => {
  const data = { ...DATA, ...sweepOf("channel.dopplerHz", 5, 300) };
  expect(problemsOf(data, { set: ["channel.dopplerHz=9"] })).toEqual([
    expect.stringContaining("as the sweep sets it"),
  ]);
  expect(scenarioFrom(data, { set: ["sweep=null", "channel.dopplerHz=9"] }).cases).toHaveLength(1);
});

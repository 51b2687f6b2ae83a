// Scenarios with a few keys set at random, within the schema's bounds or not.
import assert from "node:assert/strict";
import fc from "fast-check";
import { renderCsv } from "../../dist/reports/csv.js";
import { reportPage } from "../../dist/reports/html/report.js";
import { renderSummary } from "../../dist/reports/terminal.js";
import { scenarioJsonSchema } from "../../dist/sim/loading/json-schema.js";
import { scenarioOf } from "../../dist/sim/loading/load.js";
import { ScenarioError } from "../../dist/sim/scenario/scenario-error.js";
import { variantNamesOf } from "../../dist/sim/loading/scenario.js";
import { Simulation } from "../../dist/sim/running/simulate.js";
import { changesBetween } from "../../dist/sim/storage/scenario-changes.js";
import { scenarioFrom, workersHere } from "./simulation.js";

const radio = { carrier: { resourceBlocks: 12 }, channel: { model: "EVA" } };
const data = { mcs: 4, allocation: { count: 2 } };
const RADIO_KEYS = ["carrier", "antennas", "channel", "receiver"];
const DOWNLINK_KEYS = [...RADIO_KEYS, "pilots", "interferers"];
const BASES = [
  [{ link: "code", code: { infoBits: 40 } }, []],
  [{ link: "pdsch", ...radio, pdsch: data }, DOWNLINK_KEYS],
  [{ link: "pusch", ...radio, pusch: data }, RADIO_KEYS],
  [{ link: "pdcch", ...radio, pdcch: {} }, [...DOWNLINK_KEYS, "measure"]],
  [{ link: "phich", ...radio, phich: {} }, [...DOWNLINK_KEYS, "measure", "sampling"]],
  [{ link: "pucch", ...radio, pucch: { users: 2 } }, [...RADIO_KEYS, "measure", "sampling"]],
  [
    { link: "harq", ...radio, harq: { direction: "downlink" }, pdsch: data },
    [...DOWNLINK_KEYS, "pdsch", "pdcch", "pucch"],
  ],
  [
    { link: "harq", ...radio, harq: { direction: "uplink" }, pusch: data },
    [...DOWNLINK_KEYS, "pusch", "pdcch", "phich"],
  ],
  [
    { link: "cell", ...radio, cell: { localized: 2, subframes: 2, warmUpSubframes: 1 } },
    DOWNLINK_KEYS,
  ],
];

const JUNK = fc.constantFrom(
  null,
  "",
  "text",
  -1,
  0.5,
  1e300,
  "1e999",
  ".nan",
  true,
  [],
  [[]],
  [null],
  {},
  { a: 1 },
);

function numberWithin({ type, minimum = -1e3, maximum = 1e3 }) {
  const near = (reach) => ({
    min: Math.max(minimum, -reach),
    max: Math.min(maximum, Math.max(minimum, 0) + reach),
  });
  const within = (range) =>
    type === "integer" ? fc.integer(range) : fc.double({ ...range, noNaN: true });
  const whole = fc
    .integer({ min: -30, max: 30 })
    .map((value) => Math.min(Math.max(value, minimum), maximum));
  return fc.oneof(fc.constantFrom(minimum, maximum), within(near(4)), within(near(100)), whole);
}

function valueOf(schema) {
  if (schema.anyOf) return fc.oneof(...schema.anyOf.map(valueOf));
  if (schema.enum) return fc.constantFrom(...schema.enum);
  if ("const" in schema) return fc.constant(schema.const);
  if (schema.type === "integer" || schema.type === "number") return numberWithin(schema);
  if (schema.type === "boolean") return fc.boolean();
  if (schema.type === "array")
    return fc.array(valueOf(schema.items ?? {}), { minLength: 1, maxLength: 3 });
  if (!schema.properties) return JUNK;
  const fields = Object.entries(schema.properties).map(([key, inner]) => [key, valueOf(inner)]);
  return fc
    .subarray(fields, { maxLength: Math.min(fields.length, 3) })
    .chain((some) => fc.record(Object.fromEntries(some)));
}

/** Every key below a section, with its schema. */
function leavesOf(path, schema) {
  return schema.properties
    ? Object.entries(schema.properties).flatMap(([key, inner]) => leavesOf(`${path}.${key}`, inner))
    : [[path, schema]];
}

const { properties } = scenarioJsonSchema();
// Long trials are no hang, but would make the test one.
for (const key of ["subframes", "warmUpSubframes"]) properties.cell.properties[key].maximum = 20;

/** A scenario, and its `--set` options. */
export const anyScenario = fc.constantFrom(...BASES).chain(([base, sections]) => {
  const keysIn = (names) =>
    fc.constantFrom(...names.flatMap((name) => leavesOf(name, properties[name])));
  const keys = fc.oneof(keysIn([base.link]), keysIn([...sections, "snrDb", "seed"]));
  const typed = (schema) => fc.oneof({ weight: 9, arbitrary: valueOf(schema) }, JUNK);
  const setting = keys.chain(([key, schema]) =>
    typed(schema).map((value) => `${key}=${JSON.stringify(value)}`),
  );
  const inVariant = fc
    .tuple(fc.constantFrom("b", "a", "64", "4"), setting)
    .map(([name, text]) => `variants.${name}.${text}`);
  const axis = keys.chain(([key, schema]) =>
    fc.array(typed(schema), { minLength: 1, maxLength: 2 }).map((values) => ({ key, values })),
  );
  const sweep = fc
    .oneof(axis, fc.array(axis, { minLength: 1, maxLength: 2, size: "max" }))
    .map((axes) => `sweep=${JSON.stringify(axes)}`);
  const loopGrant = fc.oneof({ weight: 3, arbitrary: setting }, inVariant, sweep);
  const scenario = { ...base, snrDb: [-5, 15], stop: { maxTrials: 3 } };
  return fc.array(loopGrant, { minLength: 1, maxLength: 4 }).map((set) => ({ scenario, set }));
});

function assertNumbers(data) {
  JSON.stringify(data, (key, value) => {
    assert.ok(typeof value !== "number" || Number.isFinite(value), `${key} is ${value}`);
    return value;
  });
}

/** Returns whether it ran. Throws if it neither runs nor is refused clearly. */
export async function runsOrIsRefused({ scenario, set }) {
  let simulation;
  try {
    simulation = new Simulation(scenarioFrom(scenario, { set }));
  } catch (error) {
    if (!(error instanceof ScenarioError)) throw error;
    for (const line of error.lines)
      assert.match(line, /^(test\.yaml:\d+|--set .+): |^and \d+ more$/);
    assert.doesNotMatch(error.message, /undefined|\[object|NaN/);
    return false;
  }
  await simulation.advance(workersHere(simulation.scenario));
  const results = simulation.results();
  assertNumbers(results);
  // Checkpoints and a cluster's workers go by this record.
  const again = scenarioOf(results.scenario, "record", variantNamesOf(simulation.scenario));
  assert.deepEqual(changesBetween(again, simulation.scenario), []);
  assertNumbers(reportPage(results).figures);
  assert.doesNotMatch(
    renderSummary(results) + renderCsv(results),
    /undefined|\[object|NaN|Infinity/,
  );
  return true;
}

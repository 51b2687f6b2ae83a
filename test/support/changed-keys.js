// Changes one key of a scenario at a time, and tells what came of it.
import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { scenarioSchema } from "../../dist/sim/loading/schema.js";
import { prepareJob } from "../../dist/sim/running/job.js";
import { jobOf } from "../../dist/sim/running/planning.js";
import { ScenarioError } from "../../dist/sim/scenario/scenario-error.js";
import { CONTROL_TABLES, DATA_TABLES } from "./key-bases.js";
import { quickOrFull } from "./length.js";
import { scenarioFrom } from "./simulation.js";

/** Those that say which trials to run and how to show them. */
const RUN_KEYS = [
  "link",
  "name",
  "description",
  "snrDb",
  "stop",
  "compare",
  "sweep",
  "plot",
  "variants",
];

/** By the end of its path, other values for each key that is no keyword or flag. A new key needs an entry. */
// prettier-ignore
const VALUES = {
  seed: [7], resourceBlocks: [15], cellId: [5], controlSymbols: [4, 3], timingOffsetUs: [2], frequencyOffsetHz: [400],
  dopplerHz: [400], speedKmh: [200], carrierGhz: [1], delaySpreadNs: [700], mastSpacingM: [20], mastDistanceM: [80],
  taps: [[{ delayNs: 900, powerDb: 0 }]], delayNs: [2000], powerDb: [-9], turboIterations: [1],
  earlierSubframes: [3], timingToleranceUs: [4], frequencyToleranceHz: [500], boostDb: [2], holesPerBlock: [1], load: [0.2],
  interferers: [[{ cellId: 2 }]], userPowersDb: [[-9, 6]], infoBits: [48], codedBits: [240], mcs: [7], rnti: [99],
  transportBlockBits: [80], cqi: [6], codeRate: [0.6], start: [1], count: [3], last: [3], redundancyVersions: [[0, 1]], divisions: [3], rows: [3],
  spacing: [3], nullRow: [0], threshold: [1], cellDelaySpreadNs: [5], payloadBits: [31], elements: [2], first: [1],
  pcfichPowerDb: [-20], offsets: [[{ interleaver: 5 }]], subframe: [5], interleaver: [9], symbols: [[3, 4, 5]],
  channels: [4], repetitions: [3], bands: [[0, 12, 24, 36]], stride: [2], step: [2], cyclicShift: [3], group: [1],
  sequence: [3], activity: [0.5], "activity.first": [0.1], "activity.last": [1], energyPerBitDb: [0], probability: [0.49],
  controlSizes: [[{ elements: 2, probability: 0.5 }, { elements: 8, probability: 0.5 }]], coverLength: [3],
  falseAlarm: [0.1], resource: [5], returnSnrOffsetDb: [-12], "pdcch.users": [[{ elements: 2 }]], users: [3],
  localized: [3], distributed: [2], snrOffsetDb: [-9], fairnessWindowMs: [1], periodMs: [1], delayMs: [1],
  "pdsch.subframes": [[0, 5]], ueCategory: [3], softBufferBits: [250],
  hopping: [[1, 4]], pattern: [[2, 5]],
  targetBler: [0.01], warmUpSubframes: [9], subframes: [7], table: [[[3, 1], [1, 3], [0, 2], [2, 0]], CONTROL_TABLES[1], DATA_TABLES[1]],
};

const SNRS_DB = [-16, -11, -7, -3, 1, 6, 12];
/** Their indices, in the groups in which they are tried. */
const SNR_GROUPS = [[4], [2], [0, 1, 3, 5, 6]];

/** Defaults that a variant's settings leave out. */
const UNSTATED_DEFAULTS = [
  "code receiver.estimator=ideal",
  "pdsch pdsch.backToBack=false",
  "pusch pusch.backToBack=false",
  "pucch receiver.frequencyCorrection=false",
  ...["pdsch", "pusch", "pdcch", "phich", "pucch", "harq", "cell"].map(
    (link) => `${link} receiver.combining=mrc`,
  ),
];

const formsOf = (schema) => (schema.anyOf ?? schema.oneOf)?.flatMap(formsOf) ?? [schema];

/** Adds each key's path and keywords. Of a list of sections, the first item stands for all. */
function addKeys(keys, schema, path) {
  for (const form of formsOf(schema)) {
    const inner = form.properties ? Object.entries(form.properties) : [];
    for (const [key, below] of inner)
      if (path || !RUN_KEYS.includes(key)) addKeys(keys, below, path ? `${path}.${key}` : key);
    if (form.properties) continue;
    if (form.items?.properties) addKeys(keys, form.items, `${path}.0`);
    const words =
      form.type === "boolean"
        ? [true, false]
        : (form.enum ?? ("const" in form ? [form.const] : undefined));
    const name = [path.split(".").slice(-2).join("."), path.split(".").at(-1)].find(
      (end) => end in VALUES,
    );
    if (!words && !name) throw new Error(`${path} has no values to try`);
    keys.set(path, [...(keys.get(path) ?? []), ...(words ?? VALUES[name])]);
  }
}

/** By path, the values to try for each key of a link. */
function keysOfLink(link) {
  const schema = scenarioSchema.options.find(({ shape }) => shape.link.values.has(link));
  const keys = new Map();
  addKeys(keys, z.toJSONSchema(schema, { io: "input", unrepresentable: "any" }), "");
  return new Map([...keys].map(([path, values]) => [path, [...new Set(values)]]));
}

/** Jobs that differ in their settings alone share a workspace, and so its tables. */
const pools = new Map();

/** Returns the function that counts some trials at some of the SNRs. */
function counterOf({ settings: [variant], ...rest }) {
  const key = JSON.stringify([variant.link, rest]);
  if (!pools.has(key)) {
    if (pools.size > 8) pools.clear();
    const settings = [];
    pools.set(key, { settings, run: prepareJob({ ...rest, settings }, 2 ** 26) });
  }
  const { settings, run } = pools.get(key);
  const curve = settings.push(variant) - 1;
  return (trials, snrIndices) => run({ firstTrial: 0, trials, curves: [{ curve, snrIndices }] });
}

/** The settings and warnings, and the counts when they are asked for. Nothing if it is refused. */
function outcomeOf(data, set, trials) {
  try {
    const scenario = scenarioFrom({ snrDb: SNRS_DB, ...data }, { set });
    const job = jobOf(scenario);
    const counted = new Map();
    let count;
    const counts = (times, snrIndices) => {
      const key = `${times} ${snrIndices}`;
      count ??= counterOf(job);
      if (!counted.has(key)) counted.set(key, count(times * trials, snrIndices));
      return counted.get(key);
    };
    return { job, warnings: scenario.warnings, counts };
  } catch (error) {
    if (error instanceof ScenarioError) return undefined;
    throw error;
  }
}

/** Rounding alone is no other result. */
const agree = (a, b) =>
  a.length === b.length &&
  a.every((sum, at) => Math.abs(sum - b[at]) <= 1e-4 * Math.abs(sum) + 1e-9);

/**
 * Returns a function from a key and a value to "refused", "digits", "warned", "default" for the value that
 * it has anyway, "SILENT", or "FALSE WARNING" if a key that is said to have no effect has one.
 */
function changesOf(base, trials) {
  const before = outcomeOf(base, [], trials);
  if (!before) throw new Error(`${JSON.stringify(base)} is refused`);
  return (path, value) => {
    const after = outcomeOf(base, [`${path}=${JSON.stringify(value)}`], trials);
    if (!after) return "refused";
    const added = after.warnings.filter((warning) => !before.warnings.includes(warning));
    if (added.length === 0 && isDeepStrictEqual(after.job, before.job)) return "default";
    if (UNSTATED_DEFAULTS.includes(`${base.link} ${path}=${value}`)) return "default";
    const key = path.replace(/\.(\d+)/g, "[$1]");
    const isAbout = (warning) =>
      new RegExp(`^(${key.replace(/[[\]]/g, "\\$&")}) has no effect`).test(warning);
    // One SNR that differs settles it, and spares tuning the receivers to the others.
    const same = (times, groups = SNR_GROUPS) =>
      groups.every((at) => agree(before.counts(times, at), after.counts(times, at)));
    if (!same(1, quickOrFull(SNR_GROUPS.slice(0, 2), SNR_GROUPS)))
      return added.some(isAbout) &&
        !after.warnings.some((warning) => /default|localized/.test(warning))
        ? "FALSE WARNING"
        : "digits";
    const warnedBefore = before.warnings.some((warning) =>
      key.startsWith(warning.split(" has no effect")[0]),
    );
    if (added.length > 0 || warnedBefore) return "warned";
    // Some keys show only in rarer events.
    return [4, 16, 64].every((times) => same(times)) ? "SILENT" : "digits";
  };
}

/**
 * Changes each key of a link, and returns the outcomes by its path. Unless `thorough`, a key is done
 * with once a change to it has given other digits or a warning.
 */
export function changeEachKey([base, changes], thorough) {
  const keys = keysOfLink(base.link);
  const outcomes = new Map([...keys.keys()].map((path) => [path, []]));
  const isDone = (path) =>
    !thorough && outcomes.get(path).some(({ outcome }) => ["digits", "warned"].includes(outcome));
  for (const [start, change] of [["", {}], ...changes]) {
    const outcomeWith = changesOf({ ...base, ...change }, base.link === "cell" ? 1 : 4);
    for (const [path, values] of keys) {
      for (const value of path.startsWith(start) ? values : [])
        if (!isDone(path))
          outcomes.get(path).push({ value, change, outcome: outcomeWith(path, value) });
    }
  }
  return outcomes;
}

export function faultsIn(outcomes) {
  return [...outcomes].flatMap(([path, tries]) =>
    tries
      .filter(({ outcome }) => outcome === "SILENT" || outcome === "FALSE WARNING")
      .map(
        ({ value, change, outcome }) =>
          `${outcome}: ${path}=${JSON.stringify(value)} with ${JSON.stringify(change)}`,
      ),
  );
}

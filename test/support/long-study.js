// A run of many batches, which can be slowed down until a test has had its chance to disturb it.
import { fileURLToPath } from "node:url";
import { digitsOf } from "./command.js";
import { quickOrFull } from "./length.js";
import { simulateHere } from "./simulation.js";

export const SLOWED = {
  node: ["--require", fileURLToPath(new URL("slow-threads.cjs", import.meta.url))],
};

/** It has an SNR search, and sums that are no whole numbers. */
export const LONG_STUDY = {
  link: "phich",
  carrier: { resourceBlocks: 6 },
  channel: { model: "EVA", dopplerHz: 70, domain: "frequency" },
  phich: { users: 2 },
  stop: { errors: 60 },
  ...quickOrFull({ compare: { targets: [0.1] } }, {}),
  variants: { one: {}, two: { antennas: { rx: 2 } } },
};

const unbroken = new Map();

/** Those of a run that nothing disturbs. */
export async function unbrokenDigits(scenario = LONG_STUDY) {
  if (!unbroken.has(scenario)) unbroken.set(scenario, simulateHere(scenario));
  return digitsOf(JSON.stringify(await unbroken.get(scenario)));
}

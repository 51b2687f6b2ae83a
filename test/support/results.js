import { fileURLToPath } from "node:url";
import { readResults } from "../../dist/sim/storage/stored-results.js";
import { simulateHere } from "./simulation.js";

/** Names that HTML, Plotly, a spreadsheet or a terminal could take for more than text. */
export const AWKWARD_NAMES = ["=1+1", '</script><b>a "b", & %{x}</b>', "red\u001b[31m"];

/** A short run with a baseline, a better variant, a worse one and a twin, in that order. */
export function sampleResults(names = ["base", "better", "worse", "twin"], settings = {}) {
  const variants = [
    {},
    { pdsch: { mapping: { method: "staggered" } } },
    { antennas: { rx: 1 } },
    {},
  ];
  const scenario = {
    link: "pdsch",
    carrier: { resourceBlocks: 12 },
    antennas: { rx: 2 },
    channel: { model: "ETU", domain: "frequency" },
    pdsch: { mcs: 5, allocation: { count: 2 } },
    snrDb: [-2, 2, 6, 10],
    stop: { errors: 100, maxTrials: 600 },
    compare: { targets: [0.1, 1e-6] },
    variants: Object.fromEntries(names.map((name, index) => [name, variants[index]])),
    ...settings,
  };
  return simulateHere(scenario);
}

export const storedFile = (link) =>
  fileURLToPath(new URL(`../stored/results-1-${link}.json`, import.meta.url));
export const storedResults = (link) => readResults(storedFile(link));

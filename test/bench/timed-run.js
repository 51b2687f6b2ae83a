// Runs one scenario on worker threads, and prints its times and this process's peak memory.
import { simulate } from "../../dist/sim/running/simulate.js";
import { scenarioFrom } from "../support/simulation.js";

const [scenario, workers] = process.argv.slice(2);
const { timing } = await simulate(scenarioFrom(scenario), { workers: Number(workers) });
const peakMegabytes = (process.resourceUsage().maxRSS * 1024) / 1e6;
console.log(JSON.stringify({ wallSeconds: timing.wallSeconds, peakMegabytes }));

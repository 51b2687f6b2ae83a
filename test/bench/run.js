// `npm run bench`. The method is in docs/performance.md.
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import FFT from "fft.js";
import { renderTable } from "../../dist/reports/terminal.js";
import { fixedTrials } from "../support/simulation.js";
import { measureCluster } from "./cluster.js";
import { W2, WORKLOADS } from "./workloads.js";

const ROUNDS = 5;
const ROUND_MICROSECONDS = 500_000;
const MEMORY_LIMIT_MEGABYTES = 400;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Returns a function that times one round, in microseconds of processor time a call. */
function stopwatch(work) {
  let calls = 0;
  return () => {
    const [start, firstCall] = [process.cpuUsage(), calls];
    for (;;) {
      for (const end = calls + 64; calls < end; calls++) work(calls);
      const { user, system } = process.cpuUsage(start);
      if (user + system >= ROUND_MICROSECONDS) return (user + system) / (calls - firstCall);
    }
  };
}

function yardstick() {
  const fft = new FFT(1024);
  const input = Float64Array.from({ length: 2048 }, (_, index) => Math.sin(index));
  const output = new Float64Array(2048);
  return () => fft.transform(output, input);
}

function measureWorkloads() {
  const blockErrors = WORKLOADS.map(() => ({ errors: 0, samples: 0 }));
  const watches = [
    yardstick(),
    ...WORKLOADS.map(({ create }, index) => create(blockErrors[index])),
  ].map(stopwatch);
  // The first round warms the compiler up.
  const rounds = Array.from({ length: ROUNDS + 1 }, () => watches.map((watch) => watch())).slice(1);
  const unitsOf = (index) => median(rounds.map((round) => round[index + 1] / round[0]));
  const rows = WORKLOADS.map(({ name, what, peerUnits, floor }, index) => {
    const units = unitsOf(index);
    const perSecond = 1e6 / median(rounds.map((round) => round[index + 1]));
    const { errors, samples } = blockErrors[index];
    const met = !floor || peerUnits / units >= floor;
    if (!met) process.exitCode = 1;
    const againstPeer = floor
      ? [`${(peerUnits / units).toFixed(2)}×`, `${floor}× ${met ? "met" : "MISSED"}`]
      : ["", ""];
    return [
      name,
      what,
      samples ? (errors / samples).toFixed(2) : "",
      perSecond.toFixed(0),
      units.toFixed(1),
      ...againstPeer,
    ];
  });
  console.log(
    `${cpus()[0].model}, Node ${process.version}. One unit: ${median(rounds.map((round) => round[0])).toFixed(2)} µs.`,
  );
  console.log(
    renderTable({
      head: ["", "workload", "error rate", "per second", "units", "vs srsRAN", "floor"],
      rows,
    }),
  );
  WORKLOADS.forEach(({ name, limit }, index) => {
    if (!limit) return;
    const times = unitsOf(index) / unitsOf(WORKLOADS.findIndex((other) => other.name === limit.of));
    if (times > limit.times) process.exitCode = 1;
    console.log(
      `${name} costs ${times.toFixed(2)} times ${limit.of}; limit ${limit.times}, ${times > limit.times ? "MISSED" : "met"}`,
    );
  });
}

function wholeRun(scenario, trials, workers) {
  const script = fileURLToPath(new URL("whole-run.js", import.meta.url));
  const text = JSON.stringify({ ...scenario, stop: fixedTrials(trials) });
  return JSON.parse(execFileSync(process.execPath, [script, text, String(workers)]));
}

function measureWholeRuns() {
  const [one, two] = [1, 2].map((workers) => wholeRun(W2, 60_000, workers));
  console.log(`Start to the first finished batch: ${two.firstBatchSeconds.toFixed(2)} s`);
  console.log(`Two workers against one, on W2: ${(one.wallSeconds / two.wallSeconds).toFixed(2)}×`);
  const wide = { ...W2, carrier: { resourceBlocks: 100 }, pdsch: { mcs: 28 }, snrDb: [18, 20, 22] };
  for (const trials of [200, 2000]) {
    const { peakMegabytes } = wholeRun(wide, trials, 2);
    const met = peakMegabytes < MEMORY_LIMIT_MEGABYTES;
    if (!met) process.exitCode = 1;
    console.log(
      `Peak memory, two workers, 100 RB, ${trials} trials: ${peakMegabytes.toFixed(0)} MB${met ? "" : " MISSED"}`,
    );
  }
}

measureWorkloads();
measureWholeRuns();
await measureCluster();

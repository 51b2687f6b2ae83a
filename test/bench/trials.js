// What a trial of each workload costs on one core, and where the time goes.
import { cpus } from "node:os";
import FFT from "fft.js";
import { renderTable } from "../../dist/reports/terminal-table.js";
import { peerStopwatch } from "./peer.js";
import { profileOf, STAGE_NAMES, stageShares } from "./stages.js";
import { median, verdict } from "./verdict.js";

/** Many short rounds, as a shared machine changes its speed within seconds. */
const ROUNDS = 25;
const WARM_UP_ROUNDS = 5;
const ROUND_MICROSECONDS = 60_000;
const PROFILE_MICROSECONDS = 400_000;

/** Returns a function that times one round, in microseconds of processor time a call. */
function stopwatch(work) {
  let calls = 0;
  return (microseconds = ROUND_MICROSECONDS) => {
    const [start, firstCall] = [process.cpuUsage(), calls];
    for (let stride = 1; ; stride = Math.min(2 * stride, 64)) {
      for (const end = calls + stride; calls < end; calls++) work(calls);
      const { user, system } = process.cpuUsage(start);
      if (user + system >= microseconds) return (user + system) / (calls - firstCall);
    }
  };
}

function yardstick() {
  const fft = new FFT(1024);
  const input = Float64Array.from({ length: 2048 }, (_, index) => Math.sin(index));
  const output = new Float64Array(2048);
  return () => fft.transform(output, input);
}

export async function measureWorkloads(workloads) {
  const counts = workloads.map(() => ({ errors: 0, samples: 0 }));
  const watches = workloads.map(({ create }, index) => stopwatch(create(counts[index])));
  const [unit, peer] = [stopwatch(yardstick()), peerStopwatch()];
  const timed = (watch) => ({ unit: unit(ROUND_MICROSECONDS / 3), own: watch() });
  const rounds = Array.from({ length: WARM_UP_ROUNDS + ROUNDS }, () =>
    (peer ? [...watches, peer] : watches).map(timed),
  ).slice(WARM_UP_ROUNDS);
  const unitsAt = (index) => median(rounds.map((round) => round[index].own / round[index].unit));
  const units = new Map(workloads.map(({ name }, index) => [name, unitsAt(index)]));

  const unitMicroseconds = median(rounds.flat().map(({ unit }) => unit));
  console.log(
    `${cpus()[0].model}, Node ${process.version}. One unit: ${unitMicroseconds.toFixed(2)} µs.`,
  );
  const rows = workloads.map(({ name, what, peerUnits, target }, index) => {
    const { errors, samples } = counts[index];
    const speed = peerUnits / units.get(name);
    return [
      name,
      what,
      samples ? (errors / samples).toFixed(2) : "",
      (1e6 / median(rounds.map((round) => round[index].own))).toFixed(1),
      units.get(name).toFixed(1),
      ...(target ? [`${speed.toFixed(2)}×`, `${target}× ${verdict(speed >= target)}`] : ["", ""]),
    ];
  });
  const head = ["", "workload", "error rate", "per second", "units", "vs srsRAN", "target"];
  console.log(renderTable({ head, rows }));
  for (const { name, limit } of workloads.filter(({ limit }) => units.has(limit?.of))) {
    const times = units.get(name) / units.get(limit.of);
    console.log(
      `${name} costs ${times.toFixed(2)} times ${limit.of}; limit ${limit.times.toFixed(2)}, ${verdict(times <= limit.times)}`,
    );
  }
  if (peer && units.has("T")) {
    const peerUnits = unitsAt(workloads.length);
    console.log(
      `srsRAN's decoder in this run: ${peerUnits.toFixed(1)} units. T is ${(peerUnits / units.get("T")).toFixed(2)}× as fast.`,
    );
  }

  const stages = [];
  for (const [index, { name }] of workloads.entries()) {
    const shares = stageShares(await profileOf(() => watches[index](PROFILE_MICROSECONDS)));
    stages.push([name, ...shares.map((share) => (share < 0.005 ? "" : (100 * share).toFixed(0)))]);
  }
  console.log(`Time by stage, %\n${renderTable({ head: ["", ...STAGE_NAMES], rows: stages })}`);
}

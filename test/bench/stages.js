// Where a workload's time goes, from V8's sampling profiler.
import { Session } from "node:inspector/promises";

const SAMPLE_MICROSECONDS = 200;

/** A sample belongs to the innermost function whose file has a stage. A kernel has none of its own. */
const STAGES = {
  decode: /-decoder\.js/,
  encode: /-encoder\.js|convolutional-code|masked-crc/,
  FFT: /phy\/ofdm\/(ofdm|fft)|transform-precoding/,
  noise: /channels\/noise/,
  detect: /correlator|detect|\/(receiver|reception|air)\.js/,
  fading: /\/channels\//,
  estimate: /phy\/receiver\//,
  map: /phy\/(lte|modulation|mimo|ofdm)\/|shared\/downlink\//,
};

export const STAGE_NAMES = [...Object.keys(STAGES), "other"];

export async function profileOf(work) {
  const session = new Session();
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.setSamplingInterval", { interval: SAMPLE_MICROSECONDS });
  await session.post("Profiler.start");
  work();
  const { profile } = await session.post("Profiler.stop");
  session.disconnect();
  return profile;
}

/** The share of the samples in each of `STAGE_NAMES`. */
export function stageShares({ nodes, samples }) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const shares = STAGE_NAMES.map(() => 0);
  const visit = ({ callFrame, hitCount = 0, children = [] }, outer) => {
    const own = Object.values(STAGES).findIndex((files) => files.test(callFrame.url));
    const stage = own < 0 ? outer : own;
    shares[stage] += hitCount / samples.length;
    for (const child of children) visit(byId.get(child), stage);
  };
  visit(nodes[0], STAGE_NAMES.length - 1);
  return shares;
}

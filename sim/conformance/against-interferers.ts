// A requirement whose neighbours keep their share of the disturbance. In a scenario they keep their
// power over the cell's, so each SINR is a run of its own.
import { fromDb, toDb } from "../../phy/mathematics/decibels.js";
import { sum } from "../../phy/mathematics/sums.js";
import type { Crossing, Point, Results } from "../../reports/results.js";
import { curvesOf } from "../../reports/verdict.js";

/** From the required SINR, the crossing is looked for in so many steps of 1 dB, down or up. */
const MOST_STEPS = 8;

/** TS 36.101 B.5.1: each neighbour's DIP is its share of noise and interference together. */
export function settingsAtSinr(sinrDb: number, dipsDb: readonly number[]) {
  return {
    snrDb: [sinrDb - toDb(1 - sum(dipsDb.map(fromDb)))],
    interferers: dipsDb.map((dipDb, index) => ({ cellId: 1 + index, powerDb: dipDb - sinrDb })),
  };
}

/** Where the throughput rises through the target. `results` are those of the run just above. */
export async function crossingSinr(
  requiredSinrDb: number,
  target: number,
  runAt: (sinrDb: number) => Promise<Results>,
): Promise<{ results: Results; reading?: Crossing }> {
  const measureAt = async (sinrDb: number) => {
    const results = await runAt(sinrDb);
    const point: Point | undefined = curvesOf(results, "throughput").at(0)?.points.at(0);
    return { sinrDb, results, point };
  };
  let near = await measureAt(requiredSinrDb);
  for (let step = 0; step < MOST_STEPS && near.point; step++) {
    const direction = near.point.value >= target ? -1 : 1;
    const far = await measureAt(near.sinrDb + direction);
    if (far.point && far.point.value >= target !== near.point.value >= target) {
      const [below, above] = direction > 0 ? [near.point, far.point] : [far.point, near.point];
      const slope = above.value - below.value;
      const share = (target - below.value) / slope;
      const snrDb = Math.min(near.sinrDb, far.sinrDb) + share;
      // Both runs see the same fading, so their errors are taken to move together.
      const reach = (bound: "low" | "high"): number =>
        ((1 - share) * below[bound] + share * above[bound] - target) / slope;
      const reading = { target, snrDb, low: snrDb - reach("high"), high: snrDb - reach("low") };
      return { results: (direction > 0 ? far : near).results, reading };
    }
    near = far;
  }
  return { results: near.results };
}

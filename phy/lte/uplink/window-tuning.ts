// A delay window's weights and DTX threshold at one noise level. It is all set-up work.
import { tabulate } from "../../mathematics/lists.js";
import { raised } from "../../mathematics/powers.js";
import { mean, sum } from "../../mathematics/sums.js";
import { energyThreshold } from "../../mathematics/thresholds.js";
import type { DelayWindow } from "./delay-windows.js";
import { type AckNackDetectorConfig, falseSymbolRate } from "./detection.js";

export interface WindowTuning {
  /** By tap. */
  readonly weights: readonly number[];
  /** The threshold is a straight line in the noise variance, and in the leakage over its mean. */
  readonly perNoise: number;
  readonly perLeakage: number;
}

export function tuneWindow(
  config: AckNackDetectorConfig,
  window: DelayWindow,
  antennas: number,
  noiseVariance: number,
): WindowTuning {
  const taps = window.taps.map(({ slot, signal, leakage }) => {
    const level = noiseVariance + leakage;
    const weight = config.estimator === "ls" ? 1 : signal / (signal + level) / level;
    return { slot, weight, leakage };
  });
  const weights = taps.map(({ weight }) => weight);
  const rate = falseSymbolRate(config);
  if (rate === undefined) return { weights, perNoise: 0, perLeakage: 0 };

  // A user's leakage fades alike in all delays of a slot, so it counts as one energy with the best.
  const energiesAt = (scale: number): number[] => {
    const atAntenna = [0, 1].flatMap((slot) => {
      const own = taps.filter((tap) => tap.slot === slot);
      const noises = own.map(({ weight }) => weight * noiseVariance).sort((a, b) => b - a);
      return noises.with(
        0,
        noises[0] + scale * sum(own.map(({ weight, leakage }) => weight * leakage)),
      );
    });
    return tabulate(antennas, () => atAntenna).flat();
  };
  const quiet = energiesAt(0);
  const quietThreshold = energyThreshold(quiet, rate);
  const perNoise = quietThreshold / noiseVariance;
  const fullScale = sum(window.shares.filter((_, user) => config.users[user].activity > 0));
  if (fullScale === 0) return { weights, perNoise, perLeakage: 0 };

  // The tail falls as a power of the threshold, so a swing up adds more than one down takes away.
  const full = energiesAt(fullScale);
  const threshold = energyThreshold(full, rate);
  const steepness = Math.LN2 / Math.log(threshold / energyThreshold(full, 2 * rate));
  const swing = window.swing * (1 - sum(quiet) / sum(full));
  const rise = raised(
    mean([1 + swing, Math.max(1 - swing, 0)].map((level) => raised(level, steepness))),
    1 / steepness,
  );
  return { weights, perNoise, perLeakage: (rise * threshold - quietThreshold) / fullScale };
}

import jStat from "jstat";
import { expect, test } from "vitest";
import { energyThreshold } from "../../../dist/phy/mathematics/thresholds.js";
import { range } from "../../support/signals.js";

const PROBABILITIES = [0.1, 0.01, 1e-4, 1e-8];

test.each([2, 4, 8, 48])(
  "%i equal energies pass their threshold as a χ² value does, within 2%",
  (count) => {
    for (const probability of PROBABILITIES) {
      const level = energyThreshold(
        range(count).map(() => 3),
        probability,
      );
      expect(
        Math.abs((1 - jStat.chisquare.cdf((2 * level) / 3, 2 * count)) / probability - 1),
      ).toBeLessThan(0.02);
    }
  },
);

test("unequal energies pass it as the partial fractions say, within 4%", () => {
  const means = [1, 0.99, 0.3, 0.1, 0.001];
  for (const probability of PROBABILITIES) {
    const level = energyThreshold(means, probability);
    const terms = means.map((own) =>
      means
        .filter((other) => other !== own)
        .reduce((term, other) => (term * own) / (own - other), Math.exp(-level / own)),
    );
    expect(Math.abs(jStat.sum(terms) / probability - 1)).toBeLessThan(0.04);
  }
});

import { expect, test } from "vitest";
import { besselSeries, gaussNodes } from "../../../dist/phy/mathematics/special-functions.js";
import { mean, range } from "../../support/signals.js";

test.each([0, 1e-6, 0.3, 2.404826, -7, 55, 3800])(
  "Bessel functions at %d equal their integral",
  (x) => {
    const angles = range(8192).map((step) => (Math.PI * (step + 0.5)) / 8192);
    besselSeries(x, 6).forEach((value, order) => {
      const integral = mean(angles.map((angle) => Math.cos(order * angle - x * Math.sin(angle))));
      expect(value).toBeCloseTo(integral, 9);
    });
  },
);

test("16 Gauss nodes give the mean of every power up to 31", () => {
  for (const exponent of range(32)) {
    const total = gaussNodes(16).reduce(
      (sum, node) => sum + node.weight * node.position ** exponent,
      0,
    );
    expect(total).toBeCloseTo(exponent % 2 === 0 ? 1 / (exponent + 1) : 0, 12);
  }
});

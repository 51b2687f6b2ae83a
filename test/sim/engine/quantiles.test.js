import { expect, test } from "vitest";
import { betaQuantile, criticalValue, gammaQuantile } from "../../../dist/sim/engine/quantiles.js";

test.each([
  [1, 12.7062047],
  [2, 4.3026527],
  [30, 2.0422725],
  [120, 1.9799304],
  [1000, 1.9623391],
  [1e9, 1.959964],
])("Student's t with %d degrees of freedom is the tabled %d", (degrees, tabled) =>
  expect(criticalValue(degrees)).toBeCloseTo(tabled, 5),
);

test("beta and gamma quantiles are their closed forms", () => {
  expect(betaQuantile(0.025, 0.2, 1) / 0.025 ** 5).toBeCloseTo(1, 5);
  expect(betaQuantile(0.975, 1, 0.5)).toBeCloseTo(1 - 0.025 ** 2, 8);
  expect(gammaQuantile(0.975, 1)).toBeCloseTo(-Math.log(0.025), 7);
  expect(gammaQuantile(0.95, 0.5)).toBeCloseTo(1.959964 ** 2, 5);
});

import { inverse, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { PowerFit } from "../../../dist/phy/receiver/power-fit.js";

// prettier-ignore
const SHAPES = [[1, 0, 0, 0], [1, 2, 0, 1], [1, 0, 3, 0], [1, 1, 1, 5], [1, 4, 2, 0]];
const COUNTS = [200, 40, 30, 20, 10];
const wide = { mean: 0, deviation: 1e6 };

function fitted(powers, shapes = SHAPES, priors = [wide, wide, wide]) {
  const fit = new PowerFit(shapes.length, priors);
  fit.shapes.set(shapes.flat());
  fit.counts.set(COUNTS);
  fit.powers.set(powers);
  fit.solve(0);
  return fit;
}
const powersOf = (truth, shapes = SHAPES) =>
  new Matrix(shapes).mmul(Matrix.columnVector(truth)).to1DArray();

test("it finds exact coefficients, and their Cramér–Rao variance", () => {
  const truth = [2, 0.5, 1.5, 0.25];
  const powers = powersOf(truth);
  const fit = fitted(powers);
  expect([...fit.coefficients]).toEqual(truth.map((value) => expect.closeTo(value, 6)));
  const shapes = new Matrix(SHAPES);
  const weights = Matrix.diag(COUNTS.map((count, group) => count / powers[group] ** 2));
  const bound = inverse(shapes.transpose().mmul(weights).mmul(shapes));
  const shape = Matrix.rowVector([1, 3, 0.5, 2]);
  expect(fit.varianceOf(Float64Array.from(shape.to1DArray()))).toBeCloseTo(
    shape.mmul(bound).mmul(shape.transpose()).get(0, 0),
    6,
  );
});

test("a shape that no group shows keeps its prior", () => {
  const shapes = SHAPES.map((row) => row.with(3, 0));
  const priors = [wide, wide, { mean: 7, deviation: 1 }];
  expect([...fitted(powersOf([2, 1, 1, 0], shapes), shapes, priors).coefficients]).toEqual(
    [2, 1, 1, 7].map((value) => expect.closeTo(value, 6)),
  );
});

test("a floor that the shapes hide stays above 0", () => {
  const shapes = SHAPES.with(0, [1, 1, 1, 1]);
  expect(fitted(powersOf([-1, 2, 2, 2], shapes), shapes).coefficients[0]).toBeGreaterThan(0);
});

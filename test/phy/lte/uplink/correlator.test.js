import { expect, test } from "vitest";
import { CodeSpace } from "../../../../dist/phy/lte/uplink/code-space.js";
import { createCodeMapping } from "../../../../dist/phy/lte/uplink/mapped-pucch.js";
import { Correlations, PucchCorrelator } from "../../../../dist/phy/lte/uplink/pucch-correlator.js";
import { PucchTransmitter } from "../../../../dist/phy/lte/uplink/pucch-signal.js";
import { complex } from "../../../../dist/phy/mathematics/complex.js";
import { ComplexMatrix } from "../../../../dist/phy/memory/complex-matrix.js";
import { Workspace } from "../../../../dist/phy/memory/workspace.js";
import { Grid } from "../../../../dist/phy/ofdm/grid.js";
import { carrierWith, power, range } from "../../../support/signals.js";

const workspace = new Workspace();
const carrier = carrierWith({ direction: "uplink" });
const config = {
  method: "aligned",
  spacing: 12,
  sequence: "zadoff-chu",
  cover: "orthogonal",
  coverLength: 4,
};

// A gain of 1 + slope · symbol. Each row W leaks Σ W · symbol times the slope, out of a sum of 4.
test.each([
  ["the LTE slot's symbols", [0, 1, 5, 6], [2, 10, 0]],
  ["four adjacent symbols", [0, 1, 2, 3], [2, 4, 0]],
])("under a linear change over %s, W1, W2 and W3 leak into W0 as %j", (_, symbols, ratios) => {
  const slope = 0.01;
  const { data, pilot, ...rest } = createCodeMapping(carrier, config);
  const pilotSymbols = range(7).filter((symbol) => !symbols.includes(symbol));
  const layout = {
    ...rest,
    data: { ...data, symbols },
    pilot: { ...pilot, symbols: pilotSymbols },
  };
  const users = range(4).map((resource) => layout.codesOf(resource));
  const space = new CodeSpace(carrier, layout, users, 0);
  const transmitter = new PucchTransmitter(workspace, carrier, layout, "1a", users);
  const gains = ComplexMatrix.from(workspace, 14, 72, (symbol) => complex(1 + slope * symbol));
  const [grid, bins] = [
    new Grid(workspace, carrier.numerology),
    new Correlations(workspace, space, 1),
  ];
  [1, 2, 3].forEach((row) => {
    transmitter.send(row, 0, 0, grid);
    workspace.kernels.multiplyElements(grid.elements.handle, grid.elements.handle, gains.handle);
    new PucchCorrelator(workspace, space).correlate(0, grid, 0, bins);
    const amplitude = Math.sqrt(power(bins.all.at(0, space.bin(0, users[0][0], "data", 0))) / 48);
    expect((4 * amplitude) / slope).toBeCloseTo(ratios[row - 1], 3);
  });
});

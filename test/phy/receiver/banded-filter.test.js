import { expect, test } from "vitest";
import { fixedProfileTaps } from "../../../dist/channels/profiles.js";
import { assumedStatistics } from "../../../dist/channels/statistics.js";
import { pilotElements, pilotSymbols } from "../../../dist/phy/lte/downlink/cell-pilots.js";
import { ComplexMatrix } from "../../../dist/phy/memory/complex-matrix.js";
import { Workspace } from "../../../dist/phy/memory/workspace.js";
import { createWienerFilter } from "../../../dist/phy/receiver/banded-filter.js";
import { WienerFilter } from "../../../dist/phy/receiver/wiener-filter.js";
import { fullCases } from "../../support/length.js";
import { carrierWith, largestDistance, mean, range, valuesOf } from "../../support/signals.js";

const workspace = new Workspace();

test.each([[300, 24], ...fullCases([0, 600])])(
  "in bands, the filter for subcarriers from %i on (%i) errs nearly as little as the whole one",
  (first, count) => {
    const carrier = carrierWith({ resourceBlocks: 50 });
    const { numerology } = carrier;
    const config = {
      numerology,
      pilots: pilotSymbols(carrier, 0),
      elements: [9, 2].flatMap((symbol) =>
        range(count).map((step) => numerology.element(symbol, first + step)),
      ),
      statistics: assumedStatistics(
        { taps: fixedProfileTaps("EPA"), dopplerHz: 70 },
        { timingToleranceUs: 4, frequencyToleranceHz: 0 },
      ),
    };
    const banded = createWienerFilter(workspace, config);
    expect(banded).not.toBeInstanceOf(WienerFilter);
    const [own, whole] = [banded, new WienerFilter(workspace, config)].map((one) => one.tune(1e-3));
    const ratio = mean([...own.errorVariances]) / mean([...whole.errorVariances]);
    expect(ratio).toBeGreaterThan(0.999);
    expect(ratio).toBeLessThan(1.1);

    // One path at 3 µs, without noise.
    const pathOn = (elements) =>
      ComplexMatrix.from(workspace, 1, elements.length, (_, place) => {
        const spacings = numerology.frequencies[numerology.subcarrierOf(elements[place])];
        const radians = -2 * Math.PI * spacings * 15e3 * 3e-6;
        return { real: Math.cos(radians), imaginary: Math.sin(radians) };
      });
    const estimates = ComplexMatrix.zeros(workspace, 1, config.elements.length);
    own.estimate(pathOn(pilotElements(carrier, 0)), estimates);
    expect(largestDistance(valuesOf(estimates), valuesOf(pathOn(config.elements)))).toBeLessThan(
      0.05,
    );
  },
);

import * as math from "mathjs";
import { describe, expect, test } from "vitest";
import { createChannel } from "../../../dist/channels/channel.js";
import { fixedProfileTaps } from "../../../dist/channels/profiles.js";
import { assumedStatistics } from "../../../dist/channels/statistics.js";
import { pilotElements, pilotSymbols } from "../../../dist/phy/lte/downlink/cell-pilots.js";
import { LinearFilter } from "../../../dist/phy/receiver/linear-filter.js";
import { WienerFilter } from "../../../dist/phy/receiver/wiener-filter.js";
import { ComplexMatrix } from "../../../dist/phy/memory/complex-matrix.js";
import { Workspace } from "../../../dist/phy/memory/workspace.js";
import { RandomStream } from "../../../dist/phy/random/random-stream.js";
import { Grid } from "../../../dist/phy/ofdm/grid.js";
import { besselJ0 } from "../../support/closed-forms.js";
import {
  carrierWith,
  distance,
  largestDistance,
  mean,
  propagationWith,
  randomMatrix,
  range,
  valuesOf,
} from "../../support/signals.js";

const workspace = new Workspace();
const NO_TOLERANCE = { timingToleranceUs: 0, frequencyToleranceHz: 0 };

function tuned(Estimator, { carrier, propagation, elements, noiseVariance }) {
  const statistics = assumedStatistics(propagation, NO_TOLERANCE);
  const config = {
    numerology: carrier.numerology,
    pilots: pilotSymbols(carrier, 0),
    elements,
    statistics,
  };
  const { estimate, errorVariances } = new Estimator(workspace, config).tune(noiseVariance);
  const estimates = ComplexMatrix.zeros(workspace, 1, elements.length);
  return {
    errorVariances,
    estimate(observations) {
      estimate(observations, estimates);
      return valuesOf(estimates);
    },
  };
}

test("lmmse is the textbook Wiener filter R_dp (R_pp + σ² I)⁻¹", () => {
  const carrier = carrierWith({ cellId: 4 });
  const taps = [0, 900, 4100].map((delayNs) => ({ delayNs, powerDb: 0 }));
  const [dopplerHz, noiseVariance] = [300, 0.05];
  const elements = range(28).map((step) => 36 * step + (step % 36));
  const pilots = pilotElements(carrier, 0);
  const hertz = (element) =>
    15_000 * carrier.numerology.frequencies[carrier.numerology.subcarrierOf(element)];
  const seconds = (element) =>
    carrier.numerology.symbolCentreSeconds(carrier.numerology.symbolOf(element));
  const correlation = (a, b) => {
    const r = besselJ0(2 * Math.PI * dopplerHz * (seconds(a) - seconds(b))) / taps.length;
    const phases = taps.map(({ delayNs }) => -2e-9 * Math.PI * (hertz(a) - hertz(b)) * delayNs);
    return math.sum(phases.map((phi) => math.multiply(r, math.complex({ r: 1, phi }))));
  };
  const cross = elements.map((a) => pilots.map((b) => correlation(a, b)));
  const own = pilots.map((a) =>
    pilots.map((b) => math.add(correlation(a, b), a === b ? noiseVariance : 0)),
  );
  const filter = math.multiply(cross, math.inv(own));
  const observations = randomMatrix(workspace, 1, pilots.length);
  const expected = math
    .multiply(
      filter,
      valuesOf(observations).map(({ real, imaginary }) => math.complex(real, imaginary)),
    )
    .map(({ re, im }) => ({ real: re, imaginary: im }));
  const explained = math.diag(math.multiply(filter, math.ctranspose(cross)));

  const propagation = propagationWith({ taps, dopplerHz });
  const { estimate, errorVariances } = tuned(WienerFilter, {
    carrier,
    propagation,
    elements,
    noiseVariance,
  });
  expect(largestDistance(estimate(observations), expected)).toBeLessThan(1e-3);
  explained.forEach(({ re }, place) => expect(errorVariances[place]).toBeCloseTo(1 - re, 5));
});

test("ls is exact between the pilots of a channel that is linear in time and frequency", () => {
  const carrier = carrierWith();
  const channelAt = (element) => ({
    real: carrier.numerology.frequencies[carrier.numerology.subcarrierOf(element)] / 36,
    imaginary: 1000 * carrier.numerology.symbolCentreSeconds(carrier.numerology.symbolOf(element)),
  });
  const elements = range(12).flatMap((symbol) =>
    range(60).map((k) => carrier.numerology.element(symbol, k + 6)),
  );
  const pilots = pilotElements(carrier, 0);
  const observations = ComplexMatrix.from(workspace, 1, pilots.length, (_, pilot) =>
    channelAt(pilots[pilot]),
  );
  const config = { carrier, propagation: propagationWith(), elements, noiseVariance: 1 };
  const { estimate } = tuned(LinearFilter, config);
  expect(largestDistance(estimate(observations), elements.map(channelAt))).toBeLessThan(1e-6);
});

describe.each([
  { model: "ETU", dopplerHz: 300, noiseVariance: 1 },
  { model: "ETU", dopplerHz: 300, noiseVariance: 1e-3 },
  { model: "EPA", dopplerHz: 5, noiseVariance: 0.1 },
])(
  "on $model at $dopplerHz Hz with noise $noiseVariance",
  ({ model, dopplerHz, noiseVariance }) => {
    const carrier = carrierWith({ resourceBlocks: 15 });
    const propagation = propagationWith({ taps: fixedProfileTaps(model), dopplerHz });
    const elements = range(120).map((step) => 21 * step);
    const config = { carrier, propagation, elements, noiseVariance };

    test.each([LinearFilter, WienerFilter])("%o predicts its own error", (Estimator) => {
      const { estimate, errorVariances } = tuned(Estimator, config);
      const channel = createChannel(workspace, {
        numerology: carrier.numerology,
        senders: [{ propagation: config.propagation, powerDb: 0 }],
        domain: "frequency",
        seed: 1,
        gridStartsSeconds: [0],
      });
      const truth = new Grid(workspace, carrier.numerology);
      const at = (element) => truth.elements.at(0, element);
      const pilots = pilotElements(carrier, 0);
      const observations = ComplexMatrix.zeros(workspace, 1, pilots.length);
      const noise = new RandomStream(workspace, 1, "test");
      const errors = range(3000).map((trial) => {
        channel.draw(trial);
        channel.response(0, 0, 0, 0, truth);
        noise.fillGaussian(observations, trial);
        pilots.forEach((element, pilot) => {
          for (const part of ["real", "imaginary"]) {
            observations[part][pilot] =
              at(element)[part] + Math.sqrt(noiseVariance) * observations[part][pilot];
          }
        });
        return mean(
          estimate(observations).map((value, place) => distance(value, at(elements[place])) ** 2),
        );
      });
      expect(Math.abs(mean(errors) / mean(errorVariances) - 1)).toBeLessThan(0.05);
    });
  },
);

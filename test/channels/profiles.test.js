import { expect, test } from "vitest";
import {
  fixedProfileTaps,
  rmsDelaySpreadNs,
  scaledProfileTaps,
} from "../../dist/channels/profiles.js";
import { dopplerShiftHz } from "../../dist/channels/propagation.js";

// The first three are stated in TS 36.101 Table B.2.1-1, and the next three in their names.
test.each([
  ["EPA", 43],
  ["EVA", 357],
  ["ETU", 991],
  ["TDLA30", 30],
  ["TDLB100", 100],
  ["TDLC300", 300],
  ["ITU-PedA", 46],
  ["ITU-PedB", 633],
  ["ITU-VehA", 370],
  ["TU6", 1062],
])("%s has an RMS delay spread of %i ns", (name, spreadNs) => {
  expect(Math.round(rmsDelaySpreadNs(fixedProfileTaps(name)))).toBe(spreadNs);
});

test.each(["TDL-A", "TDL-B", "TDL-C"])("%s has the delay spread it is scaled to", (name) => {
  expect(rmsDelaySpreadNs(scaledProfileTaps(name, 400))).toBeCloseTo(400, 0);
});

test("300 km/h at 2.7 GHz is the 750 Hz of TS 36.101 B.3", () => {
  expect(Math.round(dopplerShiftHz(300, 2.7))).toBe(751);
});

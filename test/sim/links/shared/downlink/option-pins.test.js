import { expect, test } from "vitest";
import { pinOf } from "../../../../support/simulation.js";

const radio = {
  carrier: { resourceBlocks: 6, controlSymbols: 3, cellId: 7 },
  channel: { model: "ETU", dopplerHz: 300 },
};
const beside = (mapping) => ({ interferers: [{ cellId: 2, powerDb: -6, load: 0.5, mapping }] });
const puncture = { balance: "puncture", holesPerBlock: 3 };

// prettier-ignore
const SCENARIOS = {
  pdsch: { pdsch: { mcs: 10, allocation: { count: 3 } }, ...beside("spread"), variants: {
    listed: { pilots: { ...puncture, pattern: [2, 8, 5], hopping: [3, 1] } },
    fixed: { pilots: { ...puncture, holesFollow: false } },
    estimated: { pilots: { balance: "scale", boostDb: 6, ratioKnown: "estimated" } },
  } },
  pdcch: {
    pdcch: { mapping: { method: "cell-offset", direction: "gather" } }, ...beside("common"),
    pilots: { ...puncture, controlHoles: false, holesFollow: false, hopping: [3, 0] },
  },
  phich: { phich: { mapping: "localized" }, ...beside("varied"), pilots: { controlHoles: false } },
};

/** By link: its numerics number, and the digest of every bit. They change together. */
const PINS = { pdsch: [2, "0ba79153fb8a"], pdcch: [2, "d5fb25c3110d"], phich: [2, "f771578b1bb2"] };

test.each(Object.keys(PINS))(
  "link %s keeps every digit with the pilots' and neighbours' options",
  (link) => {
    expect(pinOf({ link, snrDb: [-1, 8], ...radio, ...SCENARIOS[link] })).toEqual(PINS[link]);
  },
);

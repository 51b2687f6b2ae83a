import { pilotPatternOf, pilotSymbols } from "../../../../phy/lte/downlink/cell-pilots.js";
import { fromDb, toDb } from "../../../../phy/mathematics/decibels.js";
import { mean } from "../../../../phy/mathematics/sums.js";
import { correctableHz } from "../../../../phy/receiver/pilot-repetition.js";
import { channelWarnings } from "../radio/channel-warnings.js";
import { estimatorWarnings } from "../radio/estimator-warnings.js";
import { behindFrontEnd } from "../radio/practical-warnings.js";
import { createPropagation } from "../radio/propagation.js";
import { createCarrier } from "./carriers.js";
import type { DownlinkSettings } from "./schema.js";

/** The senders are the cell and its neighbours. */
export function downlinkWarnings(settings: DownlinkSettings, snrDb: readonly number[]): string[] {
  const { interferers } = settings;
  const carrier = createCarrier(settings);
  const { numerology, cellId, ports } = carrier;
  const propagation = behindFrontEnd(settings, createPropagation(settings));
  const neighboursDb = interferers.map(
    ({ powerDb, load, userPowersDb }) => powerDb + toDb(load * mean(userPowersDb.map(fromDb))),
  );
  const senders = [0, ...neighboursDb].map((powerDb) => ({ propagation, powerDb }));
  return [
    ...channelWarnings(settings, snrDb, senders, numerology),
    ...(interferers.some((interferer) => interferer.cellId === cellId)
      ? [
          `An interferer has this cell's id, ${cellId}. Its pilots and scrambling are the same, so the receiver cannot tell the two apart.`,
        ]
      : []),
    // The last port has the fewest pilots.
    ...estimatorWarnings(
      settings,
      snrDb,
      numerology,
      pilotSymbols(carrier, ports - 1),
      correctableHz(numerology, pilotPatternOf(carrier)),
    ),
  ];
}

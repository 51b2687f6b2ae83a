import { pilotPatternOf } from "../../../../phy/lte/downlink/cell-pilots.js";
import { fromDb, toDb } from "../../../../phy/mathematics/decibels.js";
import { mean } from "../../../../phy/mathematics/sums.js";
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
  const { numerology, cellId } = carrier;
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
    ...estimatorWarnings(settings, snrDb, numerology, pilotPatternOf(carrier)),
    ...rejectionWarnings(settings),
  ];
}

function rejectionWarnings({ receiver, antennas, interferers }: DownlinkSettings): string[] {
  if (receiver.combining !== "irc") return [];
  if (receiver.estimator === "ideal")
    return interferers.some(({ load }) => load < 1)
      ? [
          "With irc, the ideal receiver knows a neighbour's mean power, but not which RBs it leaves empty. A receiver that measures each RB's interference can do better.",
        ]
      : [];
  return antennas.rx === 1
    ? ["One receive antenna cannot reject interference. irc then only weighs each RB by its own."]
    : [];
}

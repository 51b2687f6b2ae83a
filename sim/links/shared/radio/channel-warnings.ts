// Settings that run, but may not show what the user wants to see.
import type { Sender } from "../../../../channels/channel.js";
import { leakagePower } from "../../../../channels/leakage.js";
import { fromDb, toDb } from "../../../../phy/mathematics/decibels.js";
import { sum } from "../../../../phy/mathematics/sums.js";
import type { Numerology } from "../../../../phy/ofdm/numerology.js";
import { setsFloor } from "./estimator-warnings.js";
import type { RadioSettings } from "./schema.js";

/** The frequency domain is trusted while the leakage it omits is this far below the noise. */
const LEAKAGE_MARGIN_DB = 15;

/** `senders` are all whose signals arrive. */
export function channelWarnings(
  settings: RadioSettings,
  snrDb: readonly number[],
  senders: readonly Sender[],
  numerology: Numerology,
): string[] {
  const highestSnrDb = Math.max(...snrDb);
  const ofLeakage = settings.channel.domain === "time" ? floorWarnings : omissionWarnings;
  return [...ofLeakage(highestSnrDb, senders, numerology), ...offsetWarnings(settings, senders)];
}

function omissionWarnings(
  highestSnrDb: number,
  senders: readonly Sender[],
  numerology: Numerology,
): string[] {
  const leakageDb = toDb(
    sum(
      senders.map(
        ({ propagation, powerDb }) => fromDb(powerDb) * leakagePower(propagation, numerology),
      ),
    ),
  );
  const validDb = -leakageDb - LEAKAGE_MARGIN_DB;
  if (highestSnrDb <= validDb) return [];
  return [
    `channel.domain: frequency leaves out leakage between symbols and subcarriers of ${leakageDb.toFixed(1)} dB. ` +
      `It is valid up to an SNR of ${validDb.toFixed(1)} dB, and snrDb goes to ${highestSnrDb}. Use domain: time.`,
  ];
}

function offsetWarnings(
  { receiver, channel }: RadioSettings,
  senders: readonly Sender[],
): string[] {
  // A Wiener filter rejects what its statistics do not allow for. See `estimatorWarnings` for ls.
  if (receiver.estimator !== "lmmse") return [];
  const offsets = [
    ["timingOffsetUs", "timingToleranceUs"],
    ["frequencyOffsetHz", "frequencyToleranceHz"],
  ] as const;
  return offsets.slice(0, receiver.frequencyCorrection ? 1 : 2).flatMap(([offset, tolerance]) => {
    const value = senders
      .map(({ propagation }) => propagation[offset])
      .find((size) => Math.abs(size) > receiver[tolerance]);
    if (value === undefined) return [];
    return (
      `${value === channel[offset] ? "channel." : "A user's "}${offset} is ${value}, which the lmmse estimator neither expects nor corrects. ` +
      `Set receiver.${tolerance} for a receiver that is built for such offsets.`
    );
  });
}

function floorWarnings(
  highestSnrDb: number,
  senders: readonly Sender[],
  numerology: Numerology,
): string[] {
  const leakages = senders.map(({ propagation }) => leakagePower(propagation, numerology));
  const leakage = Math.max(...leakages);
  if (!setsFloor(leakage, highestSnrDb)) return [];
  const still = {
    ...senders[leakages.indexOf(leakage)].propagation,
    dopplerHz: 0,
    frequencyOffsetHz: 0,
  };
  const cause =
    leakagePower(still, numerology) > leakage / 2
      ? "Paths outside the cyclic prefix leak between symbols"
      : "Doppler and frequency offset leak between subcarriers";
  return [
    `${cause} at ${toDb(leakage).toFixed(1)} dB, and the receiver does not undo that. However high the SNR is, the signal stays about ${Math.round(-toDb(leakage))} dB above that leakage.`,
  ];
}

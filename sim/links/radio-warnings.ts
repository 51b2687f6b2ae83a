// Settings that run, but may not show what the user wants to see.
import type { Sender } from "../../channels/channel.js";
import { leakagePower } from "../../channels/statistics.js";
import { CORRECTABLE_HZ } from "../../phy/estimation/frequency-corrector.js";
import { fromDb, toDb } from "../../phy/mathematics/decibels.js";
import { mean, sum } from "../../phy/mathematics/sequences.js";
import type { RadioSettings } from "../scenario/radio-schema.js";
import { createCarrier, createPropagation } from "./radio.js";

/** The frequency domain is trusted while the leakage it omits is this far below the noise. */
const LEAKAGE_MARGIN_DB = 15;

/** `senders` are all whose signals arrive. By default, they are the cell and its neighbours. */
export function radioWarnings(
  settings: RadioSettings,
  snrDb: readonly number[],
  senders: readonly Sender[] = cellsOf(settings),
): string[] {
  const { carrier, interferers = [] } = settings;
  const twin = interferers.some(({ cellId }) => cellId === carrier.cellId);
  return [
    ...domainWarnings(settings, Math.max(...snrDb), senders),
    ...offsetWarnings(settings, senders),
    ...correctionWarnings(settings),
    ...(twin
      ? [
          `An interferer has this cell's id, ${carrier.cellId}. Its pilots and scrambling are the same, so the receiver cannot tell the two apart.`,
        ]
      : []),
  ];
}

function cellsOf(settings: RadioSettings): Sender[] {
  const propagation = createPropagation(settings);
  const neighboursDb = (settings.interferers ?? []).map(
    ({ powerDb, load, userPowersDb }) => powerDb + toDb(load * mean(userPowersDb.map(fromDb))),
  );
  return [0, ...neighboursDb].map((powerDb) => ({ propagation, powerDb }));
}

function domainWarnings(
  settings: RadioSettings,
  highestSnrDb: number,
  senders: readonly Sender[],
): string[] {
  if (settings.channel.domain !== "frequency") return [];
  const carrier = createCarrier(settings);
  const leakageDb = toDb(
    sum(
      senders.map(
        ({ propagation, powerDb }) => fromDb(powerDb) * leakagePower(propagation, carrier),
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
  // Only a Wiener filter rejects what its statistics do not allow for.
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

function correctionWarnings(settings: RadioSettings): string[] {
  const { receiver } = settings;
  if (receiver.estimator === "ideal" || !receiver.frequencyCorrection) return [];
  const { dopplerHz, frequencyOffsetHz } = createPropagation(settings);
  const shiftHz = dopplerHz + Math.abs(frequencyOffsetHz);
  if (shiftHz < CORRECTABLE_HZ) return [];
  return [
    `Doppler and frequency offset reach ${Math.round(shiftHz)} Hz. From pilots a slot apart, the receiver can tell only shifts below ${CORRECTABLE_HZ} Hz.`,
  ];
}

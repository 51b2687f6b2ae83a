import type { Propagation } from "../../../channels/propagation.js";
import { lteNumerology, SLOT_SECONDS } from "../../../phy/lte/frame/numerology.js";
import { SHIFT_SECONDS } from "../../../phy/lte/uplink/code-space.js";
import { tabulate } from "../../../phy/mathematics/lists.js";
import {
  type FairnessTerm,
  type LinkDescription,
  measuredAmong,
  rounded,
  spanOf,
} from "../shared/contract/description.js";
import { channelWarnings } from "../shared/radio/channel-warnings.js";
import { radioFacts } from "../shared/radio/propagation.js";
import { otherSenderWarnings } from "../shared/radio/rare-sampling.js";
import { planPucch, type PucchUser } from "./plan.js";
import type { PucchSettings } from "./schema.js";

/** A signal whose phase rotates by this share of a cycle while it is added up loses about 1 dB. */
const HARMLESS_CYCLES = 0.25;
/** From here on, rows cancel within a slot even where the channel is known. */
const DESPREAD_CYCLES = 0.45;

/** A user's own offset costs a practical receiver up to 2 dB within these, and much more beyond. */
const PRACTICAL_REACH = { timingUs: 3, shiftHz: 900 };

export function describePucch(settings: PucchSettings, snrDb: readonly number[]): LinkDescription {
  const { carrier, layout, users } = planPucch(settings);
  const { format, mapping, falseAlarm } = settings.pucch;
  const { resourcesPerBlock } = layout;
  const blocks =
    Math.floor(Math.max(...users.map(({ resource }) => resource)) / resourcesPerBlock) + 1;
  return {
    derived: {
      mapping: mapping.method,
      format,
      resourcesPerBlock,
      users: users.length,
      activity: spanOf(users.map(({ activity }) => rounded(activity, 3))),
      falseAlarm,
      ...radioFacts(settings, users[0].propagation, carrier.numerology),
      dopplerHz: spanOf(users.map(({ propagation }) => rounded(propagation.dopplerHz, 1))),
    },
    codes: {
      table: tabulate(blocks * resourcesPerBlock, (resource) => {
        const [{ data, pilot }] = layout.codesOf(resource);
        return [data.shift, data.row, ...(choosesPilotRows(mapping) ? [pilot.row] : [])];
      }),
      rows: layout.data.covers.length,
      resourcesPerBlock,
      userResources: users.map(({ resource }) => resource),
    },
    warnings: [
      ...channelWarnings(settings, snrDb, users, lteNumerology(carrier)),
      ...windowWarnings(settings, users),
      ...otherSenderWarnings(settings.sampling, users.length),
    ],
    measuredUsers: measuredAmong(settings, users).length,
    terms: {
      users: termOf("the number of users", users.length),
      format: termOf("format", format),
      falseAlarm: termOf("falseAlarm", falseAlarm),
    },
    workPerTrial: carrier.numerology.symbols * carrier.numerology.fftSize * (users.length + 2),
  };
}

/** Pairs alone would not give such a mapping back as a `table`. */
function choosesPilotRows(mapping: PucchSettings["pucch"]["mapping"]): boolean {
  if (mapping.method === "lte") return false;
  const isListed = mapping.method === "table" && mapping.table.some((code) => code.length > 2);
  return isListed || mapping.pilotRows === "apart";
}

/** Every estimator adds up a slot's symbols. `ls` looks for a user on the shifts that its paths and the timing tolerance reach. */
function windowWarnings({ receiver }: PucchSettings, users: readonly PucchUser[]): string[] {
  const isLeastSquares = receiver.estimator === "ls";
  const largest = (size: (propagation: Propagation) => number): number =>
    Math.max(...users.map(({ propagation }) => size(propagation)));
  const timingUs = largest(({ timingOffsetUs }) => Math.abs(timingOffsetUs));
  const shiftHz = largest(
    ({ frequencyOffsetHz, train, dopplerHz }) =>
      Math.abs(frequencyOffsetHz) + (train ? dopplerHz : 0),
  );
  if (receiver.estimator === "practical") return reachWarnings(timingUs, shiftHz);
  return [
    ...(isLeastSquares &&
    timingUs - receiver.timingToleranceUs > HARMLESS_CYCLES * SHIFT_SECONDS * 1e6
      ? [
          `A timing offset of ${timingUs} µs takes part of a user's signal out of the window in which ls looks for it. Set receiver.timingToleranceUs.`,
        ]
      : []),
    ...(shiftHz * SLOT_SECONDS > (isLeastSquares ? HARMLESS_CYCLES : DESPREAD_CYCLES)
      ? [
          `A frequency offset of ${Math.round(shiftHz)} Hz turns a user's signal within a slot, and ${receiver.estimator} does not correct that. Its symbols then partly cancel.`,
        ]
      : []),
  ];
}

function reachWarnings(timingUs: number, shiftHz: number): string[] {
  const offsets = [
    ...(timingUs > PRACTICAL_REACH.timingUs ? [`timing offset of ${timingUs} µs`] : []),
    ...(shiftHz > PRACTICAL_REACH.shiftHz ? [`frequency offset of ${Math.round(shiftHz)} Hz`] : []),
  ];
  return offsets.map(
    (offset) =>
      `A ${offset} is more than practical can fully correct for one user, from one RB in one subframe.`,
  );
}

function termOf(what: string, value: string | number): FairnessTerm {
  return {
    value,
    warning: `The variants differ in ${what}, so their gains are not on equal terms.`,
  };
}

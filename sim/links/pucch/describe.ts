import { tabulate } from "../../../phy/mathematics/sequences.js";
import { type LinkDescription, measuredAmong, rounded, spanOf } from "../description.js";
import { radioFacts } from "../radio.js";
import { otherSenderWarnings } from "../importance.js";
import { radioWarnings } from "../radio-warnings.js";
import { planPucch } from "./plan.js";
import type { PucchSettings } from "./schema.js";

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
      ...radioFacts(settings, users[0].propagation, carrier),
      dopplerHz: spanOf(users.map(({ propagation }) => rounded(propagation.dopplerHz, 1))),
    },
    codes: {
      table: tabulate(blocks * resourcesPerBlock, (resource) => {
        const [{ data }] = layout.codesOf(resource);
        return [data.shift, data.row];
      }),
      rows: layout.data.covers.length,
      resourcesPerBlock,
      userResources: users.map(({ resource }) => resource),
    },
    warnings: [
      ...radioWarnings(settings, snrDb, users),
      ...overriddenWarnings(settings),
      ...otherSenderWarnings(settings.sampling, users.length),
    ],
    measuredUsers: measuredAmong(settings, users).length,
    terms: Object.entries({ "the number of users": users.length, format, falseAlarm }).map(
      ([what, value]) => ({
        value,
        warning: `The variants differ in ${what}, so their gains are not on equal terms.`,
      }),
    ),
    workPerTrial: carrier.symbols * carrier.fftSize * (users.length + 2),
  };
}

/** A shared value is worth nothing if every user has its own. */
function overriddenWarnings({ channel, pucch }: PucchSettings): string[] {
  const { users } = pucch;
  const shared = [
    {
      key: "channel.dopplerHz",
      isSet: "dopplerHz" in channel && channel.dopplerHz,
      own: ["dopplerHz", "speedKmh"],
    },
    { key: "channel.timingOffsetUs", isSet: channel.timingOffsetUs, own: ["timingOffsetUs"] },
    {
      key: "channel.frequencyOffsetHz",
      isSet: channel.frequencyOffsetHz,
      own: ["frequencyOffsetHz"],
    },
    { key: "pucch.activity", isSet: pucch.activity !== 1, own: ["activity"] },
  ];
  return shared
    .filter(
      ({ isSet, own }) =>
        isSet && Array.isArray(users) && users.every((user) => own.some((key) => key in user)),
    )
    .map(({ key }) => `${key} has no effect, as every user has its own.`);
}

import { tabulate } from "../../../phy/mathematics/sequences.js";
import type { Curve } from "../../../reports/results.js";
import { formatTarget } from "../../../reports/wording.js";
import { type LinkDescription, rounded, spanOf } from "../description.js";
import { radioFacts } from "../radio.js";
import { radioWarnings } from "../radio-warnings.js";
import { planPucch } from "./plan.js";
import type { PucchSettings } from "./schema.js";

/** A DTX→ACK rate this far above its setting is worth a warning. */
const FALSE_ALARM_SLACK = 1.25;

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
    warnings: radioWarnings(settings, snrDb, users),
    measuredUsers: settings.measure === "first" ? 1 : users.length,
    terms: {
      value: `${users.length} ${format} ${falseAlarm}`,
      warning:
        "The variants differ in number of users, format or falseAlarm, so their gains are not on equal terms.",
    },
    workPerTrial: carrier.symbols * carrier.fftSize * (users.length + 2),
  };
}

/** Missed ACKs compare fairly only while each variant keeps its DTX→ACK rate. */
export function falseAlarmWarnings(
  { pucch: { falseAlarm } }: PucchSettings,
  curves: readonly Curve[],
): string[] {
  if (falseAlarm === "off") return [];
  const exceeded = curves.some(
    ({ metric, points }) =>
      metric === "dtxToAck" && points.some(({ low }) => low > FALSE_ALARM_SLACK * falseAlarm),
  );
  return exceeded
    ? [
        `DTX→ACK passes its setting of ${formatTarget(falseAlarm)} at some SNRs, as the threshold does not follow all of the leakage. Missed ACKs look better for it.`,
      ]
    : [];
}

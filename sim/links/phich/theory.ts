// The matched-filter bound: BPSK with all the energy that arrives on a user's bands.
import { meanGaussianTail } from "../../../channels/theory/branches.js";
import { branchesOf, type Use } from "../../../channels/theory/diversity.js";
import { phichLayout } from "../../../phy/lte/downlink/phich-signal.js";
import { fromDb } from "../../../phy/mathematics/decibels.js";
import { chunks } from "../../../phy/mathematics/lists.js";
import { sum } from "../../../phy/mathematics/sums.js";
import { measuredAmong } from "../shared/contract/description.js";
import type { Theory, TheoryContext } from "../shared/contract/theory.js";
import {
  hasUnknownPowers,
  leftOutOfDownlink,
  UNKNOWN_POWERS,
  usesByPlace,
} from "../shared/downlink/theory.js";
import { ackNackForms } from "../shared/radio/ack-nack-theory.js";
import { isFlat, kindsOf, those } from "../shared/radio/theory.js";
import { PHICH_METRICS } from "./metrics.js";
import { fitsControlSize, type PhichUser, planPhich } from "./plan.js";
import type { PhichSettings } from "./schema.js";

export function phichTheory(settings: PhichSettings, context: TheoryContext): Theory {
  const plan = planPhich(settings);
  const { carrier, propagation, mapping, users, controlSizes } = plan;
  const { numerology } = carrier;
  const byBand = chunks(
    usesByPlace(carrier, phichLayout(mapping)),
    mapping.bands[0].elements.length,
  );
  const bandsOf = ({ channels }: PhichUser): number[] =>
    channels.flatMap((channel) => mapping.table[channel]);
  const usesOf = (user: PhichUser): Use[] => bandsOf(user).flatMap((band) => byBand[band].flat());
  const shareOfSizes = (user: PhichUser): number =>
    sum(controlSizes.map((size) => (fitsControlSize(user, size) ? size.probability : 0)));
  const measured = measuredAmong(settings, users);
  const kinds = kindsOf(
    measured,
    (user) => `${user.powerDb} ${bandsOf(user).join()}`,
    (user) => user.activity * shareOfSizes(user),
  ).map(({ item: user, weight }) => {
    const uses = usesOf(user);
    const branches = context.shared(["phich", settings.carrier, propagation, uses], () =>
      branchesOf(propagation, numerology, uses),
    );
    const power = fromDb(user.powerDb);
    return { weight, branches, rateAt: (snr: number) => meanGaussianTail(branches, power * snr) };
  });

  const channelsSent = users.flatMap((user) =>
    user.activity > 0 ? user.channels.map(() => fromDb(user.powerDb)) : [],
  );
  // One code from one port, with its chips weighted by their gains, is the matched filter.
  const isMatched =
    isFlat(propagation) ||
    (settings.phich.equaliser === "mrc" && carrier.ports === 1 && channelsSent.length === 1);
  const misreadsSize = measured.some((user) => !fitsControlSize(user, controlSizes[0]));
  const leavesOut = [
    ...leftOutOfDownlink(settings, plan, context.highestSnr * Math.max(1, sum(channelsSent))),
    ...those({
      "what the channel's change within a band costs in despreading": !isMatched,
      [UNKNOWN_POWERS]: measured.some((user) => hasUnknownPowers(settings, usesOf(user))),
      "PCFICH errors": misreadsSize,
    }),
  ];
  const formsOf = ackNackForms(PHICH_METRICS, kinds);
  const subject = "BPSK with all of a bit's received energy, on a known channel";
  return {
    forms: ["ackToNack", "nackToAck", "ber"].flatMap((metric) =>
      // A user that misreads the control size may find no channel, which it takes for a NACK.
      formsOf({ metric, subject, leavesOut, isBound: !(misreadsSize && metric === "nackToAck") }),
    ),
  };
}

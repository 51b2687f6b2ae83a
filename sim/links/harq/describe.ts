import { AMBIGUOUS_GRANT_BITS } from "../../../phy/lte/downlink/compact-assignment.js";
import { grantBitsNeeded } from "../../../phy/lte/downlink/grant-fields.js";
import { SettingError } from "../../../phy/setting-error.js";
import { type LinkDescription, spanOf } from "../shared/contract/description.js";
import { describePdcch } from "../pdcch/describe.js";
import { describePdsch } from "../pdsch/describe.js";
import { describePhich } from "../phich/describe.js";
import { describePucch } from "../pucch/describe.js";
import { describePusch } from "../pusch/describe.js";
import { planPusch } from "../pusch/plan.js";
import { planGrants } from "./grant-plan.js";
import { grantRuns, pdcchLeg, pdschLeg, phichLeg, pucchLeg, puschLeg } from "./legs.js";
import type { HarqSettings } from "./schema.js";

/**
 * The settings for a control leg's warnings, without the keys that serve another leg: the data's
 * hole pattern, and LTE's PHICH keys. Its own link would warn of those.
 */
function forWarnings(settings: HarqSettings, method: string): HarqSettings {
  const { pilots, carrier, pdcch, phich, harq } = settings;
  const usesLte = [{ pdcch, phich }, ...settings.interferers].some(
    (cell) =>
      cell.pdcch?.mapping?.method === "lte" ||
      (harq.direction === "uplink" && cell.phich?.mapping?.method === "lte"),
  );
  return {
    ...settings,
    pilots:
      pilots.balance === "puncture" && harq.direction === "downlink"
        ? { ...pilots, pattern: "second-port" }
        : pilots,
    carrier:
      usesLte && method !== "lte"
        ? { ...carrier, phichResource: undefined, phichDuration: undefined }
        : carrier,
  };
}

export function describeHarq(settings: HarqSettings, snrDb: readonly number[]): LinkDescription {
  const { harq, pdcch, phich, carrier } = settings;
  const isDownlink = harq.direction === "downlink";
  const returnSnrDb = snrDb.map((value) => value + harq.returnSnrOffsetDb);
  const data = isDownlink
    ? describePdsch(pdschLeg(settings), snrDb)
    : describePusch(puschLeg(settings), snrDb);
  const neededBits = grantBitsNeeded(carrier.resourceBlocks);
  if (pdcch.payloadBits < neededBits) {
    const message = `${pdcch.payloadBits} bits cannot carry the allocation on ${carrier.resourceBlocks} RB; allowed: ${neededBits} or more`;
    throw new SettingError(["pdcch", "payloadBits"], message);
  }
  const grant = describePdcch(
    pdcchLeg(forWarnings(settings, pdcch.mapping.method)),
    isDownlink ? snrDb : returnSnrDb,
  );
  const runs = [
    ...new Map(grantRuns(planGrants(settings)).flatMap((run) => [[run.first, run]])).values(),
  ];
  const ackNacks = runs.map((run) =>
    isDownlink
      ? describePucch(pucchLeg(settings, run.first), returnSnrDb)
      : describePhich(
          phichLeg(
            forWarnings(settings, phich?.mapping.method ?? ""),
            planPusch(puschLeg(settings)).allocation,
            run,
          ),
          returnSnrDb,
        ),
  );
  const real = harq.feedback === "real";
  const control = real ? [grant, ...ackNacks] : [];
  return {
    ...data,
    derived: {
      direction: harq.direction,
      feedback: harq.feedback,
      ...data.derived,
      ...(real && {
        grant: `${grant.derived.mapping}, ${runs[0].cces} CCE from ${spanOf(runs.map(({ first }) => first))}, ${grant.derived.decoding}`,
        answer: `${isDownlink ? "pucch" : "phich"}, ${ackNacks[0].derived.mapping}`,
        returnSnrOffsetDb: harq.returnSnrOffsetDb,
      }),
    },
    warnings: [
      ...new Set([data, ...control].flatMap(({ warnings }) => warnings)),
      ...(real && pdcch.blind && AMBIGUOUS_GRANT_BITS.includes(pdcch.payloadBits)
        ? [
            `A grant of ${pdcch.payloadBits} bits can also be decoded from a wrong CCE, and its ACK/NACK then goes astray. LTE pads such a size by one bit.`,
          ]
        : []),
    ],
    terms: { ...data.terms, ...(real && { loadKnown: grant.terms.loadKnown }) },
    workPerTrial:
      2 * (data.workPerTrial + (real ? grant.workPerTrial + ackNacks[0].workPerTrial : 0)),
  };
}

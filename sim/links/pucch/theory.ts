// The error rates of a filter that is matched to a lone user's channel, as the ideal receiver's is.
import { ackNackErrors } from "../../../channels/theory/ack-nack-errors.js";
import { type Branch, fadingAverage, meanGaussianTail } from "../../../channels/theory/branches.js";
import { branchesOf } from "../../../channels/theory/diversity.js";
import { SUBCARRIERS_PER_BLOCK } from "../../../phy/lte/frame/numerology.js";
import { falseSymbolRate } from "../../../phy/lte/uplink/detection.js";
import { ACK_BITS } from "../../../phy/lte/uplink/pucch-signal.js";
import { fromDb } from "../../../phy/mathematics/decibels.js";
import { tabulate } from "../../../phy/mathematics/lists.js";
import { gaussianThreshold } from "../../../phy/mathematics/thresholds.js";
import { measuredAmong } from "../shared/contract/description.js";
import type { Theory, TheoryContext } from "../shared/contract/theory.js";
import { ackNackForms } from "../shared/radio/ack-nack-theory.js";
import { changeWithin, kindsOf, leftOutOfRadio, matters, those } from "../shared/radio/theory.js";
import { PUCCH_METRICS } from "./metrics.js";
import { planPucch, type PucchPlan, type PucchUser } from "./plan.js";
import type { PucchSettings } from "./schema.js";

interface Kind {
  readonly weight: number;
  readonly power: number;
  readonly branches: readonly Branch[];
  readonly average: ReturnType<typeof fadingAverage>;
}

/** The measured users, by the energy that they bring in some symbols of each slot. */
function userKinds(
  settings: PucchSettings,
  plan: PucchPlan,
  symbols: readonly number[],
  context: TheoryContext,
): Kind[] {
  const { carrier } = plan;
  const { numerology, symbolsPerSlot } = carrier;
  const elementsOf = ({ codes }: PucchUser): number[] =>
    codes.flatMap(({ block }, slot) => {
      const first = carrier.gridSubcarrier(block * SUBCARRIERS_PER_BLOCK);
      return symbols.flatMap((symbol) =>
        tabulate(SUBCARRIERS_PER_BLOCK, (inBlock) =>
          numerology.element(slot * symbolsPerSlot + symbol, first + inBlock),
        ),
      );
    });
  return kindsOf(
    measuredAmong(settings, plan.users),
    ({ powerDb, propagation, codes }) =>
      `${powerDb} ${propagation.dopplerHz} ${Math.abs(codes[0].block - codes[1].block)}`,
    ({ activity }) => activity,
  ).map(({ item: user, weight }) => {
    const { propagation, codes, powerDb } = user;
    const key = ["pucch", settings.carrier, propagation, codes.map(({ block }) => block), symbols];
    const fading = context.shared(key, () => {
      const uses = elementsOf(user).map((element) => ({ element, port: 0, power: 1 }));
      const branches = branchesOf(propagation, numerology, uses);
      return { branches, average: fadingAverage(branches) };
    });
    return { ...fading, weight, power: fromDb(powerDb) };
  });
}

function leftOut(settings: PucchSettings, plan: PucchPlan, highestSnr: number): string[] {
  const { numerology } = plan.carrier;
  const ofUsers = kindsOf(
    measuredAmong(settings, plan.users),
    ({ powerDb, propagation }) => JSON.stringify([powerDb, propagation]),
    () => 1,
  ).flatMap(({ item: { propagation, powerDb } }) => {
    const snr = highestSnr * fromDb(powerDb);
    const hertz = propagation.dopplerHz + Math.abs(propagation.frequencyOffsetHz);
    // What changes within a slot lands on other covers, where the receiver does not look.
    const change = changeWithin(numerology.gridSeconds / 2, hertz);
    return [
      ...leftOutOfRadio(settings, propagation, numerology, snr),
      ...those({
        "what the channel's change within a slot costs in despreading": matters(
          change,
          propagation.fading ? snr * SUBCARRIERS_PER_BLOCK * numerology.symbols : 0,
        ),
      }),
    ];
  });
  return [...new Set(ofUsers), ...those({ "the other users": plan.users.length > 1 })];
}

export function pucchTheory(settings: PucchSettings, context: TheoryContext): Theory {
  const plan = planPucch(settings);
  const { format, falseAlarm } = settings.pucch;
  const { data, pilot } = plan.layout;
  const bits = ACK_BITS[format];
  const leavesOut = leftOut(settings, plan, context.highestSnr);
  const matched = `A filter matched to a lone user's known channel, in format ${format}`;
  const neverSent = "no measured user ever sends; an activity above 0 has one";
  const lacking = { ackMissed: neverSent, nackToAck: neverSent };
  const symbolRate = falseAlarm === "off" ? undefined : falseSymbolRate({ format, falseAlarm });

  if (symbolRate === undefined) {
    const kinds = userKinds(settings, plan, data.symbols, context).map((kind) => ({
      ...kind,
      rateAt: (snr: number) => meanGaussianTail(kind.branches, (kind.power * snr) / bits),
    }));
    const formsOf = ackNackForms(PUCCH_METRICS, kinds);
    const subject = `${matched}, with no threshold`;
    return {
      forms: ["ackMissed", "nackToAck"].flatMap((metric) =>
        formsOf({ metric, subject, leavesOut, isBound: true }),
      ),
      lacking: {
        ...lacking,
        dtxToAck: "without a threshold it is ½; a rate in pucch.falseAlarm has one",
      },
    };
  }

  const pilots = plan.ownPilots ? pilot.symbols : [];
  const symbols = [...data.symbols, ...pilots];
  const pilotShare = pilots.length / symbols.length;
  const detection = { bits, pilotShare, threshold: gaussianThreshold(symbolRate) };
  const errors = context.shared(detection, () => ackNackErrors(detection));
  const kinds = userKinds(settings, plan, symbols, context);
  const subject = `${matched}, with a threshold set for a DTX→ACK rate of ${falseAlarm}`;
  // A poorer receiver says DTX more often, and so may turn fewer NACKs into ACKs.
  const ofSent = (["ackMissed", "nackToAck"] as const).flatMap((metric) =>
    ackNackForms(
      PUCCH_METRICS,
      kinds.map((kind) => ({
        ...kind,
        rateAt: (snr: number) => kind.average((gain) => errors[metric](kind.power * snr * gain)),
      })),
    )({ metric, subject, leavesOut, isBound: metric === "ackMissed" }),
  );
  const ofSilence = ["dtxToAck", "worstDtxToAck"].map((metric) => ({
    metric,
    label: "known channel",
    subject,
    leavesOut,
    isBound: false,
    rateAt: () => errors.dtxToAck,
  }));
  return { forms: [...ofSent, ...ofSilence], lacking };
}

// The subframes that a user's blocks are sent in, and what subframes 0 and 5 take from them.
import { type CodingPlan, planCoding } from "../../../phy/coding/coding-plan.js";
import {
  hasCommonSignals,
  ORDINARY_SUBFRAMES,
  ordinarySubframe,
} from "../../../phy/lte/downlink/common-signals.js";
import { pdschElements } from "../../../phy/lte/downlink/pdsch-layout.js";
import { SUBFRAMES_PER_FRAME } from "../../../phy/lte/frame/numerology.js";
import { tabulate } from "../../../phy/mathematics/lists.js";
import { BITS_PER_SYMBOL } from "../../../phy/modulation/qam.js";
import { SettingError } from "../../../phy/setting-error.js";
import { ROUND_TRIP_MS } from "../shared/data/transfer.js";
import type { PdschPlan } from "./plan.js";
import type { PdschSettings } from "./schema.js";

export const ALL_SUBFRAMES: readonly number[] = tabulate(SUBFRAMES_PER_FRAME, (number) => number);

type Data = Pick<PdschSettings["pdsch"], "subframes" | "redundancyVersions" | "backToBack">;

/** Those that trials start in, in turn. Nothing if the scenario does not name them. */
export function firstSubframes({ subframes }: Data): readonly number[] | undefined {
  return subframes === "all" ? ALL_SUBFRAMES : subframes;
}

/** The number of the subframe that a trial's transmission is sent in. */
export function subframeOf(
  firsts: readonly number[] | undefined,
  trial: number,
  transmission: number,
): number {
  if (!firsts) return ordinarySubframe(trial + transmission);
  return (firsts[trial % firsts.length] + ROUND_TRIP_MS * transmission) % SUBFRAMES_PER_FRAME;
}

/** Those that any transmission is sent in, rising. */
export function usedSubframes(data: Data): readonly number[] {
  const firsts = firstSubframes(data);
  if (!firsts) return ORDINARY_SUBFRAMES;
  const used = firsts.flatMap((_, trial) =>
    data.redundancyVersions.map((_, transmission) => subframeOf(firsts, trial, transmission)),
  );
  return ALL_SUBFRAMES.filter((subframe) => used.includes(subframe));
}

export type FramePlan = PdschPlan & { readonly codings: readonly CodingPlan[] };

/** The block of an ordinary subframe, rate-matched around the common signals of any among `subframes`. */
export function aroundCommonSignals(plan: PdschPlan, subframes: readonly number[]): FramePlan {
  const { carriers, mapping, allocation, coding, modulation } = plan;
  const elements = plan.elements.map((own, subframe) =>
    hasCommonSignals(subframe) && subframes.includes(subframe)
      ? pdschElements(carriers[subframe], mapping, allocation, subframe)
      : own,
  );
  const codings = elements.map(({ length }) =>
    length === plan.elementCount
      ? coding
      : planCoding({ ...coding, codedBits: length * BITS_PER_SYMBOL[modulation] }),
  );
  return { ...plan, elements, codings };
}

/** Whether common signals, or hopping pilots, take any of the user's elements. */
export function losesElements({ codings = [], coding }: PdschPlan): boolean {
  return codings.some((own) => own !== coding);
}

/** Throws a `SettingError`, by its path in `pdsch`. A retransmission only adds soft bits, so any rate does for it. */
export function checkSubframes(data: Data, { codings }: FramePlan): void {
  const refuse = (message: string): never => {
    throw new SettingError(["subframes"], message);
  };
  if (data.backToBack && data.subframes !== "all")
    refuse(
      "cannot be a list with backToBack, where a block starts when the last has ended; allowed: all",
    );
  for (const subframe of usedSubframes(data)) {
    const { codedBits, codeRate } = codings[subframe];
    if (codedBits === 0)
      refuse(
        `sends in subframe ${subframe}, whose common signals take all of the user's elements; allowed: other subframes, or another allocation`,
      );
    if (codeRate > 1 && firstSubframes(data)?.includes(subframe))
      refuse(
        `gives a code rate of ${codeRate.toFixed(3)} in subframe ${subframe}, whose common signals take some of the user's elements; allowed: a code rate up to 1, so choose a smaller block, another allocation, or a list without ${subframe}`,
      );
  }
}

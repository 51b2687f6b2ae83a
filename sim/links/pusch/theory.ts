import type { Branch } from "../../../channels/theory/branches.js";
import { branchesOf } from "../../../channels/theory/diversity.js";
import type { Theory, TheoryContext } from "../shared/contract/theory.js";
import { dataTheory, rawBerForm } from "../shared/data/theory.js";
import { isFlat, leftOutOfRadio } from "../shared/radio/theory.js";
import { planPusch } from "./plan.js";
import type { PuschSettings } from "./schema.js";

export function puschTheory(settings: PuschSettings, context: TheoryContext): Theory {
  const plan = planPusch(settings);
  const { propagation, allocation, layout } = plan;
  const { numerology } = plan.carrier;
  const meanOver = (elements: readonly number[]): Branch[] =>
    branchesOf(
      propagation,
      numerology,
      elements.map((element) => ({ element, port: 0, power: 1 / elements.length })),
    );
  const channel = {
    plan,
    numerology,
    leavesOut: leftOutOfRadio(settings, propagation, numerology, context.highestSnr),
    block: context.shared(["pusch", settings.carrier, allocation, propagation], () =>
      meanOver(layout.elements),
    ),
    isEven: true,
  };
  // On a flat channel all subcarriers of a symbol have one gain, and despreading changes no SNR.
  const rawBer = isFlat(propagation)
    ? rawBerForm(channel, [{ weight: 1, branches: meanOver(layout.elements.slice(0, 1)) }])
    : "SC-FDMA's despreading mixes subcarriers that fade differently; AWGN and flat fading have one";
  return dataTheory(channel, rawBer, context);
}

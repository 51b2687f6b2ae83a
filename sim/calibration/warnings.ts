// What a calibration sets aside, and what it could not find.
import { isDeepStrictEqual } from "node:util";
import {
  type CalibrationCase,
  type Doubt,
  FITTED,
  MAPPING_NAMES,
} from "../../reports/calibration.js";
import { linkCalled } from "../links/definitions.js";
import { scenarioOf } from "../loading/load.js";
import { recordScenario } from "../loading/record.js";
import { type Scenario, variantNamesOf } from "../loading/scenario.js";
import { FLAT_DB } from "./measure.js";

const SET_ASIDE = {
  snrDb: "calibrate finds the SNRs of each curve itself",
  stop: "calibrate runs --trials at each SNR",
  compare: "calibrate fits each variant on its own",
  plot: "calibrate's report has figures of its own",
} as const;
/** A mapping that errs by more is of little use to a system-level simulator. */
const LARGEST_ERROR_DB = 1;

/** The scenario's own warnings, less those of SNRs and comparisons, and the run's keys that differ from their defaults. */
export function scenarioWarnings(scenario: Scenario): string[] {
  const { link, cases, snrDb } = scenario;
  const described = cases
    .flat()
    .map(({ settings }) => linkCalled(link).describe(settings, snrDb === "auto" ? [] : snrDb));
  const dropped = described.flatMap(({ warnings, terms }) => [
    ...warnings,
    ...Object.values(terms).map(({ warning }) => warning),
  ]);
  const rest = Object.entries(recordScenario(scenario)).filter(([key]) => !(key in SET_ASIDE));
  const plain = scenarioOf(Object.fromEntries(rest), scenario.name, variantNamesOf(scenario));
  return [
    ...scenario.warnings.filter((warning) => !dropped.some((text) => warning.startsWith(text))),
    ...(Object.keys(SET_ASIDE) as (keyof typeof SET_ASIDE)[])
      .filter((key) => !isDeepStrictEqual(scenario[key], plain[key]))
      .map((key) => `${key} has no effect: ${SET_ASIDE[key]}.`),
  ];
}

const DOUBTS: Readonly<Record<Doubt, (mapping: string) => string>> = {
  flat: () =>
    `β cannot be identified: the SINR is so even within a block that the effective one is within ${FLAT_DB} dB of the mean. Use the mean here, or calibrate with more delay spread or more resource blocks.`,
  outOfRange: (mapping) =>
    `${mapping} has no β from 0.06 to 500 that brings the fading trials onto the AWGN curve. The channel may be too flat to make up for the receiver's losses; receiver.estimator: ideal will tell.`,
  fewTrials: (mapping) =>
    `${mapping}'s β is uncertain by more than a factor of 2, and is left out. More --trials will narrow it, and so will a channel that varies more within a block.`,
};

export function caseWarnings({ awgn, fading, mappings }: CalibrationCase): string[] {
  if (awgn.length === 0)
    return [
      "There is nothing to fit: even without fading, the BLER does not fall through 50% at any SNR.",
    ];
  if (fading.length === 0)
    return ["There is nothing to fit: with fading, most blocks fail at every SNR."];
  const texts = FITTED.flatMap((name) => {
    const { doubt, heldOut } = mappings[name] ?? {};
    if (doubt) return DOUBTS[doubt](MAPPING_NAMES[name]);
    if (heldOut && heldOut.errorDb <= LARGEST_ERROR_DB) return [];
    return `${MAPPING_NAMES[name]} errs by more than ${LARGEST_ERROR_DB} dB even at its best β. The SINRs of the true channel do not explain these errors well: see whether the estimator or leakage limits the link.`;
  });
  const floor = awgn[awgn.length - 1].errors > 0;
  return [
    ...new Set(texts),
    ...(floor
      ? ["The AWGN curve still has errors at its highest SINR, and is taken as level from there."]
      : []),
  ];
}

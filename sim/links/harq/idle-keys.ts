import { idleGrantKeys } from "../pdcch/idle-keys.js";
import { idleDataMapping } from "../pdsch/idle-keys.js";
import { idleSoftBuffer } from "../pdsch/soft-buffer-keys.js";
import { bandsOf, idleNeighbourBands } from "../phich/idle-keys.js";
import { codesOf } from "../pucch/idle-keys.js";
import { idleIf, type IdleKey, idleMeasure, mappingOptions } from "../shared/contract/idle-keys.js";
import {
  idleControlHoles,
  idleDownlinkKeys,
  idleFilling,
  idlePhichResource,
} from "../shared/downlink/idle-keys.js";
import { idleRadioKeys } from "../shared/radio/idle-keys.js";
import { planGrants } from "./grant-plan.js";
import { grantRuns, pdcchLeg, pdschLeg, plainPhichLeg, pucchLeg } from "./legs.js";
import type { HarqSettings } from "./schema.js";

type Idle = IdleKey<HarqSettings>;

export function idleHarqKeys(settings: HarqSettings): Idle[] {
  const { direction, feedback } = settings.harq;
  const isDownlink = direction === "downlink";
  const [ackNacks, ...otherDirection] = isDownlink
    ? ["pucch", "pusch", "phich"]
    : ["phich", "pdsch", "pucch"];
  const ideal = "harq.feedback is ideal";
  const ofNeighbours = (key: string): string[] =>
    settings.interferers.map((_, neighbour) => `interferers.${neighbour}.${key}`);
  const common = [
    ...idleMeasure(1),
    ...idleIf(true, otherDirection, `harq.direction is ${direction}`),
    ...idleIf(isDownlink, ofNeighbours("phich"), "harq.direction is downlink"),
    ...idleIf(
      !isDownlink && feedback === "real",
      ofNeighbours("mapping"),
      "it is that of downlink data. Set the neighbour's pdcch.mapping or phich.mapping",
    ),
    ...(isDownlink ? inLeg(settings, pdschLeg, idleDataMapping) : []),
    ...(isDownlink ? inLeg(settings, pdschLeg, idleSoftBuffer) : []),
  ];
  if (feedback === "real") {
    return [
      ...common,
      ...idleDownlinkKeys(settings, { controlOnly: !isDownlink }),
      ...idlePhichResource(settings),
      ...inLeg(settings, pdcchLeg, idleGrantKeys),
      ...idleIf(
        isDownlink && isLone(settings.pucch?.users),
        ["pucch.activity"],
        "the loop's user is the only one",
      ),
      ...(isDownlink
        ? mappingOptions("pucch", settings.pucch?.mapping ?? {}, pucchCodesOf)
        : mappingOptions("phich", settings.phich?.mapping ?? {}, phichBandsOf)),
      ...(isDownlink ? [] : inLeg(settings, plainPhichLeg, idleNeighbourBands)),
    ];
  }
  // The grant's first user still gives the data its identity.
  const grantKeys = ["payloadBits", "mapping", "blind", "pcfichPowerDb"].map(
    (key) => `pdcch.${key}`,
  );
  const identityOf = ({ pdcch }: HarqSettings): number => pdcch.users[0].rnti;
  const downlinkKeys = [
    "pilots",
    "interferers",
    "antennas.tx",
    "carrier.controlSymbols",
    "carrier.unusedElements",
  ];
  return [
    ...common,
    ...idleIf(
      true,
      [
        "harq.returnSnrOffsetDb",
        ackNacks,
        ...grantKeys,
        "carrier.phichResource",
        "carrier.phichDuration",
      ],
      ideal,
    ),
    { path: ["pdcch", "users"], reason: ideal, outcome: identityOf },
    ...(isDownlink
      ? [
          ...idleDownlinkKeys(settings),
          ...idleFilling(settings),
          ...idleControlHoles(settings),
          ...idleIf(true, ofNeighbours("pdcch"), ideal),
        ]
      : [
          ...idleIf(true, downlinkKeys, `${ideal}, so nothing is sent on the downlink`),
          ...idleRadioKeys(settings, 1),
        ]),
  ];
}

/** A leg's idle keys, which have the same paths in the loop. */
function inLeg<Leg>(
  settings: HarqSettings,
  legOf: (settings: HarqSettings) => Leg,
  keysOf: (leg: Leg) => IdleKey<Leg>[],
): Idle[] {
  return keysOf(legOf(settings)).map((key) => ({
    path: key.path,
    reason: key.reason,
    ...(key.outcome && { outcome: (one: HarqSettings) => key.outcome?.(legOf(one)) }),
  }));
}

const isLone = (users: unknown): boolean =>
  users === 1 || (Array.isArray(users) && users.length === 1);

function pucchCodesOf(settings: HarqSettings): unknown {
  const starts = new Set(grantRuns(planGrants(settings)).flatMap(({ first }) => first));
  return [...starts].map((first) => codesOf(pucchLeg(settings, first)));
}

function phichBandsOf(settings: HarqSettings): unknown {
  return settings.phich && bandsOf(plainPhichLeg(settings));
}

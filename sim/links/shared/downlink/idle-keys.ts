import { leakagePower } from "../../../../channels/leakage.js";
import {
  CONTROL_HOLES,
  freeControlHoles,
  holeElements,
} from "../../../../phy/lte/downlink/holes.js";
import { ltePhich, phichConfigOf } from "../../../../phy/lte/downlink/phich-layout.js";
import { dataPowers } from "../../../../phy/lte/downlink/power-budget.js";
import { idleIf, type IdleKey } from "../contract/idle-keys.js";
import { idleRadioKeys } from "../radio/idle-keys.js";
import { createPropagation } from "../radio/propagation.js";
import { createCarrier, createCarriers, shiftsOf } from "./carriers.js";
import type { DownlinkSettings } from "./schema.js";

export const IDLE_PHICH_CONFIG = idleIf(
  true,
  ["carrier.phichResource", "carrier.phichDuration"],
  "this link sends nothing of its own in the control region",
);

interface Region {
  /** The link's own channels lie in the control region. */
  readonly controlOnly?: boolean;
  /** Whether a neighbour's channels always take the lowest numbers. */
  readonly closesUp?: (neighbour: number) => boolean;
}

export function idleDownlinkKeys(
  settings: DownlinkSettings,
  { controlOnly = false, closesUp }: Region = {},
): IdleKey<DownlinkSettings>[] {
  const { pilots, interferers } = settings;
  const [carrier] = createCarriers(settings);
  const scales = (symbols?: number): boolean =>
    Math.min(...dataPowers(carrier).slice(0, symbols)) < 1;
  const holes = Math.max(...carrier.pilots.holes);
  const scalesOwn = scales(controlOnly ? carrier.controlSymbols : undefined);
  const seesNoChange =
    controlOnly && isIsolated(settings)
      ? holes <= freeControlHoles(carrier) && !scalesOwn
      : holes === 0 && !scales();
  const needless = `at this boost no ${controlOnly ? "control" : "data"} element gives way to the pilots`;
  return [
    ...idleRadioKeys(settings),
    // A receiver that measures the ratio does so at any boost, and its errors count.
    ...idleIf(
      !scalesOwn && (controlOnly || !("ratioKnown" in pilots) || pilots.ratioKnown !== "estimated"),
      ["pilots.ratioKnown"],
      needless,
    ),
    ...idleIf(holes === 0, ["pilots.pattern"], "this boost needs no holes"),
    ...idleIf(
      carrier.ports > 1,
      ["pilots.controlHoles"],
      "with several ports, those places hold the second port's pilots",
    ),
    ...idleIf(
      carrier.pilots.holesFollow !== false && Math.min(...carrier.pilots.holes) >= CONTROL_HOLES,
      ["pilots.controlHoles"],
      "the boost needs those two holes in every RB anyway",
    ),
    {
      path: ["pilots", "holesFollow"],
      reason: "the holes lie in the same places either way",
      outcome: (one) => holesOf(one, controlOnly && isIsolated(settings)),
    },
    {
      path: ["pilots", "hopping"],
      reason: "the cell id gives the same shift in every subframe",
      outcome: (one) => cellIdsOf(one).map((cellId) => shiftsOf(one, cellId)),
    },
    ...idleIf(seesNoChange && pilots.balance !== "none", ["pilots.balance"], needless),
    ...interferers.flatMap(({ load }, index) => [
      ...idleIf(
        load === 0,
        [`interferers.${index}.userPowersDb`],
        "at load 0 the neighbour has no users",
      ),
      ...idleIf(
        load === 0 || load === 1,
        [`interferers.${index}.fill`],
        `at load ${load} there is no choice of channels`,
      ),
      ...idleIf(
        closesUp?.(index) ?? false,
        [`interferers.${index}.fill`],
        "this method always takes the lowest CCEs",
      ),
    ]),
  ];
}

function cellIdsOf({ carrier, interferers }: DownlinkSettings): number[] {
  return [carrier, ...interferers].map(({ cellId }) => cellId);
}

/** By cell and pilot shift. */
function holesOf(settings: DownlinkSettings, controlOnly: boolean): number[][] {
  return cellIdsOf(settings)
    .flatMap((cellId) => [...new Set(createCarriers(settings, cellId))])
    .map((carrier) =>
      [...holeElements(carrier)]
        .filter(
          (hole) => !controlOnly || carrier.numerology.symbolOf(hole) < carrier.controlSymbols,
        )
        .sort((a, b) => a - b),
    );
}

/** For a link that sends nothing of its own in the control region. */
export function idleControlHoles(settings: DownlinkSettings): IdleKey<unknown>[] {
  return idleIf(
    settings.carrier.unusedElements === "empty" || isIsolated(settings),
    ["pilots.controlHoles"],
    "this link sends nothing of its own in the control region, and nothing there reaches its pilots",
  );
}

/** Whether an element gets nothing from other elements or other cells' users. */
function isIsolated(settings: DownlinkSettings): boolean {
  const leaks =
    settings.channel.domain === "time" &&
    leakagePower(createPropagation(settings), createCarrier(settings).numerology) > 1e-12;
  return !leaks && settings.interferers.every(({ load }) => load === 0);
}

/** For a link that reads nothing but its own elements. */
export function idleFilling(settings: DownlinkSettings): IdleKey<unknown>[] {
  return idleIf(
    isIsolated(settings),
    ["carrier.unusedElements"],
    "nothing leaks between elements here, and no neighbour has users",
  );
}

/** For a link with LTE's control region. */
export function idlePhichResource(settings: DownlinkSettings): IdleKey<DownlinkSettings>[] {
  const groupsOf = (one: DownlinkSettings): number =>
    ltePhich(createCarrier(one), phichConfigOf(one.carrier)).groups;
  const reason = `its default gives as many PHICH groups on ${settings.carrier.resourceBlocks} RB`;
  return [{ path: ["carrier", "phichResource"], reason, outcome: groupsOf }];
}

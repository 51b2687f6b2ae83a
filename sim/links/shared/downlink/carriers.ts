// From the carrier and pilots sections to a cell's grid in each subframe.
import { pilotShifts } from "../../../../phy/lte/downlink/cell-pilots.js";
import {
  DownlinkCarrier,
  PILOT_SPACING,
  type PilotConfig,
} from "../../../../phy/lte/downlink/downlink-carrier.js";
import { CONTROL_HOLES } from "../../../../phy/lte/downlink/holes.js";
import { dataPowers } from "../../../../phy/lte/downlink/power-budget.js";
import {
  boostPaidBy,
  type HolePattern,
  holesFor,
  mostHoles,
  type NamedPattern,
} from "../../../../phy/mapping/hole-patterns.js";
import { fromDb, toDb } from "../../../../phy/mathematics/decibels.js";
import { tabulate } from "../../../../phy/mathematics/lists.js";
import { mapDistinct } from "../../../../phy/mathematics/memoising.js";
import { SettingError } from "../../../../phy/setting-error.js";
import { checkControlSymbols } from "../lte/carrier.js";
import { withReceiverDefaults } from "../radio/propagation.js";
import type { DownlinkSettings } from "./schema.js";

/** A cell's carrier in each subframe of a frame. Subframes with the same pilot shift have the same object. */
export type SubframeCarriers = readonly DownlinkCarrier[];

type PilotSettings = DownlinkSettings["pilots"];

/** Boosts such as 3.01 and 3.98 dB stand for the exact ratios that whole holes pay for. */
const ROUNDING_DB = 0.005;

/**
 * A scenario's downlink, with its defaults. By default a pilot has a data element's power, summed
 * over its ports.
 */
export function downlinkSettings<Scenario extends DownlinkSettings>(
  scenario: Scenario,
  pattern: NamedPattern,
): Pick<Scenario, keyof DownlinkSettings> {
  const { carrier, antennas, channel, interferers } = scenario;
  const given: PilotSettings = scenario.pilots;
  const boost = given.holesPerBlock === undefined ? { boostDb: antennas.tx > 1 ? 3.01 : 0 } : {};
  const pilots = { ...boost, ...(given.balance === "puncture" ? { pattern } : {}), ...given };
  const receiver = withReceiverDefaults<Scenario["receiver"]>(scenario);
  return { carrier, antennas, channel, receiver, pilots, interferers };
}

/** The power of a pilot over that of a data element on the same port. */
export function pilotBoost({ pilots, antennas }: DownlinkSettings): number {
  const { boostDb = 0, holesPerBlock } = pilots;
  if (holesPerBlock !== undefined) return boostPaidBy(holesPerBlock, antennas.tx);
  const exact = Math.round(4 * fromDb(boostDb)) / 4;
  return Math.abs(toDb(exact) - boostDb) < ROUNDING_DB ? exact : fromDb(boostDb);
}

function refuseBoost({ pilots }: DownlinkSettings, problem: string): never {
  const key = pilots.holesPerBlock === undefined ? "boostDb" : "holesPerBlock";
  throw new SettingError(["pilots", key], `${pilots[key]} ${problem}`);
}

/** The most that the key in use may be, with this many holes an RB. */
function limitWith(holes: number, { pilots, antennas }: DownlinkSettings): string {
  if (pilots.holesPerBlock !== undefined) return `up to ${holes}`;
  return `up to ${Number(toDb(boostPaidBy(holes, antennas.tx)).toFixed(2))}`;
}

function pilotConfig(settings: DownlinkSettings): Omit<PilotConfig, "shift"> {
  const { pilots, carrier, antennas } = settings;
  if (pilots.boostDb !== undefined && pilots.holesPerBlock !== undefined)
    refuseBoost(settings, "is given together with boostDb; allowed: one of the two");
  const boost = pilotBoost(settings);
  const power = boost / Math.min(antennas.tx, 2);
  const { controlHoles } = pilots;
  if (pilots.balance !== "puncture") {
    const holes = tabulate(carrier.resourceBlocks, () => 0);
    return { power, holes, pattern: "even", controlHoles, scalesData: pilots.balance === "scale" };
  }
  const { pattern = "even", holesPerBlock, holesFollow } = pilots;
  if (typeof pattern !== "string") checkOffsets(pattern, holesFollow);
  const holes = holesFor(boost, carrier.resourceBlocks, antennas.tx).map(
    (count) => holesPerBlock ?? count,
  );
  const needed = Math.max(...holes);
  if (needed > mostHoles("even"))
    refuseBoost(
      settings,
      `needs ${needed} holes in an RB with ${antennas.tx} ports, which no pattern has; allowed: ${limitWith(mostHoles("even"), settings)}`,
    );
  if (needed > mostHoles(pattern))
    refuseBoost(
      settings,
      `needs ${needed} holes in an RB, and pattern ${patternName(pattern)} has at most ${mostHoles(pattern)}; allowed: ${limitWith(mostHoles(pattern), settings)}, or another pattern`,
    );
  return { power, holes, pattern, holesFollow, controlHoles, scalesData: false };
}

export function patternName(pattern: HolePattern): string {
  return typeof pattern === "string" ? pattern : `[${pattern.join(", ")}]`;
}

function checkOffsets(offsets: readonly number[], holesFollow = true): void {
  offsets.forEach((offset, place) => {
    const refuse = (problem: string): never => {
      throw new SettingError(["pilots", "pattern", place], `${offset} ${problem}`);
    };
    if (offsets.indexOf(offset) < place) refuse("is listed twice; allowed: each offset once");
    if (holesFollow && offset % PILOT_SPACING === 0)
      refuse("is the place of a pilot, which no hole can take; allowed: 1 to 5, or 7 to 11");
  });
}

/** A listed hopping is the serving cell's own sequence, so its neighbours keep theirs. */
export function shiftsOf({ pilots, carrier }: DownlinkSettings, cellId: number): number[] {
  return pilotShifts(cellId, cellId === carrier.cellId ? pilots.hopping : pilots.hopping !== false);
}

/** With the default pilots, for what does not depend on them. */
export function createCarrier({ carrier, antennas }: DownlinkSettings): DownlinkCarrier {
  checkControlSymbols(carrier);
  if (carrier.phichDuration === "extended" && carrier.controlSymbols < 3) {
    const message = `extended needs 3 control symbols, not ${carrier.controlSymbols}; allowed: normal`;
    throw new SettingError(["carrier", "phichDuration"], message);
  }
  return new DownlinkCarrier({ ...carrier, ports: antennas.tx });
}

/** The serving cell or a neighbour. Throws a `SettingError` for a boost that cannot be paid for. */
export function createCarriers(
  settings: DownlinkSettings,
  cellId = settings.carrier.cellId,
): SubframeCarriers {
  const plain = createCarrier(settings);
  const config = pilotConfig(settings);
  const carriers = mapDistinct(
    shiftsOf(settings, cellId),
    (shift) =>
      new DownlinkCarrier({
        ...settings.carrier,
        ports: plain.ports,
        cellId,
        pilots: { ...config, shift },
      }),
  );
  if (Math.min(...dataPowers(carriers[0])) <= 0)
    refuseBoost(
      settings,
      "gives the pilots an antenna's whole budget, and leaves none for data; allowed: below 4.77 with 4 ports",
    );
  return carriers;
}

/** The control channels of method `lte` have fixed places, with neither more holes nor fewer. */
export function checkUnpuncturedControl(
  settings: DownlinkSettings,
  { pilots }: DownlinkCarrier,
): void {
  if (pilots.controlHoles === false) {
    const message =
      "false does not go with method lte, whose control region always has these holes; allowed: true, or another method";
    throw new SettingError(["pilots", "controlHoles"], message);
  }
  if (Math.max(...pilots.holes) <= CONTROL_HOLES) return;
  refuseBoost(
    settings,
    `needs more than the ${CONTROL_HOLES} holes in an RB that the control region of method lte has; allowed: ${limitWith(CONTROL_HOLES, settings)}, balance: scale, or another method`,
  );
}

import type { Propagation } from "../../../channels/propagation.js";
import type { Carrier } from "../../../phy/carrier.js";
import { ORDINARY_SUBFRAMES } from "../../../phy/downlink/common-signals.js";
import { pcfichElements } from "../../../phy/downlink/control-region.js";
import { type BandMapping, createBandMapping } from "../../../phy/mapping/band-mapping.js";
import { type LtePhich, ltePhich, phichConfigOf } from "../../../phy/mapping/lte-phich.js";
import { toDb } from "../../../phy/mathematics/decibels.js";
import { SettingError, withinSection } from "../../../phy/setting-error.js";
import { measuredAmong } from "../description.js";
import { type Cell, checkUnpuncturedControl, createCell } from "../downlink/cell.js";
import { createPropagation } from "../radio.js";
import { checkedSizes, type ControlSize, channelsOf, grantSpace, listedUsers } from "./grants.js";
import type { PhichSettings } from "./schema.js";

export interface PhichUser {
  /** It is answered on all of them. */
  readonly channels: readonly number[];
  /** For each channel and element. */
  readonly powerDb: number;
  /** Of one answer, over that of a 0 dB element. */
  readonly energyDb: number;
  readonly activity: number;
}

export interface PhichPlan {
  readonly cell: Cell;
  /** In the subframe that was planned, as is the mapping. */
  readonly carrier: Carrier;
  readonly propagation: Propagation;
  readonly mapping: BandMapping;
  readonly users: readonly PhichUser[];
  readonly controlSizes: readonly ControlSize[];
}

/** The mapping of the serving cell or of a neighbour. */
export function phichMapping(settings: PhichSettings, carrier: Carrier): BandMapping | LtePhich {
  const { mapping } = settings.phich;
  if (mapping.method !== "lte")
    return withinSection(["phich", "mapping"], () => createBandMapping(carrier, mapping));
  checkUnpuncturedControl(settings, carrier);
  return ltePhich(carrier, phichConfigOf(settings.carrier));
}

/** The PCFICH gives way to the bands. It is sent if there are sizes to tell apart, and room. */
export function sizeIndicatorElements(
  { phich }: PhichSettings,
  carrier: Carrier,
  { bands }: BandMapping,
): number[] {
  if ((phich.controlSizes?.length ?? 1) === 1) return [];
  const taken = bands.flatMap(({ elements }) => elements);
  return pcfichElements(carrier, carrier.cellId, taken);
}

function elementsDb({ table, bands }: BandMapping, channels: number): number {
  return toDb(channels * table[0].length * bands[0].elements.length);
}

/** The power of each channel of a user at `powerDb: 0`, in any cell. */
export function levelDb({ phich }: PhichSettings, mapping: BandMapping, channels: number): number {
  return phich.energyPerBitDb === undefined
    ? 0
    : phich.energyPerBitDb - elementsDb(mapping, channels);
}

export function fitsControlSize({ channels }: PhichUser, { elements }: ControlSize): boolean {
  return channels[channels.length - 1] < elements;
}

/** Throws a `SettingError` for settings that cannot be met. */
export function planPhich(settings: PhichSettings, subframe = ORDINARY_SUBFRAMES[0]): PhichPlan {
  const cell = createCell(settings);
  const carrier = cell[subframe];
  const propagation = createPropagation(settings);
  const mapping = phichMapping(settings, carrier);
  return withinSection(["phich"], () => {
    const { association } = settings.phich;
    if ("groups" in mapping && association === "cce")
      throw new SettingError(
        ["association"],
        "cce does not go with method lte, which answers by the lowest RB; allowed: rb",
      );
    const controlSizes = checkedSizes(settings.phich, mapping.table.length);
    const grants = grantSpace(settings, mapping, controlSizes);
    const owners = new Map<number, number>();
    const users = listedUsers(settings.phich.users, grants).map((user, index) =>
      withinSection(["users", index], () => {
        const channels = channelsOf(user, mapping, grants);
        for (const channel of channels) {
          const owner = owners.get(channel);
          if (owner !== undefined)
            throw new SettingError(
              [],
              `is on the same channel (${channel}) as user ${owner}; allowed: one user a channel`,
            );
          owners.set(channel, index);
        }
        const powerDb = user.powerDb + levelDb(settings, mapping, channels.length);
        const energyDb = powerDb + elementsDb(mapping, channels.length);
        return { channels, powerDb, energyDb, activity: user.activity };
      }),
    );
    if (measuredAmong(settings, users).every(({ activity }) => activity === 0))
      throw new SettingError(
        ["users", 0, "activity"],
        "0 leaves no answer to count; allowed: above 0 for a user that is measured",
      );
    return { cell, carrier, propagation, mapping, users, controlSizes };
  });
}

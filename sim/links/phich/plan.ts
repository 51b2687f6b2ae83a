import type { Propagation } from "../../../channels/propagation.js";
import { ORDINARY_SUBFRAMES } from "../../../phy/lte/downlink/common-signals.js";
import { bandRegionOf, pcfichElements } from "../../../phy/lte/downlink/control-region.js";
import type { DownlinkCarrier } from "../../../phy/lte/downlink/downlink-carrier.js";
import { type LtePhich, ltePhich, phichConfigOf } from "../../../phy/lte/downlink/phich-layout.js";
import { type BandMapping, createBandMapping } from "../../../phy/mapping/band-mapping.js";
import { toDb } from "../../../phy/mathematics/decibels.js";
import { SettingError, withinSection } from "../../../phy/setting-error.js";
import { measuredAmong } from "../shared/contract/description.js";
import {
  checkUnpuncturedControl,
  createCarriers,
  type SubframeCarriers,
} from "../shared/downlink/carriers.js";
import { neighbourMappingPath } from "../shared/downlink/neighbour-mapping.js";
import { createPropagation } from "../shared/radio/propagation.js";
import { channelsOf, checkedSizes, type ControlSize, grantSpace, listedUsers } from "./grants.js";
import type { PhichSettings } from "./schema.js";

export interface PhichUser {
  /** Its ACK/NACK is sent on all of them. */
  readonly channels: readonly number[];
  /** For each channel and resource element. */
  readonly powerDb: number;
  /** The energy of one ACK/NACK, over that of a 0 dB element. */
  readonly energyDb: number;
  readonly activity: number;
}

export interface PhichPlan {
  readonly carriers: SubframeCarriers;
  /** In the subframe that was planned, as is the mapping. */
  readonly carrier: DownlinkCarrier;
  readonly propagation: Propagation;
  readonly mapping: BandMapping;
  readonly users: readonly PhichUser[];
  readonly controlSizes: readonly ControlSize[];
}

/** The mapping of the serving cell or of a neighbour. */
export function phichMapping(
  settings: PhichSettings,
  carrier: DownlinkCarrier,
  neighbour?: number,
): BandMapping | LtePhich {
  const own = neighbour === undefined ? undefined : settings.interferers[neighbour].mapping;
  const mapping = own ?? settings.phich.mapping;
  const path =
    own && neighbour !== undefined
      ? neighbourMappingPath(settings, neighbour, "phich")
      : ["phich", "mapping"];
  if (mapping.method !== "lte")
    return withinSection(path, () => createBandMapping(bandRegionOf(carrier), mapping));
  checkUnpuncturedControl(settings, carrier);
  return ltePhich(carrier, phichConfigOf(settings.carrier));
}

/** Throws a `SettingError` unless the bands fit in every cell, at each of its pilot shifts. */
export function checkEveryCell(settings: PhichSettings): void {
  const indicators = [...new Set(createCarriers(settings))].map(
    (carrier) => sizeIndicatorElements(settings, carrier, phichMapping(settings, carrier)).length,
  );
  if (new Set(indicators).size > 1) {
    const message =
      "would leave room for the PCFICH in some subframes only; allowed: false, holes that follow the pilots, or fewer bands";
    throw new SettingError(["pilots", "hopping"], message);
  }
  settings.interferers.forEach(({ cellId }, neighbour) => {
    for (const carrier of new Set(createCarriers(settings, cellId)))
      phichMapping(settings, carrier, neighbour);
  });
}

/** The PCFICH avoids the bands. It is sent if there are sizes to tell apart, and room. */
export function sizeIndicatorElements(
  { phich }: PhichSettings,
  carrier: DownlinkCarrier,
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
  const carriers = createCarriers(settings);
  const carrier = carriers[subframe];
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
    return { carriers, carrier, propagation, mapping, users, controlSizes };
  });
}

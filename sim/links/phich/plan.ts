import type { Propagation } from "../../../channels/propagation.js";
import type { Carrier } from "../../../phy/carrier.js";
import { type BandMapping, createBandMapping } from "../../../phy/mapping/band-mapping.js";
import { type LtePhich, ltePhich, ltePhichChannel } from "../../../phy/mapping/lte-phich.js";
import { toDb } from "../../../phy/mathematics/decibels.js";
import { sum, tabulate } from "../../../phy/mathematics/sequences.js";
import { SettingError, withinSection } from "../../../phy/setting-error.js";
import { createCarrier, createPropagation } from "../radio.js";
import type { PhichSettings, PhichUserSettings } from "./schema.js";

export interface PhichUser {
  /** It is answered on all of them. */
  readonly channels: readonly number[];
  /** For each channel and element. */
  readonly powerDb: number;
  /** Of one answer, over that of a 0 dB element. */
  readonly energyDb: number;
  readonly activity: number;
}

/** A control region's size: only channels below `elements` can have a grant. */
export interface ControlSize {
  readonly elements: number;
  readonly probability: number;
}

export interface PhichPlan {
  readonly carrier: Carrier;
  readonly propagation: Propagation;
  readonly mapping: BandMapping;
  readonly users: readonly PhichUser[];
  readonly controlSizes: readonly ControlSize[];
}

/** The mapping of the serving cell or of a neighbour. */
export function phichMapping(settings: PhichSettings, carrier: Carrier): BandMapping | LtePhich {
  const { mapping } = settings.phich;
  const { phichResource = 1, phichDuration = "normal" } = settings.carrier;
  return mapping.method === "lte"
    ? ltePhich(carrier, { phichResource, phichDuration })
    : withinSection(["phich", "mapping"], () => createBandMapping(carrier, mapping));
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
export function planPhich(settings: PhichSettings): PhichPlan {
  const carrier = createCarrier(settings);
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
        const channels =
          "groups" in mapping ? [lteChannel(user, mapping, grants)] : grantedChannels(user, grants);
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
    if (
      users
        .slice(0, settings.measure === "first" ? 1 : undefined)
        .every(({ activity }) => activity === 0)
    )
      throw new SettingError(
        ["users", 0, "activity"],
        "0 leaves no answer to count; allowed: above 0 for a user that is measured",
      );
    return { carrier, propagation, mapping, users, controlSizes };
  });
}

function checkedSizes(
  { controlSizes, association }: PhichSettings["phich"],
  channels: number,
): readonly ControlSize[] {
  if (!controlSizes) return [{ elements: channels, probability: 1 }];
  const refuse = (message: string, ...path: (string | number)[]): never => {
    throw new SettingError(["controlSizes", ...path], message);
  };
  if (association !== "cce")
    refuse("has no effect with association rb; allowed: only with association: cce");
  controlSizes.forEach(({ elements }, size) => {
    const least = size === 0 ? 1 : controlSizes[size - 1].elements + 1;
    if (elements < least || elements > channels)
      refuse(
        `${elements} is not possible, as sizes rise and each CCE needs a channel; allowed: ${least} to ${channels}`,
        size,
        "elements",
      );
  });
  const total = sum(controlSizes.map(({ probability }) => probability));
  if (Math.abs(total - 1) > 0.011)
    refuse(`the probabilities add up to ${Number(total.toFixed(6))}; allowed: a sum of 1`);
  return controlSizes.map(({ elements, probability }) => ({
    elements,
    probability: probability / total,
  }));
}

/** The RBs or CCEs that a grant can have, and what limits them. */
interface GrantSpace {
  readonly size: number;
  /** How many users can be answered at once. */
  readonly capacity: number;
  readonly reason: string;
}

function grantSpace(
  settings: PhichSettings,
  mapping: BandMapping,
  sizes: readonly ControlSize[],
): GrantSpace {
  const { resourceBlocks } = settings.carrier;
  const channels = mapping.table.length;
  const largest = Math.max(
    ...sizes.filter(({ probability }) => probability > 0).map(({ elements }) => elements),
  );
  const byBlocks =
    settings.phich.association === "rb" && ("groups" in mapping || resourceBlocks < channels);
  const size = byBlocks ? resourceBlocks : largest;
  const reason = byBlocks
    ? `the uplink has ${resourceBlocks} RB`
    : largest < channels
      ? `the control region has ${largest} CCEs`
      : `the mapping has ${channels} channels`;
  return { size, capacity: Math.min(size, channels), reason };
}

function listedUsers(
  users: PhichSettings["phich"]["users"],
  { capacity }: GrantSpace,
): readonly PhichUserSettings[] {
  if (Array.isArray(users)) return users;
  if (users !== "all" && users > capacity)
    throw new SettingError(
      ["users"],
      `${users} are more than can be answered at once; allowed: 1 to ${capacity}`,
    );
  return tabulate(users === "all" ? capacity : users, (start) => ({
    start,
    powerDb: 0,
    activity: 1,
  }));
}

function refuseKeys(
  user: PhichUserSettings,
  keys: readonly (keyof PhichUserSettings)[],
  why: string,
): void {
  const key = keys.find((candidate) => user[candidate] !== undefined);
  if (key) throw new SettingError([key], why);
}

function grantedUnits(
  { start = 0, count = 1, step = 1 }: PhichUserSettings,
  { size, reason }: GrantSpace,
): number[] {
  const last = start + (count - 1) * step;
  if (last < size) return tabulate(count, (index) => start + index * step);
  throw new SettingError(
    [start >= size ? "start" : "count"],
    `reaches ${last}, and ${reason}; allowed: 0 to ${size - 1}`,
  );
}

function grantedChannels(user: PhichUserSettings, grants: GrantSpace): number[] {
  refuseKeys(
    user,
    ["group", "sequence", "cyclicShift"],
    "is for method lte; allowed here: start, count, step, powerDb, activity",
  );
  return grantedUnits(user, grants);
}

function lteChannel(user: PhichUserSettings, mapping: LtePhich, grants: GrantSpace): number {
  if (user.group === undefined && user.sequence === undefined)
    return ltePhichChannel(mapping, grantedUnits(user, grants)[0], user.cyclicShift ?? 0);
  refuseKeys(
    user,
    ["start", "count", "step", "cyclicShift"],
    "is given together with group or sequence; allowed: a grant, or group and sequence",
  );
  const { group = 0, sequence = 0 } = user;
  if (group >= mapping.groups)
    throw new SettingError(
      ["group"],
      `${group} is not there with this carrier.phichResource; allowed: 0 to ${mapping.groups - 1}`,
    );
  if (sequence >= mapping.sequences)
    throw new SettingError(
      ["sequence"],
      `${sequence} is not there with the extended prefix; allowed: 0 to ${mapping.sequences - 1}`,
    );
  return sequence * mapping.groups + group;
}

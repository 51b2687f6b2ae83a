// From a user's grant to the channels that carry its ACK/NACK.
import { type LtePhich, ltePhichChannel } from "../../../phy/lte/downlink/phich-layout.js";
import type { BandMapping } from "../../../phy/mapping/band-mapping.js";
import { tabulate } from "../../../phy/mathematics/lists.js";
import { sum } from "../../../phy/mathematics/sums.js";
import { SettingError } from "../../../phy/setting-error.js";
import type { PhichSettings, PhichUserSettings } from "./schema.js";

/** A control region's size. `elements` counts its CCEs, and only channels below that can have a grant. */
export interface ControlSize {
  readonly elements: number;
  readonly probability: number;
}

export function checkedSizes(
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

/** The number of the size that a draw from 0 up to 1 picks. */
export function drawnSize(sizes: readonly ControlSize[], draw: number): number {
  let size = 0;
  for (let left = draw; size < sizes.length - 1 && left >= sizes[size].probability; size++)
    left -= sizes[size].probability;
  return size;
}

/** The RBs or CCEs that a grant can have, and what limits them. */
interface GrantSpace {
  readonly size: number;
  /** How many users can get an ACK/NACK at once. */
  readonly capacity: number;
  readonly reason: string;
}

export function grantSpace(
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

export function listedUsers(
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

/** Throws a `SettingError`, by its path in the user. */
export function channelsOf(
  user: PhichUserSettings,
  mapping: BandMapping | LtePhich,
  grants: GrantSpace,
): number[] {
  return "groups" in mapping ? [lteChannel(user, mapping, grants)] : grantedChannels(user, grants);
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

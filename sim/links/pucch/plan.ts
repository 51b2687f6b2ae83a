import type { Propagation } from "../../../channels/propagation.js";
import { Carrier } from "../../../phy/lte/frame/carrier.js";
import { createCodeMapping } from "../../../phy/lte/uplink/mapped-pucch.js";
import type { PucchLayout, SlotCodes } from "../../../phy/lte/uplink/pucch-layout.js";
import { ltePucch } from "../../../phy/lte/uplink/standard-pucch.js";
import { CYCLIC_SHIFTS } from "../../../phy/mapping/code-mapping.js";
import { tabulate } from "../../../phy/mathematics/lists.js";
import { SettingError, withinSection } from "../../../phy/setting-error.js";
import { createUplinkCarrier } from "../shared/lte/carrier.js";
import { ownPropagation } from "../shared/radio/own-channel.js";
import { createPropagation, knowsStatistics } from "../shared/radio/propagation.js";
import type { PucchSettings, PucchUserSettings } from "./schema.js";

export interface PucchUser {
  readonly resource: number;
  /** By slot. */
  readonly codes: readonly SlotCodes[];
  readonly powerDb: number;
  readonly activity: number;
  readonly propagation: Propagation;
}

export interface PucchPlan {
  /** Only as much of each edge as the users need. */
  readonly carrier: Carrier;
  readonly layout: PucchLayout;
  readonly users: readonly PucchUser[];
  /** Whether every user has pilots of its own. If not, the receiver is ideal and uses none. */
  readonly ownPilots: boolean;
}

/** Throws a `SettingError` for settings that cannot be met. */
export function planPucch(settings: PucchSettings): PucchPlan {
  const whole = createUplinkCarrier(settings);
  const { mapping } = settings.pucch;
  if (knowsStatistics(settings.receiver) && settings.receiver.frequencyCorrection) {
    const message = "is not done for uplink ACK/NACK; allowed: false, or a frequencyToleranceHz";
    throw new SettingError(["receiver", "frequencyCorrection"], message);
  }
  if (settings.receiver.combining === "irc")
    throw new SettingError(
      ["receiver", "combining"],
      "is not done for uplink ACK/NACK; allowed: mrc",
    );
  const layout =
    mapping.method === "lte"
      ? ltePucch(whole, mapping.spacing, mapping.groupHopping)
      : withinSection(["pucch", "mapping"], () => createCodeMapping(whole, mapping));
  const users = planUsers(settings, layout);
  const pilotCodes = new Set(
    users.map(({ codes: [{ block, pilot }] }) => [block, pilot.shift, pilot.row].join()),
  );
  const ownPilots = pilotCodes.size === users.length;
  if (!ownPilots && settings.receiver.estimator !== "ideal") {
    throw new SettingError(
      ["pucch", "mapping", mapping.method === "table" ? "table" : "spacing"],
      `gives ${users.length} users only ${pilotCodes.size} pilot codes; allowed: a wider spacing, fewer users, or receiver.estimator: ideal`,
    );
  }
  checkPractical(settings, layout, users);
  const edgeBlocks =
    1 + Math.max(...users.map(({ codes }) => Math.min(codes[0].block, codes[1].block)));
  const carrier = new Carrier({ ...settings.carrier, direction: "uplink", edgeBlocks });
  return { carrier, layout, users, ownPilots };
}

/** The fewest unused codes, in the RB of a slot, on which noise can be measured. */
const FEWEST_UNUSED_CODES = 6;

function checkPractical(
  { receiver, sampling, pucch: { mapping } }: PucchSettings,
  layout: PucchLayout,
  users: readonly PucchUser[],
): void {
  if (receiver.estimator !== "practical") return;
  if (receiver.earlierSubframes)
    throw new SettingError(
      ["receiver", "earlierSubframes"],
      "is not done for uplink ACK/NACK, whose receiver has one subframe alone; allowed: 0",
    );
  if (sampling === "rare")
    throw new SettingError(
      ["sampling"],
      "rare does not draw the noise on the unused codes, from which a practical receiver sets its threshold; allowed: plain, or another receiver.estimator",
    );
  if (mapping.method !== "lte" && mapping.cover === "pn")
    throw new SettingError(
      ["pucch", "mapping", "cover"],
      "pn covers are not orthogonal, so a practical receiver finds no code that is free of the users; allowed: orthogonal, or another receiver.estimator",
    );
  const blocks = new Set(users.map(({ codes }) => codes[0].block)).size;
  const codes = blocks * CYCLIC_SHIFTS * (layout.data.covers.length + layout.pilot.covers.length);
  const unused = codes - 2 * users.length;
  if (unused < FEWEST_UNUSED_CODES)
    throw new SettingError(
      ["pucch", "users"],
      `${users.length} users leave ${unused} codes unused, and a practical receiver measures the noise on at least ${FEWEST_UNUSED_CODES}; allowed: up to ${(codes - FEWEST_UNUSED_CODES) / 2} users, or another receiver.estimator`,
    );
}

function planUsers(settings: PucchSettings, layout: PucchLayout): PucchUser[] {
  const { pucch } = settings;
  const refuse = (message: string, ...path: (string | number)[]): never => {
    throw new SettingError(["pucch", ...path], message);
  };
  if (typeof pucch.users === "number" && pucch.users > layout.resources)
    refuse(
      `${pucch.users} are more than the mapping has resources; allowed: 1 to ${layout.resources}`,
      "users",
    );
  const listed: readonly PucchUserSettings[] = Array.isArray(pucch.users)
    ? pucch.users
    : tabulate(pucch.users === "all" ? layout.resourcesPerBlock : pucch.users, (resource) => ({
        resource,
        powerDb: 0,
      }));
  const { first, last } =
    typeof pucch.activity === "number"
      ? { first: pucch.activity, last: pucch.activity }
      : pucch.activity;
  const lastResource = Math.max(
    layout.resourcesPerBlock - 1,
    ...listed.map(({ resource }) => resource),
    1,
  );
  const shared = createPropagation(settings);

  return listed.map((user, index): PucchUser => {
    const {
      resource,
      powerDb,
      activity = first + ((last - first) * resource) / lastResource,
    } = user;
    if (resource >= layout.resources)
      refuse(
        `${resource} is not in this mapping; allowed: 0 to ${layout.resources - 1}`,
        "users",
        index,
        "resource",
      );
    const owner = listed.findIndex((other) => other.resource === resource);
    if (owner < index)
      refuse(
        `${resource} is also that of user ${owner}; allowed: one user a resource`,
        "users",
        index,
        "resource",
      );
    const propagation = withinSection(["pucch", "users", index], () =>
      ownPropagation(settings, shared, user),
    );
    return { resource, codes: layout.codesOf(resource), powerDb, activity, propagation };
  });
}

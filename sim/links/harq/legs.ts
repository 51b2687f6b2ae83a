// Each leg of a loop, as the settings of the link that it is made from.
import { ORDINARY_SUBFRAMES } from "../../../phy/lte/downlink/common-signals.js";
import type { CceRun } from "../../../phy/lte/downlink/search-space.js";
import type { Allocation } from "../../../phy/lte/frame/carrier.js";
import { tabulate } from "../../../phy/mathematics/lists.js";
import { SettingError, withinSection } from "../../../phy/setting-error.js";
import type { PdcchPlan } from "../pdcch/plan.js";
import type { PdcchSettings } from "../pdcch/schema.js";
import type { PdschSettings } from "../pdsch/schema.js";
import { channelsOf, checkedSizes, grantSpace, listedUsers } from "../phich/grants.js";
import { phichMapping } from "../phich/plan.js";
import type { PhichSettings, PhichUserSettings } from "../phich/schema.js";
import { planPucch } from "../pucch/plan.js";
import type { PucchSettings, PucchUserSettings } from "../pucch/schema.js";
import type { PuschSettings } from "../pusch/schema.js";
import type { DataSettings } from "../shared/data/schema.js";
import { createCarriers } from "../shared/downlink/carriers.js";
import { knowsStatistics } from "../shared/radio/propagation.js";
import type { HarqSettings } from "./schema.js";

function required<Key extends "pdsch" | "pusch" | "pucch" | "phich">(
  settings: HarqSettings,
  key: Key,
): NonNullable<HarqSettings[Key]> {
  const section = settings[key];
  if (section) return section;
  throw new SettingError(
    [key],
    `is missing, and harq.direction is ${settings.harq.direction}; allowed: such as { mcs: 5 }`,
  );
}

/** The first user of the control channel is the one whose data it is. */
function identityOf({ pdcch }: HarqSettings, key: string, { rnti }: Partial<DataSettings>): number {
  const own = pdcch.users[0].rnti;
  if (rnti === undefined || rnti === own) return own;
  throw new SettingError(
    [key, "rnti"],
    `${rnti} is not that of pdcch.users[0], whose data it is; allowed: ${own}, or no rnti`,
  );
}

function uplinkOf({
  carrier,
  antennas,
  channel,
}: HarqSettings): Pick<PuschSettings, "carrier" | "antennas" | "channel"> {
  const { resourceBlocks, cellId, controlSymbols, cyclicPrefix } = carrier;
  return {
    carrier: { resourceBlocks, cellId, controlSymbols, cyclicPrefix },
    antennas: { ...antennas, tx: 1 },
    channel,
  };
}

export function pdschLeg(settings: HarqSettings): PdschSettings {
  const pdsch = required(settings, "pdsch");
  return {
    ...settings,
    link: "pdsch",
    pdsch: { ...pdsch, rnti: identityOf(settings, "pdsch", pdsch) },
  };
}

export function puschLeg(settings: HarqSettings): PuschSettings {
  const pusch = required(settings, "pusch");
  const rnti = identityOf(settings, "pusch", pusch);
  return {
    ...uplinkOf(settings),
    link: "pusch",
    receiver: settings.receiver,
    pusch: { ...pusch, rnti },
  };
}

export function pdcchLeg(settings: HarqSettings): PdcchSettings {
  const interferers = settings.interferers.map((one) => ({ ...one, mapping: one.pdcch?.mapping }));
  return { ...settings, interferers, link: "pdcch", measure: "first" };
}

/** With the users as they were given. */
export function plainPhichLeg(settings: HarqSettings): PhichSettings {
  const interferers = settings.interferers.map((one) => ({ ...one, mapping: one.phich?.mapping }));
  const phich = required(settings, "phich");
  return { ...settings, interferers, link: "phich", measure: "first", phich };
}

/** By ordinary subframe, the CCEs of the loop's grant. Subframes 0 and 5 have no entry. */
export function grantRuns({ placements }: PdcchPlan): CceRun[] {
  return placements.map(({ grants }) => grants[0]);
}

function refuseOwn(section: string, key: string, value: number, why: string): never {
  throw new SettingError(
    [section, "users", 0, key],
    `${value} cannot be kept: ${why}; allowed: no ${key} for the first user`,
  );
}

const ALWAYS_ACTIVE = "the first user is the loop's, and is answered whenever the loop says";

/** The loop's receiver without the keys that only its other legs have. */
function pucchReceiver(settings: HarqSettings): PucchSettings["receiver"] {
  const receiver = { ...settings.receiver, combining: undefined };
  if (receiver.estimator === "practical") return { ...receiver, earlierSubframes: 0 };
  return knowsStatistics(receiver) ? { ...receiver, frequencyCorrection: false } : receiver;
}

/** The loop's user is the first, on `resource`. Any other user of that resource is left out. */
export function pucchLeg(settings: HarqSettings, resource: number): PucchSettings {
  const { users, ...pucch } = required(settings, "pucch");
  const legWith = (listed: PucchUserSettings[]): PucchSettings => ({
    ...uplinkOf(settings),
    link: "pucch",
    receiver: pucchReceiver(settings),
    measure: "first",
    pucch: { ...pucch, users: listed },
  });
  const { resources, resourcesPerBlock } = planPucch(legWith([{ resource: 0, powerDb: 0 }])).layout;
  if (resource >= resources) {
    const message = `has ${resources} resources, and the grant can start at control element ${resource}; allowed: a smaller spacing, or grants that start lower`;
    throw new SettingError(["pucch", "mapping"], message);
  }
  const blockStart = resource - (resource % resourcesPerBlock);
  const [own, ...others] = Array.isArray(users)
    ? users
    : [
        resource,
        ...tabulate(
          users === "all" ? resourcesPerBlock : users,
          (index) => blockStart + index,
        ).filter((other) => other !== resource),
      ]
        .slice(0, users === "all" ? undefined : users)
        .map((number): PucchUserSettings => ({ resource: number, powerDb: 0 }));
  if (own.resource !== undefined && own.resource !== resource)
    refuseOwn(
      "pucch",
      "resource",
      own.resource,
      `its ACK/NACK follows its grant's lowest CCE, which can be ${resource}`,
    );
  if ((own.activity ?? 1) !== 1) refuseOwn("pucch", "activity", own.activity ?? 1, ALWAYS_ACTIVE);
  const placed = others.map((other, index) => {
    if (other.resource !== undefined) return { ...other, resource: other.resource };
    throw new SettingError(
      ["pucch", "users", 1 + index, "resource"],
      "is missing; allowed: a resource for each user but the first",
    );
  });
  return legWith([
    { ...own, resource, activity: 1 },
    ...placed.filter((other) => other.resource !== resource),
  ]);
}

/**
 * The loop's user is the first, on the channels of its RBs or CCEs. Any other user of one of them
 * is left out.
 */
export function phichLeg(
  settings: HarqSettings,
  allocation: Allocation,
  run: CceRun,
): PhichSettings {
  const leg = plainPhichLeg(settings);
  const { users, association } = leg.phich;
  const mapping = phichMapping(leg, createCarriers(leg)[ORDINARY_SUBFRAMES[0]]);
  const grants = grantSpace(leg, mapping, checkedSizes(leg.phich, mapping.table.length));
  const { start, count } =
    association === "rb" ? allocation : { start: run.first, count: run.cces };
  if (start + count > grants.size) {
    const message = `${grants.size} are too few: the loop's grant reaches ${association === "rb" ? "RB" : "CCE"} ${start + count - 1}; allowed: ${start + count} or more`;
    throw new SettingError(["phich", "mapping", "channels"], message);
  }
  const listed = withinSection(["phich"], () => listedUsers(users, grants));
  const [given, ...others]: readonly PhichUserSettings[] = Array.isArray(users)
    ? listed
    : [{ powerDb: 0, activity: 1 }, ...listedUsers("all", grants)];
  const own = { ...given, start, count };
  for (const key of ["start", "count", "step", "group", "sequence"] as const) {
    const value = given[key];
    if (value !== undefined && value !== { start, count, step: 1, group: NaN, sequence: NaN }[key])
      refuseOwn("phich", key, value, "it is answered on the channels of its grant");
  }
  if (own.activity !== 1) refuseOwn("phich", "activity", own.activity, ALWAYS_ACTIVE);
  const channelsAt = (user: PhichUserSettings, index: number): number[] =>
    withinSection(["phich", "users", index], () => channelsOf(user, mapping, grants));
  const taken = channelsAt(own, 0);
  const apart = others.filter(
    (other, index) => !channelsAt(other, 1 + index).some((channel) => taken.includes(channel)),
  );
  return {
    ...leg,
    phich: {
      ...leg.phich,
      users: [own, ...apart].slice(0, typeof users === "number" ? users : undefined),
    },
  };
}

import type { Propagation } from "../../../channels/propagation.js";
import type { CodingPlan } from "../../../phy/coding/coding-plan.js";
import { ORDINARY_SUBFRAMES } from "../../../phy/lte/downlink/common-signals.js";
import type { DownlinkCarrier } from "../../../phy/lte/downlink/downlink-carrier.js";
import { usableElements } from "../../../phy/lte/downlink/holes.js";
import { dataElements } from "../../../phy/lte/downlink/pdsch-layout.js";
import { SUBCARRIERS_PER_BLOCK } from "../../../phy/lte/frame/numerology.js";
import { transportFormatOf } from "../../../phy/lte/tables/mcs.js";
import { chunks, tabulate } from "../../../phy/mathematics/lists.js";
import { mapDistinct } from "../../../phy/mathematics/memoising.js";
import { sum } from "../../../phy/mathematics/sums.js";
import { SettingError, withinSection } from "../../../phy/setting-error.js";
import { MOST_CELL_USERS } from "../../scenario/limits.js";
import { neighbourMappings } from "../pdsch/neighbours.js";
import { checkHasElements, type PdschPlan, planMapping } from "../pdsch/plan.js";
import { checkCodeRate } from "../shared/contract/coding-facts.js";
import { blockFormat } from "../shared/data/plan.js";
import { createCarriers, type SubframeCarriers } from "../shared/downlink/carriers.js";
import { ownPropagation } from "../shared/radio/own-channel.js";
import { createPropagation } from "../shared/radio/propagation.js";
import type { CellSettings } from "./schema.js";

export interface CellUser {
  /** The users of a group are alike. Its number counts through both kinds. */
  readonly group: number;
  readonly propagation: Propagation;
  readonly snrOffsetDb: number;
  /** A distributed user's consecutive channels. A localized user has none. */
  readonly channels: readonly number[];
  readonly mcs?: number;
}

/** The elements that can have a user, in the order they are filled. */
export interface SharedLayout {
  readonly elements: readonly number[];
  /** By element: its RB, and its distributed channel or −1. */
  readonly blocks: Int32Array;
  readonly channels: Int32Array;
}

export interface CellPlan extends Pick<PdschPlan, "method" | "switchedBecause" | "mapping"> {
  readonly carriers: SubframeCarriers;
  /** By neighbour. */
  readonly neighbourMappings: readonly PdschPlan["mapping"][];
  /** The localized ones first. */
  readonly users: readonly CellUser[];
  readonly localizedUsers: number;
  readonly usedChannels: number;
  /** The RBs that hold no distributed sub-block. */
  readonly freeBlocks: readonly number[];
  /** By subframe. */
  readonly layouts: readonly SharedLayout[];
  /** Of each user with an MCS of its own. */
  readonly fixedCodings: readonly CodingPlan[];
}

/** Throws a `SettingError` for settings that cannot be met. */
export function planCell(settings: CellSettings): CellPlan {
  const carriers = createCarriers(settings);
  const [carrier] = carriers;
  const propagation = createPropagation(settings);
  const plan = withinSection(["cell"], () => {
    const mapped = withinSection(["mapping"], () =>
      planMapping(settings.cell.mapping, carrier, propagation),
    );
    const { table } = mapped.mapping;
    const users = planUsers(settings, propagation);
    const localizedUsers = users.filter(({ channels }) => channels.length === 0).length;
    const usedChannels = sum(users.map(({ channels }) => channels.length));
    if (usedChannels > table.length) {
      const message = `need ${usedChannels} channels, and ${mapped.method} on ${carrier.resourceBlocks} RB has ${table.length}; allowed: fewer users or channels`;
      throw new SettingError(["distributed"], message);
    }
    const touched = new Set(table.slice(0, usedChannels).flat());
    const freeBlocks = tabulate(carrier.resourceBlocks, (block) => block).filter(
      (block) => !touched.has(block),
    );
    const layouts = mapDistinct(carriers, (shifted) =>
      sharedLayout(shifted, mapped.mapping, usedChannels, touched),
    );
    return { ...mapped, carriers, users, localizedUsers, usedChannels, freeBlocks, layouts };
  });
  if (plan.layouts.some(({ elements }) => elements.length !== plan.layouts[0].elements.length)) {
    const message =
      "would change the number of the users' elements from one subframe to the next; allowed: false, or split: time with holes that follow the pilots";
    throw new SettingError(["pilots", "hopping"], message);
  }
  return {
    ...plan,
    neighbourMappings: neighbourMappings(settings).map((own) => own ?? plan.mapping),
    fixedCodings: checkDistributedUsers(settings, plan),
  };
}

function planUsers(settings: CellSettings, shared: Propagation): CellUser[] {
  let nextChannel = 0;
  const groups = (["localized", "distributed"] as const).flatMap((kind) =>
    settings.cell[kind].map((group, index) => ({
      ...group,
      propagation: withinSection([kind, index], () => ownPropagation(settings, shared, group)),
    })),
  );
  const users = groups.flatMap(({ count, propagation, snrOffsetDb, mcs, channels = 0 }, group) =>
    tabulate(count, () => ({
      group,
      propagation,
      snrOffsetDb,
      mcs,
      channels: tabulate(channels, () => nextChannel++),
    })),
  );
  if (users.length > 0 && users.length <= MOST_CELL_USERS) return users;
  throw new SettingError(
    [],
    `has ${users.length} users; allowed: 1 to ${MOST_CELL_USERS}, such as { localized: 4, distributed: 2 }`,
  );
}

function sharedLayout(
  carrier: DownlinkCarrier,
  mapping: CellPlan["mapping"],
  usedChannels: number,
  touched: ReadonlySet<number>,
): SharedLayout {
  const blockOf = (element: number): number =>
    Math.floor(carrier.numerology.subcarrierOf(element) / SUBCARRIERS_PER_BLOCK);
  const byChannel = new Map<number, number[]>();
  for (const { element, owner } of dataElements(carrier, mapping, ORDINARY_SUBFRAMES[0])) {
    const channel = touched.has(blockOf(element)) ? owner : -1;
    if (channel >= usedChannels) continue;
    if (!byChannel.has(channel)) byChannel.set(channel, []);
    byChannel.get(channel)?.push(element);
  }
  // The two elements of a diversity pair stay side by side.
  const entries = [...byChannel]
    .flatMap(([channel, elements]) =>
      chunks(
        usableElements(carrier, elements).map((element) => ({ element, channel })),
        Math.min(carrier.ports, 2),
      ),
    )
    .sort((a, b) => a[0].element - b[0].element)
    .flat();
  return {
    elements: entries.map(({ element }) => element),
    blocks: Int32Array.from(entries, ({ element }) => blockOf(element)),
    channels: Int32Array.from(entries, ({ channel }) => channel),
  };
}

function checkDistributedUsers(
  { cell: { localized } }: CellSettings,
  {
    carriers,
    users,
    localizedUsers,
    layouts,
  }: Omit<CellPlan, "fixedCodings" | "neighbourMappings">,
): CodingPlan[] {
  return users.slice(localizedUsers).flatMap(({ group, channels, mcs }) => {
    const elements = layouts[0].channels.filter((channel) => channels.includes(channel)).length;
    checkHasElements(elements, "cell");
    const { coding } = blockFormat(
      transportFormatOf("downlink", mcs ?? 0, channels.length),
      carriers[0],
      elements,
    );
    checkCodeRate(
      coding,
      ["cell", "distributed", group - localized.length, "mcs"],
      "choose another mcs, or fewer control symbols",
    );
    return mcs === undefined ? [] : coding;
  });
}

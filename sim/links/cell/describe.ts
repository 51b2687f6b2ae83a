import { ORDINARY_SUBFRAMES } from "../../../phy/lte/downlink/common-signals.js";
import type { DownlinkCarrier } from "../../../phy/lte/downlink/downlink-carrier.js";
import { openElements, withoutHoles } from "../../../phy/lte/downlink/holes.js";
import { resourceBlockUse } from "../../../phy/mapping/channel-table.js";
import { type LinkDescription, rounded, spanOf } from "../shared/contract/description.js";
import { codeRateWarnings } from "../shared/data/plan.js";
import {
  describePilots,
  downlinkFacts,
  downlinkWork,
  gridRows,
} from "../shared/downlink/describe.js";
import { downlinkWarnings } from "../shared/downlink/warnings.js";
import { planCell } from "./plan.js";
import type { CellSettings } from "./schema.js";

export function describeCell(settings: CellSettings, snrDb: readonly number[]): LinkDescription {
  const {
    carriers,
    users,
    localizedUsers,
    usedChannels,
    freeBlocks,
    layouts,
    method,
    switchedBecause,
    mapping,
    fixedCodings,
  } = planCell(settings);
  const {
    scheduler,
    reports,
    targetBler,
    outerLoop,
    subframes,
    warmUpSubframes,
    fairnessWindowMs,
  } = settings.cell;
  const [subframe] = ORDINARY_SUBFRAMES;
  const [carrier, { elements, channels }] = [carriers[subframe], layouts[subframe]];
  const { resourceBlocks } = carrier;
  const dataElements = (of: DownlinkCarrier): number =>
    openElements(of).slice(of.controlSymbols).flat().length;
  const pilots = describePilots(
    settings,
    carrier,
    dataElements(withoutHoles(carrier)) - dataElements(carrier),
  );
  const fastest = users.reduce((a, b) =>
    b.propagation.dopplerHz > a.propagation.dopplerHz ? b : a,
  );
  const { channel } = settings;
  const atFastest = {
    ...settings,
    channel:
      channel.model === "AWGN"
        ? channel
        : {
            ...channel,
            dopplerHz: fastest.propagation.dopplerHz,
            speedKmh: undefined,
            carrierGhz: undefined,
          },
  };
  const highestOffsetDb = Math.max(...users.map(({ snrOffsetDb }) => snrOffsetDb));
  const firstChannels = users.at(localizedUsers)?.channels ?? [];
  return {
    derived: {
      localizedUsers,
      distributedUsers: users.length - localizedUsers,
      mapping: switchedBecause ? `${method} (switched: ${switchedBecause})` : method,
      ...(fixedCodings.length > 0 && {
        codeRate: spanOf(fixedCodings.map(({ codeRate }) => rounded(codeRate, 3))),
      }),
      scheduler,
      reportAgeMs: spanOf([reports.delayMs, reports.delayMs + reports.periodMs - 1]),
      targetBler,
      outerLoop: outerLoop ? "on" : "off",
      subframes: `${warmUpSubframes} + ${subframes}`,
      ...downlinkFacts(settings, fastest.propagation, carrier),
      dopplerHz: spanOf(users.map(({ propagation }) => rounded(propagation.dopplerHz, 1))),
      ...pilots.derived,
    },
    mapping: {
      method,
      resourceBlocks,
      split: mapping.split,
      table: mapping.table,
      allocation: { start: 0, count: usedChannels },
      use: resourceBlockUse(mapping.table.slice(0, usedChannels), resourceBlocks),
    },
    symbolPowersDb: pilots.symbolPowersDb,
    grid: gridRows(carrier, {
      firstUser: elements.filter((_, place) => firstChannels.includes(channels[place])),
      otherUser: elements.filter((_, place) => channels[place] >= 0),
    }),
    warnings: [
      ...downlinkWarnings(
        atFastest,
        snrDb.map((value) => value + highestOffsetDb),
      ),
      ...pilots.warnings,
      ...new Set(fixedCodings.flatMap(codeRateWarnings)),
      ...(scheduler === "proportional-fair" &&
      localizedUsers > 1 &&
      warmUpSubframes < fairnessWindowMs
        ? [
            "cell.warmUpSubframes is below cell.fairnessWindowMs, so the scheduler has not forgotten its start when counting begins.",
          ]
        : []),
      ...(localizedUsers > 0 && freeBlocks.length === 0
        ? ["The distributed channels touch every RB, so the localized users get nothing."]
        : []),
    ],
    measuredUsers: users.length,
    terms: pilots.terms,
    workPerTrial:
      downlinkWork(settings, carrier) *
      users.length *
      (warmUpSubframes + subframes) *
      Math.max(snrDb.length, 1),
  };
}

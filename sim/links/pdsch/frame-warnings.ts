// What keeps a standard receiver from the data of recorded frames.
import { mostDistributedBlocks } from "../../../phy/lte/downlink/compact-assignment.js";
import { AGREED_FORMAT } from "../../../phy/lte/downlink/grant-fields.js";
import { announcedBandwidth } from "../../../phy/lte/downlink/master-information.js";
import { PILOT_SPACING } from "../../../phy/lte/downlink/downlink-carrier.js";
import { withoutHoles, blockedElements } from "../../../phy/lte/downlink/holes.js";
import { mcsOf } from "./assignment.js";
import type { PdschPlan } from "./plan.js";

/** The values that a C-RNTI can have (TS 36.321 Table 7.1-1). */
const USER_IDENTITIES = { first: 0x0001, last: 0xfff3 };

export function frameWarnings(plan: PdschPlan): string[] {
  const { carrier, carriers, method, allocation, modulation, coding, rnti } = plan;
  const { resourceBlocks, cellId } = carrier;
  const announced = announcedBandwidth(resourceBlocks);
  const mostBlocks = mostDistributedBlocks(resourceBlocks);
  const departures: [applies: boolean, what: string][] = [
    [
      announced !== resourceBlocks,
      `the MIB has no value for ${resourceBlocks} RB, and announces ${announced}`,
    ],
    [
      method !== "localized" && method !== "lte",
      `LTE has no mapping ${method}, so the assignment gives its channel numbers as localized RBs`,
    ],
    [
      method === "lte" && allocation.count > mostBlocks,
      `DCI format 1A assigns up to ${mostBlocks} distributed RBs on this carrier, and the user has ${allocation.count}`,
    ],
    [
      mcsOf(plan) === undefined,
      `no MCS stands for ${coding.payloadBits} bits of ${modulation} on ${allocation.count} RB, so the assignment has MCS ${AGREED_FORMAT}`,
    ],
    [
      carriers.some(({ pilots }) => pilots.shift !== cellId % PILOT_SPACING),
      "LTE's pilots do not hop",
    ],
    [
      blockedElements(carrier).size > blockedElements(withoutHoles(carrier)).size,
      "LTE's data region has no holes",
    ],
    [
      rnti < USER_IDENTITIES.first || rnti > USER_IDENTITIES.last,
      `rnti ${rnti} is not one that LTE gives to a user`,
    ],
  ];
  return departures
    .filter(([applies]) => applies)
    .map(([, what]) => `A standard LTE receiver will not find the data in these frames: ${what}.`);
}

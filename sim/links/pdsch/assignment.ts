// The control region of a recorded frame: LTE's own, with the assignment that leads to the user's data.
import {
  type CompactAssignment,
  compactAssignmentBits,
  HARQ_PROCESSES,
  packCompactAssignment,
} from "../../../phy/lte/downlink/compact-assignment.js";
import { AGREED_FORMAT } from "../../../phy/lte/downlink/grant-fields.js";
import { controlFormat, PcfichSignal } from "../../../phy/lte/downlink/pcfich-signal.js";
import { ltePdcch } from "../../../phy/lte/downlink/pdcch-layout.js";
import { PdcchTransmitter } from "../../../phy/lte/downlink/pdcch-signal.js";
import { phichConfigOf } from "../../../phy/lte/downlink/phich-layout.js";
import { searchSpace } from "../../../phy/lte/downlink/search-space.js";
import { HIGHEST_MCS, transportFormatOf } from "../../../phy/lte/tables/mcs.js";
import { tabulate } from "../../../phy/mathematics/lists.js";
import { mapDistinct } from "../../../phy/mathematics/memoising.js";
import type { Bits, Workspace } from "../../../phy/memory/workspace.js";
import type { PortGrids } from "../../../phy/ofdm/grid.js";
import { RandomStream, type Seed } from "../../../phy/random/random-stream.js";
import { SettingError } from "../../../phy/setting-error.js";
import { checkUnpuncturedControl } from "../shared/downlink/carriers.js";
import type { PdschPlan } from "./plan.js";
import type { PdschSettings } from "./schema.js";

/** The MCS that stands for the plan's modulation and block size, however they were given. */
export function mcsOf({ modulation, coding, allocation }: PdschPlan): number | undefined {
  return tabulate(HIGHEST_MCS + 1, (mcs) => mcs).find((mcs) => {
    const format = transportFormatOf("downlink", mcs, allocation.count);
    return format.modulation === modulation && format.transportBlockBits === coding.payloadBits;
  });
}

export class AssignmentSender {
  readonly fields: Omit<CompactAssignment, "process" | "newData">;
  /** By subframe. */
  private readonly regions: readonly {
    readonly cces: number;
    readonly pcfich: PcfichSignal;
    readonly pdcch: PdcchTransmitter;
  }[];
  private readonly filling: RandomStream | undefined;
  private readonly bits: Bits;

  /** Throws a `SettingError` for a control region that cannot be LTE's. */
  constructor(
    workspace: Workspace,
    settings: PdschSettings,
    private readonly plan: PdschPlan,
    seed: Seed,
  ) {
    const { mapping, mcs = mcsOf(plan) ?? AGREED_FORMAT } = settings.pdsch;
    const payloadBits = compactAssignmentBits(plan.carrier.resourceBlocks);
    const gap = mapping.method === "lte" ? mapping.gap : undefined;
    this.fields = { ...plan.allocation, gap, mcs, version: plan.redundancyVersions[0] };
    this.regions = mapDistinct(plan.carriers, (carrier) => {
      checkUnpuncturedControl(settings, carrier);
      const region = ltePdcch(carrier, phichConfigOf(settings.carrier));
      if (region.cces === 0) {
        const message = `${carrier.controlSymbols} leaves no room for an assignment; allowed: more, or a smaller phichResource`;
        throw new SettingError(["carrier", "controlSymbols"], message);
      }
      return {
        cces: region.cces,
        pcfich: new PcfichSignal(workspace, carrier, region.pcfich),
        pdcch: new PdcchTransmitter(workspace, { carrier, mapping: region, payloadBits }),
      };
    });
    this.filling =
      settings.carrier.unusedElements === "filled"
        ? new RandomStream(workspace, seed, "other grants")
        : undefined;
    this.bits = workspace.bits(payloadBits);
  }

  /** `count` numbers the subframes from the first one. `blocks` are those of its HARQ process so far; without them there is no assignment. */
  send(count: number, subframe: number, blocks: number | undefined, grids: PortGrids): void {
    const { rnti, carrier } = this.plan;
    const { cces, pcfich, pdcch } = this.regions[subframe];
    this.filling?.fillQpsk(pdcch.background, count);
    if (blocks !== undefined) {
      const fields = { ...this.fields, process: count % HARQ_PROCESSES, newData: blocks % 2 };
      this.bits.set(packCompactAssignment(fields, carrier.resourceBlocks));
      // The first of the largest candidates: the assignment should not fail before the data does.
      const run = searchSpace(rnti, subframe, cces).reduce((best, next) =>
        next.cces > best.cces ? next : best,
      );
      pdcch.add(this.bits, rnti, run.first, run.cces, 1);
    }
    pcfich.send(subframe, controlFormat(carrier), grids);
    pdcch.send(subframe, cces, grids);
  }
}

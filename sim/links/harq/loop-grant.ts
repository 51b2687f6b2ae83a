import {
  AGREED_FORMAT,
  type GrantFields,
  packGrant,
  unpackGrant,
} from "../../../phy/lte/downlink/grant-fields.js";
import type { Allocation } from "../../../phy/lte/frame/carrier.js";
import { tabulate } from "../../../phy/mathematics/lists.js";
import type { Bits, Workspace } from "../../../phy/memory/workspace.js";
import type { CombinedSymbols } from "../../../phy/modulation/combined-symbols.js";
import type { PortGrids } from "../../../phy/ofdm/grid.js";
import type { Seed } from "../../../phy/random/random-stream.js";
import { GrantChannel } from "../pdcch/grant-channel.js";
import type { GrantSender } from "../pdsch/path.js";
import { planGrants } from "./grant-plan.js";
import { pdcchLeg } from "./legs.js";
import type { HarqSettings } from "./schema.js";

const VERSIONS = 4;

/** A grant that passed the user's CRC. */
export interface ReadGrant {
  /** Whether its fields lead to the data. If not, the user goes to the wrong place or size. */
  readonly leadsToData: boolean;
  readonly version: number;
  /** Whether it was found at its true first CCE, which sets the ACK/NACK's resource. */
  readonly atOwnStart: boolean;
}

/** The loop's grant, as the first of a control region's. */
export class LoopGrant extends GrantChannel implements GrantSender {
  private readonly fields: Omit<GrantFields, "version">;
  /** By redundancy version. */
  private readonly contents: readonly Bits[];
  private readonly rnti: number;

  constructor(
    workspace: Workspace,
    settings: HarqSettings,
    { start, count }: Allocation,
    seed: Seed,
  ) {
    super(workspace, pdcchLeg(settings), `${seed} grants`, planGrants(settings));
    const { harq, pdcch, carrier } = settings;
    const downlink = Number(harq.direction === "downlink");
    const mcs = (downlink ? settings.pdsch : settings.pusch)?.mcs ?? AGREED_FORMAT;
    this.fields = { downlink, start, count, mcs };
    this.contents = tabulate(VERSIONS, (version) =>
      workspace.bitsFrom(
        packGrant({ ...this.fields, version }, carrier.resourceBlocks, pdcch.payloadBits),
      ),
    );
    this.rnti = pdcch.users[0].rnti;
  }

  sendGrant(
    trial: number,
    attempt: number,
    subframe: number,
    version: number,
    grids: PortGrids,
  ): void {
    this.send(trial, attempt, subframe, grids, this.contents[version]);
  }

  /** The first of the user's candidates that passes. There is none after a PCFICH error. */
  read(
    subframe: number,
    symbols: CombinedSymbols,
    indicator: CombinedSymbols,
  ): ReadGrant | undefined {
    if (!this.listen(subframe, symbols, indicator)) return undefined;
    const receiver = this.receivers[subframe];
    const { candidates, grants } = this.plan.placements[subframe];
    const found = candidates[0].find((candidate) => receiver.decode(candidate) === this.rnti);
    if (!found) return undefined;
    const { downlink, start, count, mcs, version } = unpackGrant(
      receiver.payload,
      this.plan.carriers[0].resourceBlocks,
    );
    const own = this.fields;
    return {
      leadsToData:
        downlink === own.downlink && start === own.start && count === own.count && mcs === own.mcs,
      version,
      atOwnStart: found.first === grants[0].first,
    };
  }
}

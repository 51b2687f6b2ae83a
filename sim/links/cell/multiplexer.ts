import { tabulate } from "../../../phy/mathematics/lists.js";
import { ComplexMatrix } from "../../../phy/memory/complex-matrix.js";
import type { Integers, Workspace } from "../../../phy/memory/workspace.js";
import {
  type CombinedSymbols,
  createCombinedSymbols,
} from "../../../phy/modulation/combined-symbols.js";
import type { CellPlan, SharedLayout } from "./plan.js";

/** Puts the users' symbols in one row over the shared layout, and takes each one's out again. */
export class Multiplexer {
  readonly symbols: ComplexMatrix;
  /** By user, its elements in the subframe that was laid out last. */
  readonly counts: Int32Array;
  private readonly places: readonly Integers[];
  private readonly userOfChannel: Int32Array;
  private readonly userOfBlock: Int32Array;
  private readonly own: CombinedSymbols;

  constructor(
    private readonly workspace: Workspace,
    { carriers, users, layouts }: CellPlan,
  ) {
    const { length } = layouts[0].elements;
    this.symbols = ComplexMatrix.zeros(workspace, 1, length);
    this.counts = new Int32Array(users.length);
    this.places = tabulate(users.length, () => workspace.integers(length));
    this.userOfChannel = Int32Array.from(
      users.flatMap(({ channels }, user) => channels.map(() => user)),
    );
    this.userOfBlock = new Int32Array(carriers[0].resourceBlocks).fill(-1);
    this.own = createCombinedSymbols(workspace, length);
  }

  /** `scheduled` has each localized user's RBs. */
  layOut({ blocks, channels }: SharedLayout, scheduled: readonly (readonly number[])[]): void {
    const { counts, places, userOfBlock, userOfChannel } = this;
    for (let user = 0; user < scheduled.length; user++)
      for (const block of scheduled[user]) userOfBlock[block] = user;
    counts.fill(0);
    for (let place = 0; place < blocks.length; place++) {
      const user =
        channels[place] < 0 ? userOfBlock[blocks[place]] : userOfChannel[channels[place]];
      if (user >= 0) places[user][counts[user]++] = place;
    }
  }

  insert(user: number, symbols: ComplexMatrix): void {
    this.workspace.kernels.scatter(
      this.symbols.handle,
      symbols.handle,
      this.places[user].byteOffset,
    );
  }

  /** The result is valid until the next call. */
  extract(user: number, { matched, gains }: CombinedSymbols): CombinedSymbols {
    const { own } = this;
    const places = this.places[user];
    own.matched.resize(this.counts[user]);
    this.workspace.kernels.gather(own.matched.handle, matched.handle, places.byteOffset);
    for (let index = 0; index < this.counts[user]; index++) own.gains[index] = gains[places[index]];
    return own;
  }
}

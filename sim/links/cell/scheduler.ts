import type { CellSettings } from "./schema.js";

/** The bits that a symbol could carry. */
const rateAt = (snr: number): number => Math.log2(1 + snr);

/** Gives each free RB to one of the localized users, by their reports of its SNR. */
export class Scheduler {
  /** By user, its RBs in the subframe that was scheduled last. */
  readonly blocks: readonly number[][];
  /** By user, the rate that it has been given, averaged over the fairness window. */
  private readonly meanRates: Float64Array;
  private started = false;

  constructor(
    private readonly settings: Pick<CellSettings["cell"], "scheduler" | "fairnessWindowMs">,
    private readonly freeBlocks: readonly number[],
    users: number,
  ) {
    this.blocks = Array.from({ length: users }, () => []);
    this.meanRates = new Float64Array(users);
  }

  reset(): void {
    this.started = false;
  }

  /** `reports` has each user's SNR by RB. `turn` goes up by one a subframe. */
  schedule(reports: readonly Float64Array[], turn: number): void {
    const { blocks, freeBlocks, meanRates } = this;
    if (blocks.length === 0) return;
    for (let user = 0; user < blocks.length; user++) {
      // An equal share is near where the mean will settle.
      if (!this.started) meanRates[user] = this.rateOn(freeBlocks, reports[user]) / blocks.length;
      blocks[user].length = 0;
    }
    this.started = true;
    // Round robin gives one user all of them, so that it lacks multi-user diversity and nothing else.
    const inTurn = this.settings.scheduler === "round-robin";
    for (const block of freeBlocks)
      blocks[inTurn ? turn % blocks.length : this.bestUser(reports, block, turn)].push(block);
    for (let user = 0; user < blocks.length; user++)
      meanRates[user] +=
        (this.rateOn(blocks[user], reports[user]) - meanRates[user]) /
        this.settings.fairnessWindowMs;
  }

  private rateOn(blocks: readonly number[], snrs: Float64Array): number {
    let rate = 0;
    for (const block of blocks) rate += rateAt(snrs[block]);
    return rate;
  }

  /** Users that tie take turns. */
  private bestUser(reports: readonly Float64Array[], block: number, turn: number): number {
    const users = this.blocks.length;
    const fair = this.settings.scheduler === "proportional-fair";
    let best = turn % users;
    let highest = -1;
    for (let step = 0; step < users; step++) {
      const user = (turn + step) % users;
      const snr = reports[user][block];
      const merit = fair ? rateAt(snr) / this.meanRates[user] : snr;
      if (merit > highest) {
        highest = merit;
        best = user;
      }
    }
    return best;
  }
}

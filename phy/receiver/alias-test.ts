import type { Workspace } from "../memory/workspace.js";
import { AntennaRows } from "../mimo/antenna-rows.js";
import type { DelayProfile } from "./delay-profile.js";
import type { Signalled } from "./estimator.js";
import { PathSearch } from "./path-search.js";
import { PilotLeakage } from "./pilot-leakage.js";
import type { Reception } from "./reception.js";

/**
 * Tells apart two frequency shifts that rotate the pilot symbols alike, by how adjacent pilots leak
 * into each other. With the right shift's leakage undone, the strongest path has the most energy.
 */
export class AliasTest {
  private readonly leakage: PilotLeakage;
  private readonly restored: readonly AntennaRows[];
  private readonly rival: PathSearch;
  private referenceHz = 0;
  private referenceEnergy = 0;

  constructor(
    workspace: Workspace,
    private readonly signalled: Signalled,
    private readonly profile: DelayProfile,
  ) {
    const { numerology, pilots, antennas } = signalled;
    this.leakage = new PilotLeakage(workspace, numerology, pilots.pattern[0]);
    this.restored = [new AntennaRows(workspace, antennas, pilots.ports[0].elements.length)];
    this.rival = new PathSearch(workspace, profile.bank, profile.found.rows);
  }

  /** Sets the shift that others are held against. */
  start(reception: Reception, hertz: number): void {
    this.referenceHz = hertz;
    this.restore(reception, hertz);
    this.referenceEnergy = this.strongestEnergy();
  }

  /** How much likelier another shift is, in nats. */
  logOdds(reception: Reception, hertz: number): number {
    const { rival, profile } = this;
    this.restore(reception, hertz);
    const { noiseVariance, paths } = profile.found;
    const gained = this.strongestEnergy() - this.referenceEnergy;
    if (gained <= 0 || paths === 1) return gained / noiseVariance;
    // Leakage looks like echoes, so true echoes can feign it. Most must go, and all paths together get simpler.
    const logOdds = (gained - Math.max(this.echoEnergy() - gained, 0)) / noiseVariance;
    if (logOdds <= 0) return logOdds;
    rival.search(profile.blocks);
    const { cost } = rival;
    this.restore(reception, this.referenceHz);
    rival.search(profile.blocks);
    return Math.min(logOdds, rival.cost - cost);
  }

  private restore({ pilots, sequence }: Reception, hertz: number): void {
    const { rows } = pilots[0];
    const values = this.signalled.pilots.ports[0].values[sequence];
    for (let antenna = 0; antenna < rows.length; antenna++)
      this.leakage.undo(rows[antenna], values, hertz, this.restored[0].rows[antenna]);
    this.profile.cut(this.restored);
  }

  /** Of the paths that can be told from the strongest. */
  private echoEnergy(): number {
    const { profile } = this;
    let energy = 0;
    for (let path = 1; path < profile.found.paths; path++)
      if (Math.abs(profile.secondsOf(path) - profile.secondsOf(0)) > profile.bank.resolutionSeconds)
        energy += profile.blocks.rows * profile.powers[path];
    return energy;
  }

  private strongestEnergy(): number {
    const { blocks, bank, found } = this.profile;
    const { real: a, imaginary: b, rows, columns } = blocks;
    const { real: c, imaginary: d, pitch } = bank.responses;
    let energy = 0;
    for (let row = 0; row < rows; row++) {
      let real = 0;
      let imaginary = 0;
      let own = found.delays[0] * pitch;
      for (let at = row * pitch; at < row * pitch + columns; at++, own++) {
        real += a[at] * c[own] + b[at] * d[own];
        imaginary += b[at] * c[own] - a[at] * d[own];
      }
      energy += real * real + imaginary * imaginary;
    }
    return energy;
  }
}

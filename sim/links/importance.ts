import type { Floats, Workspace } from "../../phy/memory/workspace.js";
import { RandomStream } from "../../phy/random-stream.js";

/** The share of trials whose noise is left as it is. */
export const PLAIN_NOISE_SHARE = 0.2;

/** With `sampling: rare` a trial is drawn towards the errors of one user, and counts that user alone. */
export class TrialFocus {
  user = 0;
  /** Uniform values that pick how fading and noise are drawn. */
  fadeChoice = 0;
  noiseChoice = 0;
  private readonly stream: RandomStream;
  private readonly draws: Floats;

  constructor(
    workspace: Workspace,
    seed: number,
    private readonly users: number,
  ) {
    this.stream = new RandomStream(workspace, seed, "importance");
    this.draws = workspace.floats(3);
  }

  draw(trial: number): void {
    const { draws } = this;
    this.stream.fillUniform(draws, trial);
    this.user = Math.floor(draws[0] * this.users);
    this.fadeChoice = draws[1];
    this.noiseChoice = draws[2];
  }
}

// What the links with `sampling: rare` share.
import type { ComplexMatrix } from "../../../../phy/memory/complex-matrix.js";
import type { Floats, Workspace } from "../../../../phy/memory/workspace.js";
import { RandomStream } from "../../../../phy/random/random-stream.js";
import type { Recorder } from "../../../engine/batch.js";

/** The share of draws whose noise is left as it is. */
export const PLAIN_NOISE_SHARE = 0.2;
/** Noise costs less than fading and adds more variance, so a trial is received with this many noises. */
export const NOISES = 8;
/** Matrices that one noise may have. */
const MOST_PARTS = 8;

/** A trial is drawn towards the errors of one user, and counts that user alone. */
export class RareDraws {
  user = 0;
  /** A uniform value that picks how the fading is drawn. */
  fadeChoice = 0;
  private trial = 0;
  private readonly choices: RandomStream;
  private readonly noises: RandomStream;
  private readonly uniforms: Floats;

  constructor(
    workspace: Workspace,
    seed: number,
    private readonly users: number,
  ) {
    this.choices = new RandomStream(workspace, seed, "importance");
    this.noises = new RandomStream(workspace, seed, "noise");
    this.uniforms = workspace.floats(3);
  }

  start(trial: number): void {
    this.trial = trial;
    this.choices.fillUniform(this.uniforms, trial);
    this.user = Math.floor(this.uniforms[0] * this.users);
    this.fadeChoice = this.uniforms[1];
  }

  /** The same for a noise. A trial's choices are spread evenly. */
  noiseChoice(noise: number): number {
    return (noise + this.uniforms[2]) / NOISES;
  }

  /** Plain noise of power 1. */
  fillNoise(values: ComplexMatrix, noise: number, part = 0): void {
    this.noises.fillGaussian(values, this.trial, noise * MOST_PARTS + part);
  }
}

/** Takes the records of each of a trial's noises, which differ in their errors alone, and passes on their mean. */
export class NoiseAverage implements Recorder {
  private readonly entries: {
    point: number;
    metric: number;
    errors: number;
    samples: number;
    part?: number;
  }[] = [];
  private next = 0;
  private isFirst = true;

  moveTo(noise: number): void {
    this.next = 0;
    this.isFirst = noise === 0;
  }

  record(point: number, metric: number, errors: number, samples: number, part?: number): void {
    const entry = (this.entries[this.next++] ??= { point, metric, errors, samples, part });
    entry.point = point;
    entry.metric = metric;
    entry.errors = (this.isFirst ? 0 : entry.errors) + errors / NOISES;
    entry.samples = samples;
    entry.part = part;
  }

  flush(recorder: Recorder): void {
    for (let index = 0; index < this.next; index++) {
      const { point, metric, errors, samples, part } = this.entries[index];
      recorder.record(point, metric, errors, samples, part);
    }
  }
}

/** Only a user's own fading and the noise are drawn towards errors. */
export function otherSenderWarnings(sampling: string | undefined, senders: number): string[] {
  if (sampling !== "rare" || senders < 2) return [];
  return [
    "sampling: rare does not draw other users or cells towards errors. Those that they cause can go unseen at rates below one in the number of trials, and an interval there may be too low.",
  ];
}

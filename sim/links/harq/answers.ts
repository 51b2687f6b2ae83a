// The way back of a loop's answers. Each is sent once for all SNRs that have the same.
import { fromDb } from "../../../phy/mathematics/decibels.js";
import type { Floats, Workspace } from "../../../phy/memory/workspace.js";
import { RandomStream, type Seed } from "../../../phy/random-stream.js";
import type { Cells } from "../../../phy/uplink/pucch-correlator.js";
import { ACK, DTX, NACK } from "../../../phy/uplink/detection.js";
import { attemptStartsSeconds } from "../data/transfer.js";
import { AnswerPath } from "../phich/answer-path.js";
import type { PhichSettings } from "../phich/schema.js";
import { planPucch } from "../pucch/plan.js";
import { PucchReceiver } from "../pucch/receiver.js";
import type { PucchSettings } from "../pucch/schema.js";
import { Uplink } from "../pucch/uplink.js";
import type { HarqSettings } from "./schema.js";

export interface ReturnConfig {
  readonly seed: Seed;
  readonly attempts: number;
  /** By SNR point, with the return direction's offset. */
  readonly noiseVariances: readonly number[];
}

/** FDD: the return direction has fading and noise of its own. */
export function returnConfig(
  { harq }: HarqSettings,
  seed: number,
  attempts: number,
  noiseVariances: readonly number[],
): ReturnConfig {
  return {
    seed: `${seed} return`,
    attempts,
    noiseVariances: noiseVariances.map((variance) => variance / fromDb(harq.returnSnrOffsetDb)),
  };
}

export abstract class Answers {
  private trial = -1;
  /** By attempt. */
  private readonly carried: (number | undefined)[] = [];

  /** What is heard of an ACK, a NACK or DTX. */
  pass(trial: number, attempt: number, answer: number, point: number): number {
    if (trial !== this.trial) {
      this.trial = trial;
      this.carried.fill(undefined);
      this.draw(trial);
    }
    if (this.carried[attempt] !== answer) this.send(trial, attempt, answer);
    this.carried[attempt] = answer;
    return this.hear(trial, attempt, point);
  }

  protected abstract draw(trial: number): void;
  protected abstract send(trial: number, attempt: number, answer: number): void;
  protected abstract hear(trial: number, attempt: number, point: number): number;
}

export class UplinkAnswers extends Answers {
  private readonly activities: readonly number[];
  private readonly stream: RandomStream;
  private readonly uplink: Uplink;
  private readonly receiver: PucchReceiver;
  /** For each user, one for its activity and one for its answer. */
  private readonly draws: Floats;
  /** By attempt. */
  private readonly arrivals: readonly { readonly signal: Cells; readonly noise: Cells }[];

  constructor(
    workspace: Workspace,
    settings: PucchSettings,
    { seed, attempts, noiseVariances }: ReturnConfig,
  ) {
    super();
    const plan = planPucch(settings);
    const starts = attemptStartsSeconds(attempts);
    this.activities = plan.users.map(({ activity }) => activity);
    this.stream = new RandomStream(workspace, seed, "payload");
    this.uplink = new Uplink(workspace, settings, plan, seed, starts);
    this.receiver = new PucchReceiver(workspace, settings, plan, this.uplink, noiseVariances);
    this.draws = workspace.floats(2 * plan.users.length);
    this.arrivals = starts.map(() => ({
      signal: this.uplink.createCells(),
      noise: this.uplink.createCells(),
    }));
  }

  protected draw(trial: number): void {
    this.uplink.draw(trial);
  }

  protected send(trial: number, attempt: number, answer: number): void {
    const { uplink, draws, activities } = this;
    uplink.turnTo(attempt);
    this.stream.fillUniform(draws, trial, attempt);
    if (answer !== DTX) uplink.send(0, answer);
    for (let user = 1; user < activities.length; user++) {
      if (draws[2 * user] < activities[user])
        uplink.send(user, draws[2 * user + 1] < 0.5 ? NACK : ACK);
    }
    uplink.carry(this.arrivals[attempt].signal);
    uplink.drawNoise(this.arrivals[attempt].noise);
  }

  protected hear(_trial: number, attempt: number, point: number): number {
    const { signal, noise } = this.arrivals[attempt];
    this.uplink.turnTo(attempt);
    this.receiver.reveal();
    this.receiver.listen(signal, noise, point);
    return this.receiver.decide(0);
  }
}

/** They share the grant's channel, whose subframe is the first: each comes a round trip after the last. */
export class DownlinkAnswers extends Answers {
  private readonly path: AnswerPath;

  constructor(
    workspace: Workspace,
    settings: PhichSettings,
    { seed, attempts, noiseVariances }: ReturnConfig,
  ) {
    super();
    this.path = new AnswerPath(
      workspace,
      settings,
      seed,
      noiseVariances,
      attemptStartsSeconds(1 + attempts),
    );
  }

  protected draw(trial: number): void {
    this.path.downlink.receiver.draw(trial);
  }

  protected send(trial: number, attempt: number, answer: number): void {
    this.path.send(trial, 1 + attempt, answer);
  }

  protected hear(trial: number, attempt: number, point: number): number {
    this.path.listen(trial, 1 + attempt, point);
    return this.path.decide(0);
  }
}

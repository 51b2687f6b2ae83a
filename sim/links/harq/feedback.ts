// A HARQ loop's feedback channel. An ACK/NACK is sent anew only if it differs from the previous SNR's.
import { fromDb } from "../../../phy/mathematics/decibels.js";
import type { Floats, Workspace } from "../../../phy/memory/workspace.js";
import { RandomStream, type Seed } from "../../../phy/random/random-stream.js";
import type { Correlations } from "../../../phy/lte/uplink/pucch-correlator.js";
import { ACK, DTX, NACK } from "../../../phy/lte/uplink/detection.js";
import { transmissionStartsSeconds } from "../shared/data/transfer.js";
import { AckNackPath } from "../phich/ack-nack-path.js";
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

export abstract class Feedback {
  private trial = -1;
  /** By attempt. */
  private readonly carried: (number | undefined)[] = [];

  /** What is heard of an ACK, a NACK or DTX. */
  pass(trial: number, attempt: number, ackNack: number, point: number): number {
    if (trial !== this.trial) {
      this.trial = trial;
      this.carried.fill(undefined);
      this.draw(trial);
    }
    if (this.carried[attempt] !== ackNack) this.send(trial, attempt, ackNack);
    this.carried[attempt] = ackNack;
    return this.hear(trial, attempt, point);
  }

  protected abstract draw(trial: number): void;
  protected abstract send(trial: number, attempt: number, ackNack: number): void;
  protected abstract hear(trial: number, attempt: number, point: number): number;
}

export class PucchFeedback extends Feedback {
  private readonly activities: readonly number[];
  private readonly stream: RandomStream;
  private readonly uplink: Uplink;
  private readonly receiver: PucchReceiver;
  /** Two uniform values for each user: for its activity, and for its ACK/NACK. */
  private readonly draws: Floats;
  /** By attempt. */
  private readonly arrivals: readonly {
    readonly signal: Correlations;
    readonly noise: Correlations;
  }[];

  constructor(
    workspace: Workspace,
    settings: PucchSettings,
    { seed, attempts, noiseVariances }: ReturnConfig,
  ) {
    super();
    const plan = planPucch(settings);
    const starts = transmissionStartsSeconds(attempts);
    this.activities = plan.users.map(({ activity }) => activity);
    this.stream = new RandomStream(workspace, seed, "payload");
    this.uplink = new Uplink(workspace, settings, plan, seed, starts);
    this.receiver = new PucchReceiver(workspace, settings, plan, this.uplink, noiseVariances);
    this.draws = workspace.floats(2 * plan.users.length);
    this.arrivals = starts.map(() => ({
      signal: this.uplink.createCorrelations(),
      noise: this.uplink.createCorrelations(),
    }));
  }

  protected draw(trial: number): void {
    this.uplink.draw(trial);
  }

  protected send(trial: number, attempt: number, ackNack: number): void {
    const { uplink, draws, activities } = this;
    uplink.moveTo(attempt);
    this.stream.fillUniform(draws, trial, attempt);
    if (ackNack !== DTX) uplink.send(0, ackNack);
    for (let user = 1; user < activities.length; user++) {
      if (draws[2 * user] < activities[user])
        uplink.send(user, draws[2 * user + 1] < 0.5 ? NACK : ACK);
    }
    uplink.carry(this.arrivals[attempt].signal);
    uplink.drawNoise(this.arrivals[attempt].noise);
  }

  protected hear(_trial: number, attempt: number, point: number): number {
    const { signal, noise } = this.arrivals[attempt];
    this.uplink.moveTo(attempt);
    this.receiver.reveal();
    this.receiver.listen(signal, noise, point);
    return this.receiver.decide(0);
  }
}

/**
 * The ACK/NACKs share the grant's fading. The grant is the trial's first grid, and each comes a
 * round trip after the last.
 */
export class PhichFeedback extends Feedback {
  private readonly path: AckNackPath;

  constructor(
    workspace: Workspace,
    settings: PhichSettings,
    { seed, attempts, noiseVariances }: ReturnConfig,
  ) {
    super();
    this.path = new AckNackPath(
      workspace,
      settings,
      seed,
      noiseVariances,
      transmissionStartsSeconds(1 + attempts),
    );
  }

  protected draw(trial: number): void {
    this.path.downlink.radio.air.draw(trial);
  }

  protected send(trial: number, attempt: number, ackNack: number): void {
    this.path.send(trial, 1 + attempt, ackNack);
  }

  protected hear(trial: number, attempt: number, point: number): number {
    this.path.listen(trial, 1 + attempt, point);
    return this.path.decide(0);
  }
}

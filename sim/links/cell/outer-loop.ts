import type { Adaptation } from "./link-adaptation.js";

/** Steps shrink as one over the failures that are due, which settles fastest (Robbins and Monro). */
const STEP_DB = { perFailure: 4, largest: 1.5, smallest: 0.2 };

/** It would run away where no MCS fails, or all do. */
const MARGIN_RANGE_DB = [-5, 25];

/** A margin for what reports do not show, such as their age. It is at rest at the target BLER. */
export class OuterLoop implements Adaptation {
  marginDb = 0;
  private blocks = 0;

  constructor(readonly targetBler: number) {}

  reset(): void {
    this.marginDb = 0;
    this.blocks = 0;
  }

  learn(passed: boolean): void {
    const { perFailure, largest, smallest } = STEP_DB;
    const stepDb = Math.min(
      Math.max(perFailure / (++this.blocks * this.targetBler), smallest),
      largest,
    );
    const marginDb =
      this.marginDb + (stepDb * (Number(!passed) - this.targetBler)) / (1 - this.targetBler);
    this.marginDb = Math.min(Math.max(marginDb, MARGIN_RANGE_DB[0]), MARGIN_RANGE_DB[1]);
  }
}

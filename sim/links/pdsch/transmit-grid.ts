import { Workspace } from "../../../phy/memory/workspace.js";
import { Grid } from "../../../phy/subframe.js";
import type { PdschPlan } from "./plan.js";
import { createSharedTables } from "./shared-tables.js";
import { PdschTransmitter } from "./transmitter.js";

export type GridEntry = [
  port: number,
  symbol: number,
  subcarrier: number,
  real: number,
  imaginary: number,
];

/** The user's elements in a payload's first transmission. `plan` is that of the subframe. */
export function transmitGrid(
  plan: PdschPlan,
  subframe: number,
  payload: readonly number[],
): GridEntry[] {
  const { carrier } = plan;
  const workspace = new Workspace();
  const transmitter = new PdschTransmitter(workspace, plan, createSharedTables(workspace, plan));
  const grid = new Grid(workspace, carrier);
  transmitter.load(workspace.bitsFrom(payload));
  transmitter.send(0, subframe, grid);
  const rounded = (value: number): number => Number(value.toFixed(6));
  return plan.elements.map((element) => [
    0,
    carrier.symbolOf(element),
    carrier.subcarrierOf(element),
    rounded(grid.elements.real[element]),
    rounded(grid.elements.imaginary[element]),
  ]);
}

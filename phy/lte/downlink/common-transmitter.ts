import { type Complex, complex } from "../../mathematics/complex.js";
import { tabulate } from "../../mathematics/lists.js";
import { ComplexMatrix } from "../../memory/complex-matrix.js";
import type { Integers, Workspace } from "../../memory/workspace.js";
import type { PortGrids } from "../../ofdm/grid.js";
import { CENTRAL_SUBCARRIERS, commonElements, hasCommonSignals } from "./common-signals.js";
import type { DownlinkCarrier } from "./downlink-carrier.js";
import { PbchSignal } from "./pbch-signal.js";
import type { LtePhichConfig } from "./phich-layout.js";
import {
  primarySequence,
  secondarySequence,
  SYNCHRONISATION_SUBCARRIERS,
} from "./synchronisation.js";

/**
 * What a cell sends in one subframe for all terminals: in subframes 0 and 5 the synchronisation
 * signals, and in subframe 0 the broadcast channel. Each element has the power of 0 dB data.
 */
export class CommonTransmitter {
  private readonly elements: Integers;
  /** By port. The standard leaves the synchronisation signals' port open, and here it is port 0. */
  private readonly values: readonly ComplexMatrix[];
  private readonly pbch: PbchSignal | undefined;

  constructor(
    private readonly workspace: Workspace,
    carrier: DownlinkCarrier,
    phich: LtePhichConfig,
    subframe: number,
  ) {
    const { cellId, ports } = carrier;
    const guard = tabulate((CENTRAL_SUBCARRIERS - SYNCHRONISATION_SUBCARRIERS) / 2, () =>
      complex(0),
    );
    const synchronisation: Complex[] = hasCommonSignals(subframe)
      ? [secondarySequence(cellId, subframe), primarySequence(cellId)].flatMap((sequence) => [
          ...guard,
          ...sequence,
          ...guard,
        ])
      : [];
    this.elements = workspace.integersFrom(commonElements(carrier, subframe));
    this.values = tabulate(ports, (port) =>
      ComplexMatrix.from(workspace, 1, this.elements.length, (_, place) =>
        port === 0 ? (synchronisation.at(place) ?? complex(0)) : complex(0),
      ),
    );
    this.pbch = subframe === 0 ? new PbchSignal(workspace, carrier, phich) : undefined;
  }

  /** Overwrites all that is reserved for these signals, so the pilots must be placed after it. */
  send(frame: number, grids: PortGrids): void {
    const { elements, values } = this;
    for (let port = 0; port < values.length; port++) {
      const grid = grids.ports[port].elements;
      this.workspace.kernels.scatter(grid.handle, values[port].handle, elements.byteOffset);
    }
    this.pbch?.send(frame, grids);
  }
}

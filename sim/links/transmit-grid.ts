// The first user's channel alone, as `linksim grid` prints it.
import type { Carrier } from "../../phy/carrier.js";
import { DataShaper } from "../../phy/downlink/data-shaper.js";
import { PdcchTransmitter } from "../../phy/downlink/pdcch-signal.js";
import { PhichTransmitter } from "../../phy/downlink/phich-signal.js";
import { Precoder } from "../../phy/downlink/transmit-diversity.js";
import { dataScrambling } from "../../phy/gold-sequence.js";
import { fromDb } from "../../phy/mathematics/decibels.js";
import type { ComplexMatrix } from "../../phy/memory/complex-matrix.js";
import { Workspace } from "../../phy/memory/workspace.js";
import { Grid, PortGrids } from "../../phy/subframe.js";
import { ACK_BITS, PucchTransmitter } from "../../phy/uplink/pucch-signal.js";
import { PuschSignal } from "../../phy/uplink/pusch-signal.js";
import { BlockModem } from "./data/block-modem.js";
import type { DataPlan } from "./data/plan.js";
import type { LinkSettings } from "./definitions.js";
import { pdschLeg, puschLeg } from "./harq/legs.js";
import { planPdcch } from "./pdcch/plan.js";
import { planPdsch } from "./pdsch/plan.js";
import { planPhich } from "./phich/plan.js";
import { planPucch } from "./pucch/plan.js";
import { planPusch, puschScrambling } from "./pusch/plan.js";

export type GridEntry = [
  port: number,
  symbol: number,
  subcarrier: number,
  real: number,
  imaginary: number,
];

export interface GridSource {
  readonly payloadBits: number;
  send(payload: readonly number[]): GridEntry[];
}

/** Throws a `SettingError` if the settings do not fit this subframe. */
export function gridSource(
  settings: Exclude<LinkSettings, { link: "code" | "cell" }>,
  subframe: number,
): GridSource {
  if (settings.link === "harq")
    return gridSource(
      (settings.harq.direction === "downlink" ? pdschLeg : puschLeg)(settings),
      subframe,
    );
  const workspace = new Workspace();
  const downlink = (
    carrier: Carrier,
    payloadBits: number,
    send: (payload: readonly number[], grids: PortGrids) => void,
  ): GridSource => ({
    payloadBits,
    send(payload) {
      const grids = new PortGrids(workspace, carrier);
      send(payload, grids);
      new DataShaper(workspace, carrier).shape(grids);
      return entriesOf(carrier, grids.ports, 0);
    },
  });
  const symbolsOf = (
    plan: DataPlan,
    payload: readonly number[],
    scrambling: Uint8Array,
  ): ComplexMatrix => {
    const modem = new BlockModem(workspace, plan, 1, 1);
    modem.payload.set(payload);
    modem.encode();
    return modem.modulate(0, plan.redundancyVersions[0], workspace.bitsFrom(scrambling));
  };
  if (settings.link === "pdsch") {
    const plan = planPdsch(settings, subframe);
    const { carrier, coding, elements, rnti } = plan;
    return downlink(carrier, coding.payloadBits, (payload, grids) => {
      const scrambling = dataScrambling(carrier.cellId, rnti, subframe, coding.codedBits);
      const precoder = new Precoder(workspace, carrier, { elements: elements[subframe] });
      precoder.place(symbolsOf(plan, payload, scrambling), grids);
    });
  }
  if (settings.link === "pusch") {
    const plan = planPusch(settings);
    const { carrier, coding, layout } = plan;
    return {
      payloadBits: coding.payloadBits,
      send(payload) {
        const grid = new Grid(workspace, carrier);
        const symbols = symbolsOf(plan, payload, puschScrambling(plan, subframe));
        new PuschSignal(workspace, carrier, layout).send(symbols, subframe, grid);
        return entriesOf(carrier, [grid], 0);
      },
    };
  }
  if (settings.link === "pdcch") {
    const { cell, mappings, placements } = planPdcch(settings, [subframe]);
    const { payloadBits, users } = settings.pdcch;
    const [carrier, mapping] = [cell[subframe], mappings[subframe]];
    return downlink(carrier, payloadBits, (payload, grids) => {
      const transmitter = new PdcchTransmitter(workspace, { carrier, mapping, payloadBits });
      const { grants, inUse } = placements[subframe];
      const [{ rnti, powerDb }] = users;
      const [{ first, elements }] = grants;
      transmitter.add(
        workspace.bitsFrom(payload),
        rnti,
        first,
        elements,
        Math.sqrt(fromDb(powerDb)),
      );
      transmitter.send(subframe, inUse, grids);
    });
  }
  if (settings.link === "phich") {
    const { carrier, mapping, users } = planPhich(settings, subframe);
    return downlink(carrier, 1, ([bit], grids) => {
      const transmitter = new PhichTransmitter(workspace, carrier, mapping);
      const amplitude = Math.sqrt(fromDb(users[0].powerDb));
      for (const channel of users[0].channels) transmitter.add(channel, bit, amplitude);
      transmitter.send(subframe, grids);
    });
  }
  const { carrier, layout, users } = planPucch(settings);
  const { format } = settings.pucch;
  return {
    payloadBits: ACK_BITS[format],
    send(payload) {
      const grid = new Grid(workspace, carrier);
      const transmitter = new PucchTransmitter(workspace, carrier, layout, format, [
        users[0].codes,
      ]);
      transmitter.send(0, parseInt(payload.join(""), 2), subframe, grid);
      return entriesOf(carrier, [grid], users[0].powerDb);
    },
  };
}

/** The elements that are not zero. */
export function entriesOf(carrier: Carrier, ports: readonly Grid[], powerDb: number): GridEntry[] {
  const rounded = (value: number): number =>
    Number((value * Math.sqrt(fromDb(powerDb))).toFixed(6));
  return ports.flatMap(({ elements: { real, imaginary } }, port) =>
    Array.from(real.keys())
      .filter((element) => real[element] !== 0 || imaginary[element] !== 0)
      .map((element): GridEntry => [
        port,
        carrier.symbolOf(element),
        carrier.carrierSubcarrier(carrier.subcarrierOf(element)),
        rounded(real[element]),
        rounded(imaginary[element]),
      ]),
  );
}

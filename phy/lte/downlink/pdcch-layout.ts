// The PDCCH of TS 36.211 6.8.5.
import { subBlockOrder } from "../../coding/convolutional-code.js";
import {
  type ControlMapping,
  fixedPlaces,
  SYMBOLS_PER_CCE,
} from "../../mapping/control-mapping.js";
import { tabulate } from "../../mathematics/lists.js";
import { SUBCARRIERS_PER_BLOCK } from "../frame/numerology.js";
import {
  elementGroups,
  ELEMENTS_PER_GROUP,
  freeControlElements,
  pcfichElements,
} from "./control-region.js";
import type { DownlinkCarrier } from "./downlink-carrier.js";
import { ltePhich, type LtePhichConfig } from "./phich-layout.js";

export function ltePdcch(carrier: DownlinkCarrier, config: LtePhichConfig): ControlMapping {
  const pcfich = pcfichElements(carrier);
  const phich = ltePhich(carrier, config).bands.flatMap(({ elements }) => elements);
  const taken = new Set([...pcfich, ...phich]);
  // Groups are filled by their lowest subcarrier, pilots included, and then by symbol.
  const groups = elementGroups(carrier)
    .flatMap((inSymbol) => {
      const width = (carrier.resourceBlocks * SUBCARRIERS_PER_BLOCK) / inSymbol.length;
      return inSymbol.map((elements, number) => ({ elements, subcarrier: number * width }));
    })
    .filter(({ elements }) => !taken.has(elements[0]))
    .sort((a, b) => a.subcarrier - b.subcarrier);
  const order = subBlockOrder(groups.length);
  const groupOf: number[] = [];
  groups.forEach((_, group) => (groupOf[order[(group + carrier.cellId) % order.length]] = group));
  const cces = Math.floor((groups.length * ELEMENTS_PER_GROUP) / SYMBOLS_PER_CCE);
  return {
    pcfich,
    free: freeControlElements(carrier).map((all) => all.filter((one) => !pcfich.includes(one))),
    layout: { elements: groups.flatMap((group) => group.elements) },
    ...fixedPlaces(
      tabulate(
        cces * SYMBOLS_PER_CCE,
        (symbol) =>
          ELEMENTS_PER_GROUP * groupOf[Math.floor(symbol / ELEMENTS_PER_GROUP)] +
          (symbol % ELEMENTS_PER_GROUP),
      ),
    ),
  };
}

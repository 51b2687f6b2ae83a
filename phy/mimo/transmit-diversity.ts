// SFBC on two ports, and with frequency switching on four (TS 36.211 6.3.3.3, 6.3.4.3).
import { checkSize } from "../mathematics/sizes.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Integers, Workspace } from "../memory/workspace.js";
import { type GridShape, portElement, type PortGrids } from "../ofdm/grid.js";

/** Where a channel's symbols go. With several ports, consecutive elements form pairs. */
export interface SymbolLayout {
  readonly elements: readonly number[];
  /** By element, with four ports: 0 for ports 0 and 2, or 1 for 1 and 3. Default: they alternate by pair. */
  readonly portPairs?: readonly number[];
}

const portPairAt = ({ portPairs }: SymbolLayout, place: number): number =>
  portPairs?.[place] ?? Math.floor(place / 2) % 2;

/** Several layouts, one after the other. */
export function joinLayouts(layouts: readonly SymbolLayout[]): SymbolLayout {
  return {
    elements: layouts.flatMap(({ elements }) => elements),
    portPairs: layouts.flatMap((layout) =>
      layout.elements.map((_, place) => portPairAt(layout, place)),
    ),
  };
}

/** The two ports that send the element at some place of a layout. */
export function portsAt(ports: number, layout: SymbolLayout, place: number): [number, number] {
  if (ports < 4) return [0, ports - 1];
  const portPair = portPairAt(layout, place);
  return [portPair, portPair + 2];
}

export function checkDiversity(ports: number, elements: number): void {
  checkSize([1, 2, 4].includes(ports), `there is no transmit diversity for ${ports} ports`);
  checkSize(ports === 1 || elements % 2 === 0, "transmit diversity needs the elements in pairs");
}

/** Puts a row of symbols on the ports. An element's power, summed over them, is its symbol's. */
export class Precoder {
  /** For the first and second port of each element, then for the two that are silent there. */
  private readonly places: readonly Integers[];
  private readonly values: readonly ComplexMatrix[];

  constructor(
    private readonly workspace: Workspace,
    { numerology, ports }: GridShape,
    layout: SymbolLayout,
  ) {
    const { elements } = layout;
    checkDiversity(ports, elements.length);
    checkSize(
      elements.every((element) => numerology.has(element)),
      "an element lies outside the grid",
    );
    const portsByPlace = elements.map((_, place) => {
      const [first, second] = portsAt(ports, layout, place);
      return [first, second, first ^ 1, second ^ 1];
    });
    this.places = Array.from({ length: ports }, (_, role) =>
      workspace.integersFrom(
        elements.map((element, place) =>
          portElement(numerology, portsByPlace[place][role], element),
        ),
      ),
    );
    this.values = this.places.map(() => ComplexMatrix.zeros(workspace, 1, elements.length));
  }

  /** Leaves all other elements alone. */
  place(symbols: ComplexMatrix, grids: PortGrids): void {
    const { kernels } = this.workspace;
    const { places, values } = this;
    const diverse = places.length > 1;
    if (diverse) kernels.encodePairs(values[0].handle, values[1].handle, symbols.handle);
    for (let role = 0; role < places.length; role++) {
      const row = diverse ? values[role] : symbols;
      kernels.scatter(grids.all.handle, row.handle, places[role].byteOffset);
    }
  }
}

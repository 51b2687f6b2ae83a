// SFBC on two ports, and with frequency switching on four (TS 36.211 6.3.3.3, 6.3.4.3).
import { type Carrier, SUBCARRIERS_PER_BLOCK } from "../carrier.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Integers, Workspace } from "../memory/workspace.js";
import { portElement, type PortGrids } from "../subframe.js";

/** Where a channel's symbols go. With several ports, consecutive elements form pairs. */
export interface SymbolLayout {
  readonly elements: readonly number[];
  /** By element, with four ports: 0 for ports 0 and 2, or 1 for 1 and 3. Default: pairs take turns. */
  readonly turns?: readonly number[];
}

const turnAt = ({ turns }: SymbolLayout, place: number): number =>
  turns?.[place] ?? Math.floor(place / 2) % 2;

/** Several layouts, one after the other. */
export function joinLayouts(layouts: readonly SymbolLayout[]): SymbolLayout {
  return {
    elements: layouts.flatMap(({ elements }) => elements),
    turns: layouts.flatMap((layout) => layout.elements.map((_, place) => turnAt(layout, place))),
  };
}

/** The two ports that send the element at some place of a layout. */
export function portsAt(carrier: Carrier, layout: SymbolLayout, place: number): [number, number] {
  if (carrier.ports < 4) return [0, carrier.ports - 1];
  const turn = turnAt(layout, place);
  return [turn, turn + 2];
}

/** A pair must lie in one symbol of one RB, to see one channel. An element left over stays empty. */
export function usableElements(carrier: Carrier, elements: readonly number[]): number[] {
  if (carrier.ports === 1) return [...elements];
  const rowOf = (place: number): number => Math.floor(elements[place] / SUBCARRIERS_PER_BLOCK);
  const paired: number[] = [];
  for (let place = 0; place + 1 < elements.length; place++) {
    if (rowOf(place) === rowOf(place + 1)) paired.push(elements[place], elements[++place]);
  }
  return paired;
}

/** Puts a row of symbols on the ports. An element's power, summed over them, is its symbol's. */
export class Precoder {
  /** For the first and second port of each element, then for the two that are silent there. */
  private readonly places: readonly Integers[];
  private readonly values: readonly ComplexMatrix[];

  constructor(
    private readonly workspace: Workspace,
    carrier: Carrier,
    layout: SymbolLayout,
  ) {
    const { elements } = layout;
    const portsByPlace = elements.map((_, place) => {
      const [first, second] = portsAt(carrier, layout, place);
      return [first, second, first ^ 1, second ^ 1];
    });
    this.places = Array.from({ length: carrier.ports }, (_, role) =>
      workspace.integersFrom(
        elements.map((element, place) => portElement(carrier, portsByPlace[place][role], element)),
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

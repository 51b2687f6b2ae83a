import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Integers, Workspace } from "../memory/workspace.js";
import { elementsOfPilots } from "../ofdm/pilots.js";
import { hasMoreShapes } from "./channel-basis.js";
import {
  checkFilterConfig,
  type PilotFilter,
  type PilotFilterConfig,
  type TunedFilter,
} from "./pilot-filter.js";
import { WienerFilter } from "./wiener-filter.js";

/** Set-up time grows with the cube of a filter's frequency shapes. With this many it is a fraction of a second. */
const MOST_SHAPES = 80;
/** A half also takes the pilots within this share of the whole on either side, which is eight shapes or more. */
const MARGIN_SHARE = 0.1;

interface Band {
  readonly filter: PilotFilter;
  /** Its pilots and elements, and their places among all. */
  readonly observations: ComplexMatrix;
  readonly pilotPlaces: Integers;
  readonly estimates: ComplexMatrix;
  readonly elementPlaces: Integers;
}

/** The Wiener filter. Where delays spread so widely that far pilots say nothing, it works in bands. */
export function createWienerFilter(workspace: Workspace, config: PilotFilterConfig): PilotFilter {
  checkFilterConfig(config);
  if (!hasMoreShapes(config, MOST_SHAPES)) return new WienerFilter(workspace, config);
  const halves = halvesOf(config);
  return halves ? new BandedFilter(workspace, config, halves) : new WienerFilter(workspace, config);
}

/** Nothing if a half would be without pilots, or if there is one subcarrier. */
function halvesOf(config: PilotFilterConfig): PilotFilterConfig[] | undefined {
  const { numerology, pilots, elements } = config;
  const used = [...new Set(elements.map((element) => numerology.subcarrierOf(element)))];
  const first = Math.min(...used);
  const width = (Math.max(...used) + 1 - first) / 2;
  // The margin goes by the pilots' span, so that few elements on a wide carrier still get many.
  const span = Math.max(...pilots.map(({ subcarriers: own }) => own[own.length - 1] - own[0]));
  const margin = MARGIN_SHARE * span;
  const halves = [first, first + width].map((start) => {
    const within = (subcarrier: number, reach: number): boolean =>
      subcarrier >= start - reach && subcarrier < start + width + reach;
    return {
      ...config,
      elements: elements.filter((element) => within(numerology.subcarrierOf(element), 0)),
      pilots: pilots
        .map(({ symbol, subcarriers }) => ({
          symbol,
          subcarriers: subcarriers.filter((subcarrier) => within(subcarrier, margin)),
        }))
        .filter(({ subcarriers }) => subcarriers.length > 0),
    };
  });
  return halves.every((half) => half.pilots.length > 0 && half.elements.length > 0)
    ? halves
    : undefined;
}

class BandedFilter implements PilotFilter {
  private readonly bands: readonly Band[];

  constructor(
    private readonly workspace: Workspace,
    private readonly config: PilotFilterConfig,
    parts: readonly PilotFilterConfig[],
  ) {
    const { numerology } = config;
    const placesOf = (some: readonly number[], all: readonly number[]): Integers => {
      const own = new Set(some);
      return workspace.integersFrom(all.flatMap((one, place) => (own.has(one) ? place : [])));
    };
    this.bands = parts.map((part) => {
      const pilots = elementsOfPilots(numerology, part.pilots);
      return {
        filter: createWienerFilter(workspace, part),
        observations: ComplexMatrix.zeros(workspace, 1, pilots.length),
        pilotPlaces: placesOf(pilots, elementsOfPilots(numerology, config.pilots)),
        estimates: ComplexMatrix.zeros(workspace, 1, part.elements.length),
        elementPlaces: placesOf(part.elements, config.elements),
      };
    });
  }

  tune(noiseVariance: number): TunedFilter {
    const { kernels } = this.workspace;
    const errorVariances = new Float32Array(this.config.elements.length);
    const bands = this.bands.map((band) => ({ ...band, tuned: band.filter.tune(noiseVariance) }));
    for (const { elementPlaces, tuned } of bands)
      elementPlaces.forEach((place, own) => (errorVariances[place] = tuned.errorVariances[own]));
    return {
      errorVariances,
      estimate(all, allEstimates) {
        for (const { tuned, observations, pilotPlaces, estimates, elementPlaces } of bands) {
          kernels.gather(observations.handle, all.handle, pilotPlaces.byteOffset);
          tuned.estimate(observations, estimates);
          kernels.scatter(allEstimates.handle, estimates.handle, elementPlaces.byteOffset);
        }
      },
    };
  }
}

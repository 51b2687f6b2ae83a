// `sampling: rare` on the downlink. It changes how fading and noise are drawn, and nothing in the receiver.
import type { Arrival } from "../../../channels/air.js";
import { DeepFades, probe } from "../../../channels/importance/deep-fades.js";
import { gatherPairs, indicesOf, scatterPairs } from "../../../channels/importance/pairs.js";
import { Proposal, shiftsAlong } from "../../../channels/importance/proposal.js";
import { ordinarySubframe } from "../../../phy/lte/downlink/common-signals.js";
import { conjugate, scaled, squaredMagnitude } from "../../../phy/mathematics/complex.js";
import { tabulate } from "../../../phy/mathematics/lists.js";
import { mapDistinct } from "../../../phy/mathematics/memoising.js";
import { raised } from "../../../phy/mathematics/powers.js";
import { sum } from "../../../phy/mathematics/sums.js";
import { ComplexMatrix } from "../../../phy/memory/complex-matrix.js";
import type { Workspace } from "../../../phy/memory/workspace.js";
import { AntennaRows } from "../../../phy/mimo/antenna-rows.js";
import { PortGrids } from "../../../phy/ofdm/grid.js";
import { PilotEstimator } from "../../../phy/receiver/pilot-estimator.js";
import type { Receiver } from "../../../phy/receiver/receiver.js";
import { type Places, Reception } from "../../../phy/receiver/reception.js";
import type { RadioPath } from "../shared/radio/radio-path.js";
import { PLAIN_NOISE_SHARE, RareDraws } from "../shared/radio/rare-sampling.js";
import type { AckNackPath } from "./ack-nack-path.js";

/** The estimator is taken as at this noise variance, so that the trials serve every SNR. */
const TYPICAL_NOISE = 0.1;
/** Of noise on data and pilots together, on the data, and on the pilots. */
const DIRECTION_SHARES = [0.6, 0.25, 0.15];

/** By port, elements × pilots: the conjugates of the estimator's weights. */
function adjointsOf(
  workspace: Workspace,
  { knowledge: { estimator } }: Receiver,
  { elements, pilots }: Places,
): ComplexMatrix[] {
  return (estimator instanceof PilotEstimator ? estimator.filters : []).map((untuned, port) => {
    const filter = untuned.tune(TYPICAL_NOISE);
    const impulse = ComplexMatrix.zeros(workspace, 1, pilots.ports[port].elements.length);
    const estimate = ComplexMatrix.zeros(workspace, 1, elements.length);
    const responses = tabulate(impulse.columns, (pilot) => {
      impulse.clear();
      impulse.real[pilot] = 1;
      filter.estimate(impulse, estimate);
      return tabulate(elements.length, (place) => conjugate(estimate.at(0, place)));
    });
    return ComplexMatrix.from(
      workspace,
      elements.length,
      impulse.columns,
      (place, pilot) => responses[pilot][place],
    );
  });
}

/** With more bands than this, a band is hardly faded deeply enough for its chips to differ. */
const MOST_BANDS = 3;
const MOST_PICKS = 4;

/** Without antenna diversity, `zf` loses a band to its weakest chip. These are the combinations of one chip from each band. */
function weakestChips(chips: number, spreading: number): number[][] {
  const bands = chips / spreading;
  if (spreading === 1 || !Number.isInteger(bands) || bands > MOST_BANDS) return [];
  const count = Math.min(spreading, MOST_PICKS);
  const picks = tabulate(count, (pick) => Math.floor(((pick + 0.5) * spreading) / count));
  return tabulate(raised(picks.length, bands), (combination) =>
    tabulate(
      bands,
      (band) =>
        band * spreading +
        picks[Math.floor(combination / raised(picks.length, band)) % picks.length],
    ),
  );
}

/**
 * Draws a trial's fading and noise towards one user's errors. That user decides about as
 * Re Σ (ĥ·x)* y does, with x its own chips. Noise lowers this through y, through ĥ, or through both.
 */
export class RareDownlink {
  readonly draws: RareDraws;
  private readonly radio: RadioPath;
  /** By user. */
  private readonly fades: readonly DeepFades[];
  /** By subframe. */
  private readonly adjoints: readonly (readonly ComplexMatrix[])[];
  private readonly grids: PortGrids;
  /** By port: the user's chips x. */
  private readonly chips: AntennaRows;
  /** One port's chips at one antenna. */
  private readonly arriving: ComplexMatrix;
  /** The sum's gradient in one port's ĥ, and in all that is received. */
  private readonly byEstimate: ComplexMatrix;
  private readonly gradient: Reception;
  /** For the data and each port's pilots: where their values are, and what makes their noise's power 1. */
  private readonly parts: readonly {
    readonly indices: readonly number[];
    readonly factor: number;
  }[];
  private readonly values: Float64Array;
  private readonly proposal: Proposal;

  constructor(
    private readonly workspace: Workspace,
    private readonly path: AckNackPath,
    seed: number,
    measuredUsers: number,
    private readonly levelsChips: boolean,
  ) {
    const radio = (this.radio = path.downlink.radio);
    const { carrier } = path.plan;
    const { antennas } = radio.air;
    const places = radio.places[0].elements.length;
    this.draws = new RareDraws(workspace, seed, measuredUsers);
    this.adjoints = mapDistinct(radio.receivers, (receiver, subframe) =>
      adjointsOf(workspace, receiver, radio.places[subframe]),
    );
    // Only a fixed filter shows how noise on the pilots leads to errors.
    const onDataOnly = this.adjoints[0].length === 0;
    this.grids = new PortGrids(workspace, carrier);
    this.chips = new AntennaRows(workspace, carrier.ports, places);
    this.arriving = ComplexMatrix.zeros(workspace, 1, places);
    this.byEstimate = ComplexMatrix.zeros(workspace, antennas, places);
    this.gradient = new Reception(workspace, radio.places[0], antennas);
    this.parts = this.gradient.parts.slice(0, onDataOnly ? 1 : undefined).map((matrix, part) => ({
      indices: indicesOf(
        matrix,
        tabulate(matrix.columns, (column) => column),
      ),
      factor: part === 0 ? 1 : Math.sqrt(carrier.pilots.power),
    }));
    this.values = new Float64Array(2 * sum(this.parts.map(({ indices }) => indices.length)));
    this.proposal = new Proposal(
      this.values.length,
      PLAIN_NOISE_SHARE,
      [],
      shiftsAlong(onDataOnly ? [1] : DIRECTION_SHARES),
    );
    this.fades = this.fadesOf(measuredUsers);
  }

  /** Goes between the air's `draw` and the path's `send`. Returns the weight. */
  deepenFades(trial: number): number {
    this.draws.start(trial);
    return this.fades[this.draws.user].redraw(this.draws.fadeChoice);
  }

  /** Goes after the path's `send`. */
  aim(trial: number): void {
    const { parts, proposal } = this;
    const subframe = ordinarySubframe(trial);
    this.radio.air.reveal(0);
    this.takeChips(this.draws.user, subframe);
    this.takeGradient(this.radio.air.arrivalOf(0), this.adjoints[subframe]);

    const [both] = proposal.directions;
    for (let part = 0, start = 0; part < parts.length; part++)
      start = gatherPairs(
        both,
        start,
        this.gradient.parts[part],
        parts[part].indices,
        -1 / parts[part].factor,
      );
    if (proposal.directions.length > 1) {
      const [, onData, onPilots] = proposal.directions;
      const firstPilot = 2 * parts[0].indices.length;
      onData.set(both);
      onPilots.set(both);
      onData.fill(0, firstPilot);
      onPilots.fill(0, 0, firstPilot);
    }
    proposal.aim();
  }

  /** Replaces the subframe's noise by another of the trial's. Returns the weight. */
  drawNoise(noise: number): number {
    const { parts, values, draws } = this;
    const matrices = this.radio.air.arrivalOf(0).noise.parts;
    for (let part = 0, start = 0; part < parts.length; part++) {
      draws.fillNoise(matrices[part], noise, part);
      start = gatherPairs(values, start, matrices[part], parts[part].indices);
    }
    const weight = this.proposal.redraw(values, draws.noiseChoice(noise));
    for (let part = 0, start = 0; part < parts.length; part++)
      start = scatterPairs(values, start, matrices[part], parts[part].indices, parts[part].factor);
    return weight;
  }

  /** A user's energy is that of each port's channel, where that port has its chips. */
  private fadesOf(users: number): DeepFades[] {
    const { chips } = this;
    const { air } = this.radio;
    const { channel, antennas } = air;
    const spreading = this.path.plan.mapping.bands[0].elements.length;
    const fading = channel.fadingOf(0);
    const { all } = air.arrivalOf(0).trueChannel;
    const entries = tabulate(all.rows, (link) =>
      tabulate(all.columns, (place) => ({ link, place })),
    ).flat();
    const responses = probe(fading, () => {
      air.reveal(0);
      return entries.map(({ link, place }) => all.at(link, place));
    });
    return tabulate(users, (user) => {
      this.takeChips(user, 0);
      const sizes = entries.map(({ link, place }) =>
        Math.sqrt(squaredMagnitude(chips.all.at(Math.floor(link / antennas), place))),
      );
      const own = [...sizes.keys()].filter((entry) => sizes[entry] > 0);
      return new DeepFades(
        fading,
        responses.map((response) => own.map((entry) => scaled(response[entry], sizes[entry]))),
        all.rows === 1 && this.levelsChips ? weakestChips(own.length, spreading) : [],
      );
    });
  }

  private takeChips(user: number, subframe: number): void {
    const { elements } = this.radio.places[subframe];
    this.path.sendAlone(user, subframe, this.grids);
    for (let port = 0; port < this.chips.rows.length; port++)
      this.workspace.kernels.gather(
        this.chips.rows[port].handle,
        this.grids.ports[port].elements.handle,
        elements.byteOffset,
      );
  }

  private takeGradient({ signal, trueChannel }: Arrival, adjoints: readonly ComplexMatrix[]): void {
    const { kernels } = this.workspace;
    const { gradient, byEstimate } = this;
    const received = signal.data.all;
    gradient.data.all.clear();
    for (let port = 0; port < this.chips.rows.length; port++) {
      const chips = this.chips.rows[port];
      for (let antenna = 0; antenna < received.rows; antenna++) {
        const channel = trueChannel.rows[port * received.rows + antenna];
        const sum = gradient.data.rows[antenna].handle;
        kernels.multiplyElements(this.arriving.handle, channel.handle, chips.handle);
        kernels.addScaled(sum, sum, this.arriving.handle, 1);
        for (let place = 0, at = antenna * received.pitch; place < chips.columns; place++, at++) {
          byEstimate.real[at] =
            received.real[at] * chips.real[place] + received.imaginary[at] * chips.imaginary[place];
          byEstimate.imaginary[at] =
            received.imaginary[at] * chips.real[place] - received.real[at] * chips.imaginary[place];
        }
      }
      if (adjoints.length > 0)
        kernels.multiplyMatrices(
          gradient.pilots[port].all.handle,
          byEstimate.handle,
          adjoints[port].handle,
        );
    }
  }
}

// Error rates of a BPSK or QPSK ACK/NACK on a known channel, for a receiver that takes it for
// silence (DTX) unless its best match, pilots included, passes a threshold.
import { tabulate } from "../../phy/mathematics/lists.js";
import {
  gaussianDensity,
  gaussianTail,
  gaussNodes,
} from "../../phy/mathematics/special-functions.js";

export interface ThresholdDetection {
  /** 1 or 2. */
  readonly bits: number;
  /** The pilots' share of the energy that is matched. */
  readonly pilotShare: number;
  /** In standard deviations of the match in silence. */
  readonly threshold: number;
}

/** By bit, at an SNR that is the received energy of data and pilots over the noise density. */
export interface AckNackErrors {
  readonly ackMissed: (snr: number) => number;
  readonly nackToAck: (snr: number) => number;
  readonly dtxToAck: number;
}

/** Beyond so many standard deviations a Gaussian tail is below 1e-38, and counts as 0. */
const FARTHEST = 13;
const NODES = gaussNodes(8);

function integral(from: number, to: number, widest: number, at: (x: number) => number): number {
  const panels = Math.ceil((to - from) / widest);
  const width = (to - from) / panels;
  let total = 0;
  for (let panel = 0; panel < panels; panel++)
    for (const { position, weight } of NODES)
      total += width * weight * at(from + width * (panel + (1 + position) / 2));
  return total;
}

/**
 * Takes √(2 · SNR). Each bit's axis has a value x, and the pilots a value y, all with noise of
 * variance 1. The match is a · Σ|x| + b · y. A bit is read as ACK if its x lies on that side,
 * beyond what the rest of the match lacks to the threshold.
 */
function errorRateAt(
  { bits, pilotShare, threshold }: ThresholdDetection,
  sent: "ack" | "nack",
  amplitude: number,
): number {
  const [a, b] = [Math.sqrt((1 - pilotShare) / bits), Math.sqrt(pilotShare)];
  const [onAxis, onPilots] = [a * amplitude, b * amplitude];
  const givenRest = (rest: number): number => {
    const lacking = Math.max(threshold - rest, 0) / a;
    return gaussianTail(sent === "ack" ? onAxis - lacking : onAxis + lacking);
  };
  if (bits === 1 && b === 0) return givenRest(0);
  const other = bits === 1 ? 0 : a;
  const deviation = Math.hypot(other, b);
  // With two bits the rest is a · |x| + b · y: a skew-normal value for each sign of the other x.
  const withSign = (rest: number, mean: number): number => {
    const distance = (rest - b * onPilots - other * mean) / deviation;
    const hasSign = b === 0 ? 1 : gaussianTail(-(mean * deviation + other * distance) / b);
    return (gaussianDensity(distance) * hasSign) / deviation;
  };
  const overRest = (rest: number): number =>
    givenRest(rest) * (withSign(rest, onAxis) + withSign(rest, -onAxis));
  const lowest = b * (Math.min(onPilots, 0) - FARTHEST);
  const highest = Math.max(threshold, b * onPilots + other * Math.abs(onAxis));
  return (
    integral(lowest, threshold, Math.min(a, b || a), overRest) +
    integral(threshold, highest + FARTHEST * deviation, 2 * deviation, overRest)
  );
}

const TABLE_STEP = 0.2;
/** Barycentric weights for a polynomial through eight evenly spaced points. */
const WEIGHTS = [1, -7, 21, -35, 35, -21, 7, -1];

/** A mean over fading needs thousands of values, so their logarithms are interpolated in a table. */
function tabulated(detection: ThresholdDetection, sent: "ack" | "nack"): (snr: number) => number {
  const { bits, pilotShare, threshold } = detection;
  const highest = Math.max(FARTHEST * Math.sqrt(bits / (1 - pilotShare)), threshold + FARTHEST);
  const before = WEIGHTS.length / 2 - 1;
  const table = tabulate(Math.ceil(highest / TABLE_STEP) + WEIGHTS.length, (entry) =>
    Math.log(errorRateAt(detection, sent, (entry - before) * TABLE_STEP)),
  );
  return (snr) => {
    const amplitude = Math.sqrt(2 * snr);
    if (amplitude >= highest) return 0;
    const first = Math.floor(amplitude / TABLE_STEP);
    const offset = amplitude / TABLE_STEP - first + before;
    let weighted = 0;
    let weights = 0;
    for (let point = 0; point < WEIGHTS.length; point++) {
      if (offset === point) return Math.exp(table[first + point]);
      const weight = WEIGHTS[point] / (offset - point);
      weighted += weight * table[first + point];
      weights += weight;
    }
    return Math.exp(weighted / weights);
  };
}

export function ackNackErrors(detection: ThresholdDetection): AckNackErrors {
  return {
    ackMissed: tabulated(detection, "ack"),
    nackToAck: tabulated(detection, "nack"),
    dtxToAck: errorRateAt(detection, "nack", 0),
  };
}

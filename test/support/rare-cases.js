// Scenarios for `sampling: rare`, with a closed form or with errors that plain sampling can count.
import { awgnBitErrorRate, rayleighBitErrorRate } from "./closed-forms.js";

const decibels = (ratio) => 10 * Math.log10(ratio);
const ideal = { estimator: "ideal" };
const carrier = { resourceBlocks: 6 };
const flat = { model: "flat", domain: "frequency" };

const phich = (tx, rx, snrDb) => ({
  name: `phich, ${tx}×${rx} Rayleigh`,
  metric: "ber",
  scenario: {
    link: "phich",
    carrier,
    antennas: { tx, rx },
    channel: flat,
    receiver: ideal,
    phich: { users: 1 },
    snrDb,
  },
  truth: (db) => rayleighBitErrorRate("BPSK", db + decibels(12 / tx), tx * rx),
});

const pucch = (format, rx, snrDb) => ({
  name: `pucch ${format}, 1×${rx} Rayleigh`,
  metric: "ackMissed",
  scenario: {
    link: "pucch",
    antennas: { rx },
    channel: flat,
    receiver: ideal,
    pucch: { format, users: 1, falseAlarm: "off" },
    snrDb,
  },
  truth: (db) => rayleighBitErrorRate(format === "1a" ? "BPSK" : "QPSK", db + decibels(96), rx),
});

/** Each ends near 1e-7. */
export const CLOSED_FORMS = [
  phich(1, 1, [13, 33, 53.5]),
  phich(1, 2, [0, 10, 21]),
  phich(2, 2, [-3, 2, 7.5]),
  pucch("1a", 1, [4, 24, 44.5]),
  pucch("1b", 2, [-5, 5, 15]),
  {
    name: "phich, AWGN",
    metric: "ber",
    scenario: {
      link: "phich",
      carrier,
      receiver: ideal,
      phich: { users: 1 },
      snrDb: [-4, -1, 0.6],
    },
    truth: (db) => awgnBitErrorRate("BPSK", db + decibels(12)),
  },
  {
    name: "pucch, a false alarm rate of 1e-7",
    metric: "dtxToAck",
    scenario: { link: "pucch", pucch: { users: 1, falseAlarm: 1e-7 }, snrDb: [-10] },
    truth: () => 1e-7,
  },
];

const fading = { carrier, antennas: { rx: 2 }, channel: { model: "ETU", dopplerHz: 70 } };

/** Each is near 1e-3, with a real receiver. */
export const MANY_USERS = [
  {
    name: "phich, eight users",
    metric: "ber",
    scenario: {
      link: "phich",
      ...fading,
      phich: {
        users: [0, 1, 2, 3, 4, 5, 6, 7].map((sequence) => ({ sequence, powerDb: sequence % 3 })),
      },
      snrDb: [-1],
    },
  },
  {
    name: "pucch, six users",
    metric: "ackMissed",
    scenario: { link: "pucch", ...fading, pucch: { users: 6 }, snrDb: [-4.5] },
  },
];

/** How many standard errors apart two independent points are, going by their intervals. */
export function distanceBetween(one, other) {
  const deviation = ({ low, high }) => (high - low) / (2 * 1.96);
  return Math.abs(one.value - other.value) / Math.hypot(deviation(one), deviation(other));
}

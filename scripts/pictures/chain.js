// The block diagram of link `pdsch`.
import { box, centred, heading, INK, legend, line, ORANGE, picture } from "./svg.js";

const [ONCE, EACH_SNR] = ["#f0f0f0", "#cfe8f8"];
const BLOCK = { width: 120, height: 44, pitch: 139, left: 22 };
const ROW = { top: 34, pitch: 96 };

const ROWS = {
  Transmitter: [
    "Random|payload",
    "CRC,|turbo code",
    "Rate matching,|scrambling, QAM",
    "Transmit diversity,|mapping",
    "Pilots,|other users",
  ],
  "Radio channel": [
    "OFDM|modulator",
    "Multipath fading,|offsets",
    "Add neighbour|cells",
    "OFDM|demodulator",
    "Add noise",
  ],
  Receiver: [
    "Channel|estimation",
    "Antenna|combining",
    "Soft bits",
    "HARQ|combining",
    "Turbo decoder,|CRC check",
  ],
};
/** By block of the receiver. */
const COUNTED = { 0: "Estimation error", 2: "rawBer", 4: "bler, residualBler,|ber, throughput" };

const leftOf = (column) => BLOCK.left + column * BLOCK.pitch;
const middleOf = (column) => leftOf(column) + BLOCK.width / 2;
const topOf = (row) => ROW.top + row * ROW.pitch;

const tip = (x, y, sides) => line(`M${x} ${y}l${sides}z`, { fill: INK, stroke: "none" });
const arrowRight = (path, x, y) => [line(`${path}H${x - 4}`), tip(x, y, "-8 -4v8")];
const arrowDown = (path, x, y) => [line(`${path}V${y - 4}`), tip(x, y, "-4 -8h8")];

function block(column, top, words, fill) {
  const lines = words.split("|");
  const firstBaseline = top + BLOCK.height / 2 + 4 - 8 * (lines.length - 1);
  return [
    box(leftOf(column), top, BLOCK.width, BLOCK.height, fill, { rx: 4 }),
    lines.map((one, index) =>
      centred(middleOf(column), firstBaseline + 16 * index, one, { "font-size": 12 }),
    ),
  ];
}

function rowOf([name, blocks], row) {
  const top = topOf(row);
  const middle = top + BLOCK.height / 2;
  const last = blocks.length - 1;
  const fromAbove = `M${middleOf(last)} ${topOf(row - 1) + BLOCK.height}v16H${leftOf(0) + 108}`;
  return [
    heading(BLOCK.left, top - 9, name),
    row > 0 ? arrowDown(fromAbove, leftOf(0) + 108, top) : [],
    blocks.map((words, column) => [
      block(column, top, words, name === "Receiver" || words === "Add noise" ? EACH_SNR : ONCE),
      column < last
        ? arrowRight(`M${leftOf(column) + BLOCK.width} ${middle}`, leftOf(column + 1), middle)
        : [],
    ]),
  ];
}

export function chain() {
  const bottom = topOf(2) + BLOCK.height;
  return picture("The simulated chain, and what is counted where", 378, [
    Object.entries(ROWS).map(rowOf),
    Object.entries(COUNTED).map(([column, words]) => [
      arrowDown(`M${middleOf(column)} ${bottom}`, middleOf(column), bottom + 22),
      block(column, bottom + 22, words, ORANGE),
    ]),
    legend(362, [
      [leftOf(0), ONCE, "Done once, for all SNRs"],
      [leftOf(1.5), EACH_SNR, "Repeated for each SNR"],
      [leftOf(3), ORANGE, "What is counted"],
    ]),
  ]);
}

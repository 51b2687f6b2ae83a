// An antenna's budget is its power in a symbol without pilots, with all elements in use at 0 dB.
import { tabulate } from "../../mathematics/lists.js";
import { pilotSymbols } from "./cell-pilots.js";
import type { DownlinkCarrier } from "./downlink-carrier.js";
import { openElements } from "./holes.js";

/** By port and symbol, the share of the budget that the port's pilots take. */
function pilotShares(carrier: DownlinkCarrier): number[][] {
  const { ports, pilots } = carrier;
  const { symbols, subcarriers } = carrier.numerology;
  return tabulate(ports, (port) => {
    const shares = tabulate(symbols, () => 0);
    for (const { symbol, subcarriers: own } of pilotSymbols(carrier, port))
      shares[symbol] = (own.length * pilots.power * ports) / subcarriers;
    return shares;
  });
}

/** By symbol, the power of a 0 dB data element. It is not above 0 if pilots take the whole budget. */
export function dataPowers(carrier: DownlinkCarrier): number[] {
  if (!carrier.pilots.scalesData) return tabulate(carrier.numerology.symbols, () => 1);
  const byPort = pilotShares(carrier);
  return openElements(carrier).map(({ length }, symbol) => {
    const left = 1 - Math.max(...byPort.map((shares) => shares[symbol]));
    // The rounding makes a boost that is just paid for leave exactly 1.
    return Math.min(Number(((left * carrier.numerology.subcarriers) / length).toFixed(12)), 1);
  });
}

/** By port and symbol, the mean power of a fully loaded cell over its budget. */
export function symbolPowers(carrier: DownlinkCarrier): number[][] {
  const [open, powers] = [openElements(carrier), dataPowers(carrier)];
  return pilotShares(carrier).map((shares) =>
    shares.map(
      (share, symbol) =>
        share + (powers[symbol] * open[symbol].length) / carrier.numerology.subcarriers,
    ),
  );
}

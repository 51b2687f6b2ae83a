import { ricianBranch } from "../../../channels/theory/branches.js";
import { bitErrorRate, blockErrorRate } from "../../../channels/theory/data-errors.js";
import { BITS_PER_SYMBOL } from "../../../phy/modulation/qam.js";
import type { Theory } from "../shared/contract/theory.js";
import { those } from "../shared/radio/theory.js";
import { crcOf } from "./plan.js";
import type { CodeSettings } from "./schema.js";

const AWGN = [ricianBranch(1, Infinity)];

export function codeTheory({ code }: CodeSettings): Theory {
  const { type, modulation, infoBits } = code;
  if (type !== "none") {
    const reason = `a ${type} code's error rate has no closed form; code.type: none has one`;
    return { forms: [], lacking: { ber: reason, bler: reason } };
  }
  const parityBits = crcOf(code)?.parityBits ?? 0;
  const blockBits = infoBits + parityBits;
  const common = {
    label: "AWGN",
    leavesOut: those({
      "that the CRC of so few bits favours some points of the constellation":
        infoBits < parityBits && BITS_PER_SYMBOL[modulation] > 2,
    }),
    isBound: false,
  };
  return {
    forms: [
      {
        ...common,
        metric: "bler",
        subject: `Any error in ${blockBits} bits of Gray-coded ${modulation} on AWGN`,
        rateAt: (snr) => blockErrorRate(modulation, blockBits, snr),
      },
      {
        ...common,
        metric: "ber",
        subject: `Gray-coded ${modulation} on AWGN`,
        rateAt: bitErrorRate(modulation, AWGN, infoBits),
      },
    ],
  };
}

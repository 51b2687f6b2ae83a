// `method: switched`: one of two mappings, by comparing a quantity with a threshold.
import type { DataMappingConfig } from "../../../phy/mapping/data-mapping.js";
import { SettingError } from "../../../phy/setting-error.js";
import type { MappingSettings } from "./mapping-schema.js";

type Switched = Extract<MappingSettings, { method: "switched" }>;

const DEFAULT_ROWS = 2;
const DEFAULT_SPACING = 2;

/** The first method of each list is the default. */
const RULES = {
  divisions: {
    unit: "divisions",
    threshold: 3,
    below: ["spread", "staggered", "edges"],
    above: ["adjacent"],
  },
  delaySpread: {
    unit: "ns",
    threshold: undefined,
    below: ["adjacent"],
    above: ["spread", "staggered"],
  },
  bandwidth: {
    unit: "RB",
    threshold: undefined,
    below: ["adjacent"],
    above: ["spread", "staggered"],
  },
} as const;

/** Fills in the defaults that depend on `by` and on the two methods. */
export function withSwitchingDefaults(mapping: Switched) {
  const rule = RULES[mapping.by];
  const { below = rule.below[0], above = rule.above[0] } = mapping;
  const staggers = below === "staggered" || above === "staggered";
  const spreads = staggers || below === "spread" || above === "spread";
  return {
    ...(spreads ? { rows: DEFAULT_ROWS } : {}),
    ...(staggers ? { spacing: DEFAULT_SPACING } : {}),
    ...mapping,
    threshold: mapping.threshold ?? rule.threshold,
    below,
    above,
  };
}

export interface SwitchingInputs {
  readonly resourceBlocks: number;
  /** The RMS delay spread of the user's channel. */
  readonly delaySpreadNs: number;
}

export interface Choice {
  readonly config: DataMappingConfig;
  /** For the results, such as "991 ns ≥ 500". */
  readonly reason: string;
}

export function chooseMapping(mapping: Switched, inputs: SwitchingInputs): Choice {
  const filled = withSwitchingDefaults(mapping);
  const {
    by,
    threshold,
    divisions,
    split,
    rows = DEFAULT_ROWS,
    spacing = DEFAULT_SPACING,
  } = filled;
  const { unit } = RULES[by];
  checkKeys(filled);
  if (threshold === undefined)
    throw new SettingError(["threshold"], `is missing; allowed: a number in ${unit}`);
  const quantity = {
    divisions,
    delaySpread: mapping.cellDelaySpreadNs ?? inputs.delaySpreadNs,
    bandwidth: inputs.resourceBlocks,
  }[by];
  const isBelow = quantity < threshold;
  return {
    config: { method: isBelow ? filled.below : filled.above, divisions, split, rows, spacing },
    reason: `${quantity} ${unit} ${isBelow ? "<" : "≥"} ${threshold}`,
  };
}

function checkKeys(mapping: ReturnType<typeof withSwitchingDefaults>): void {
  const { by, below, above } = mapping;
  for (const side of ["below", "above"] as const) {
    const allowed: readonly string[] = RULES[by][side];
    if (allowed.includes(mapping[side])) continue;
    throw new SettingError(
      [side],
      `${mapping[side]} is not allowed with by: ${by}; allowed: ${allowed.join(", ")}`,
    );
  }
  const uses = (method: string): boolean => below === method || above === method;
  const needs = [
    { key: "rows", met: uses("spread") || uses("staggered"), what: "spread or staggered" },
    { key: "spacing", met: uses("staggered"), what: "staggered" },
    { key: "cellDelaySpreadNs", met: by === "delaySpread", what: "by: delaySpread" },
  ] as const;
  for (const { key, met, what } of needs) {
    if (!met && mapping[key] !== undefined)
      throw new SettingError([key], `has no effect here; allowed: only with ${what}`);
  }
}

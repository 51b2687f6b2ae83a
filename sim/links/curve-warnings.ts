// What a variant's curves show to be doubtful, after a run.
import type { Curve } from "../../reports/results.js";
import { nearestPoint } from "../../reports/verdict.js";
import { formatTarget } from "../../reports/wording.js";
import type { CellSettings } from "./cell/schema.js";
import type { LinkSettings } from "./definitions.js";
import type { PucchSettings } from "./pucch/schema.js";

/** How far above its target a BLER may be without a word. */
const BLER_SLACK = 1.3;

function adaptationWarnings({ cell }: CellSettings, curves: readonly Curve[]): string[] {
  const adaptive = [
    "localizedBler",
    ...(cell.distributed.every(({ mcs }) => mcs === undefined) ? ["distributedBler"] : []),
  ];
  const missed = curves
    .filter(({ metric }) => cell.outerLoop && adaptive.includes(metric))
    .flatMap(({ points }) => points.filter(({ low }) => low > BLER_SLACK * cell.targetBler));
  if (missed.length === 0) return [];
  const snrs = [...new Set(missed.map(({ snrDb }) => snrDb))].sort((a, b) => a - b);
  return [
    `At ${snrs.join(", ")} dB the BLER is well above cell.targetBler. Either MCS 0 is too much there, or the outer loop has not settled: each group needs about ${Math.round(5 / cell.targetBler)} blocks within cell.warmUpSubframes.`,
  ];
}

/** A comparison of mappings must not be one of PCFICH errors. */
function pcfichWarnings(curves: readonly Curve[]): string[] {
  const [missed, misread] = ["grantMissed", "pcfichError"].map((name) =>
    curves.find(({ metric }) => metric === name),
  );
  if (!missed || !misread) return [];
  const rateNear = (curve: Curve, snrDb: number): number => nearestPoint(curve, snrDb)?.value ?? 0;
  const dominates = missed.crossings.some(
    ({ snrDb }) => rateNear(misread, snrDb) > rateNear(missed, snrDb) / 3,
  );
  return dominates
    ? [
        "PCFICH errors cause over a third of the missed grants at the SNR needed. Raise pdcch.pcfichPowerDb to see the grants' own errors.",
      ]
    : [];
}

/** A DTX→ACK rate is worth a warning once it is surely this many times above or below its setting. */
const FALSE_ALARM_SLACK = 1.3;

/** Missed ACKs compare fairly only while each variant keeps its DTX→ACK rate. */
function falseAlarmWarnings(
  { pucch: { falseAlarm } }: PucchSettings,
  curves: readonly Curve[],
  metric: string,
): string[] {
  const reached = curves.find((curve) => curve.metric === "dtxToAck");
  if (falseAlarm === "off" || !reached) return [];
  const crossings = curves.find((curve) => curve.metric === metric)?.crossings ?? [];
  const setting = `its setting of ${formatTarget(falseAlarm)}`;
  const isHigh = reached.points.some(({ low }) => low > falseAlarm * FALSE_ALARM_SLACK);
  const isLow = crossings.some(
    ({ snrDb }) => (nearestPoint(reached, snrDb)?.high ?? 1) < falseAlarm / FALSE_ALARM_SLACK,
  );
  return [
    ...(isHigh
      ? [
          `DTX→ACK is above ${setting} at some SNRs, as the threshold misses some leakage. Missed ACKs look better for it.`,
        ]
      : []),
    ...(isLow
      ? [
          `DTX→ACK is below ${setting} at the SNR needed, as the threshold allows for too much leakage. Missed ACKs look worse for it.`,
        ]
      : []),
  ];
}

/** `metric` is the one that is compared. */
export function curveWarnings(
  settings: LinkSettings,
  curves: readonly Curve[],
  metric: string,
): string[] {
  if (settings.link === "pucch") return falseAlarmWarnings(settings, curves, metric);
  if (settings.link === "cell") return adaptationWarnings(settings, curves);
  return settings.link === "pdcch" ? pcfichWarnings(curves) : [];
}

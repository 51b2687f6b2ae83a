import type { Curve } from "../../../reports/results.js";
import { nearestPoint } from "../../../reports/verdict.js";
import { formatTarget } from "../../../reports/wording.js";
import type { PucchSettings } from "./schema.js";

/** A DTX→ACK rate is worth a warning once it is surely this many times above or below its setting. */
const FALSE_ALARM_SLACK = 1.3;

/** Missed ACKs compare fairly only while each variant keeps its DTX→ACK rate. */
export function falseAlarmWarnings(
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

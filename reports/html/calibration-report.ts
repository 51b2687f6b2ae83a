import {
  type Calibration,
  CALIBRATION_LEGEND,
  type CalibrationCase,
  calibrationTable,
  caseNames,
  FITTED,
  MAPPING_NAMES,
  MAPPINGS,
} from "../calibration.js";
import type { TextTable } from "../text-table.js";
import { formatDb, formatGainDb, formatInterval } from "../wording.js";
import {
  betaFigure,
  caseFigure,
  mappingFigure,
  predictionFigure,
} from "../figures/calibration-figures.js";
import { html, type Markup } from "./markup.js";
import { composePage, type Plot, plotFor, table } from "./page.js";

function errorTable({ mappings }: CalibrationCase): TextTable {
  const digits = (value: number): string => value.toPrecision(3);
  return {
    head: ["mapping", "β [95%]", "error, dB [95%]", "bias, dB", "scatter, dB"],
    rows: MAPPINGS.flatMap((name) => {
      const { beta, heldOut } = mappings[name] ?? {};
      if (!heldOut) return [];
      const fitted = beta ? `${digits(beta.value)} ${formatInterval(beta, digits)}` : "";
      const { errorDb, errorLowDb: low, errorHighDb: high, biasDb, scatterDb } = heldOut;
      const error = `${formatDb(errorDb)} ${formatInterval({ low, high }, formatDb)}`;
      return [[MAPPING_NAMES[name], fitted, error, formatGainDb(biasDb), formatDb(scatterDb)]];
    }),
  };
}

function caseSections(calibration: Calibration, plot: Plot): Markup[] {
  const { head, names } = caseNames(calibration);
  return calibration.cases.flatMap((one, index) => {
    if (one.fading.length === 0) return [];
    const own = plotFor(names[index], plot);
    const title = `${head} ${names[index]}: ${one.modulation}, ${one.payloadBits} bits at rate ${one.codeRate.toFixed(2)}`;
    const body = html`${table(errorTable(one))}
      <div class="pairs"><div>${own(caseFigure(one))}</div><div>${own(predictionFigure(one))}</div></div>`;
    return calibration.cases.length > 1
      ? html`<details><summary>${title}</summary>${body}</details>`
      : html`<h3>${title}</h3>${body}`;
  });
}

function overviewSections(calibration: Calibration, plot: Plot): (Markup | undefined)[] {
  if (calibration.cases.length < 2) return [];
  const beta = plot(betaFigure(calibration));
  const curves = FITTED.flatMap((name) => {
    const figure = plot(mappingFigure(calibration, name));
    return figure ? html`<h3>${MAPPING_NAMES[name]}</h3> ${figure}` : [];
  });
  return [
    beta && html`<h2>β</h2> ${beta}`,
    curves.length === 0
      ? undefined
      : html`<h2>Fading trials beside the AWGN curves</h2>
          <p class="note">Lines are the AWGN curves. Markers are the fading trials that were not fitted, in bins of their effective SINR.</p>
          ${curves}`,
  ];
}

export function renderCalibrationReport(calibration: Calibration): string {
  const { scenario, version, wallSeconds, complete, warnings, trials } = calibration;
  const page = {
    title: `${scenario.name}: calibration`,
    question: "Which β makes a block's effective SINR predict its errors from the AWGN curve?",
    footer: `linksim ${version}, seed ${scenario.seed}, ${trials} trials at each SNR, ${wallSeconds.toFixed(0)} s`,
  };
  const notices = [
    ...(complete ? [] : ["The run was interrupted, and the table is incomplete."]),
    ...warnings,
  ];
  const { head, rows } = calibrationTable(calibration);
  const unbroken = rows.map((row) => row.map((cell) => cell.replace(" ±", "\u00a0±")));
  return composePage(page, (plot) => [
    html`${table({ head, rows: unbroken })} <p class="note">${CALIBRATION_LEGEND}</p>`,
    ...notices.map((warning) => html`<p class="warning">${warning}</p>`),
    ...overviewSections(calibration, plot),
    html`<h2>Every mapping in detail</h2>
      <p class="note">A positive bias means that the mapping overrates the channel. Scatter is what it leaves unexplained from one channel to the next.</p>
      ${caseSections(calibration, plot)}`,
    html`<h2>Using the table</h2>
      <p>
        Take the linear SINR γ of each of the block's resource elements, from the true channel and the noise, after the antennas are combined.
        The effective SINR is β·f⁻¹(mean f(γ/β)). For EESM f(x) is exp(−x), and for MIESM it is the modulation's BICM capacity at the SNR x.
        Read the BLER at that SINR from awgn.csv, linearly between its points. Those curves include the loss of the scenario's channel estimator.
      </p>`,
  ]).html;
}

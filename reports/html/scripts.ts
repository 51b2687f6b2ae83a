// The code that runs in the browser.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

/** Plotly, and `drawFigure`, which gives the height. Unless that is given, a figure grows by a legend above it, so that a long one takes nothing from the data. */
export function drawingScript(): string {
  const plotly = readFileSync(createRequire(import.meta.url).resolve("plotly.js-dist-min"), "utf8");
  return `${plotly}
async function drawFigure(element, figure, width, wholeHeight) {
  const { name, data, layout, shrinks } = structuredClone(figure);
  const least = Math.max(Math.round(0.7 * width), 310) + layout.margin.t;
  const height = wholeHeight ?? (shrinks ? Math.min(layout.height, least) : layout.height);
  const config = {
    displaylogo: false,
    showSendToCloud: false,
    modeBarButtonsToRemove: ["select2d", "lasso2d", "autoScale2d"],
    toImageButtonOptions: { format: "svg", filename: name },
  };
  const isLegendAbove = layout.showlegend && layout.legend.orientation === "h";
  const entries = isLegendAbove ? data.filter((trace) => trace.showlegend !== false).length : 0;
  await Plotly.newPlot(element, data, { ...layout, width, height: height + 40 * entries }, config);
  if (!isLegendAbove) return height;
  const legend = Math.ceil(element.querySelector(".legend .bg")?.getAttribute("height") ?? 0);
  const total = wholeHeight ?? height + legend;
  await Plotly.relayout(element, { height: total, "margin.t": layout.margin.t + legend });
  return total;
}`;
}

/** A plot in a closed section has no size yet, and is drawn when that opens. Paper has a width of its own. */
export const PAGE_SCRIPT = `
const PRINT_PIXELS = 680;
const figures = JSON.parse(document.getElementById("figures").textContent);
function drawVisible() {
  for (const element of document.querySelectorAll(".plot:not(details:not([open]) *)")) {
    const width = element.clientWidth;
    if (width === 0 || width === element.layout?.width) continue;
    drawFigure(element, figures[element.dataset.figure], width);
  }
}
function drawAt(width) {
  document.body.style.width = width;
  drawVisible();
}
document.addEventListener("toggle", drawVisible, true);
addEventListener("resize", drawVisible);
addEventListener("beforeprint", () => drawAt(PRINT_PIXELS + "px"));
addEventListener("afterprint", () => drawAt(""));
drawVisible();`;

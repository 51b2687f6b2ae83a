// Figures as files, one column of a paper wide.
import { crc32 } from "node:zlib";
import type { Page } from "playwright-core";
import type { Figure } from "../html/plotly.js";
import { drawingScript } from "../html/scripts.js";
import { safeFileName } from "../safe-text.js";
import { type BrowserOptions, withBrowser } from "./browser-session.js";

export const FIGURE_FORMATS = ["svg", "png", "pdf"] as const;
export type FigureFormat = (typeof FIGURE_FORMATS)[number];

const COLUMN_MM = 88;
/** Drawn this wide and shrunk to the column, a figure has text of 8 points. */
const DRAWN_PIXELS = 406;
const PNG_DOTS_PER_INCH = 600;
const MM_PER_INCH = 25.4;
const PNG_PIXELS = Math.round((COLUMN_MM / MM_PER_INCH) * PNG_DOTS_PER_INCH);
/** A PNG's signature and its first chunk. */
const PNG_HEAD_BYTES = 33;

/** What `drawingScript` gives a page. */
declare function drawFigure(element: Element, figure: Figure, width: number): Promise<number>;
declare const Plotly: { toImage(element: Element, options: object): Promise<string> };

interface Drawing {
  readonly name: string;
  readonly svg: string;
  readonly heightMm: number;
}

/** By file name. */
export function figureFiles(
  figures: readonly Figure[],
  formats: readonly FigureFormat[],
  browser: BrowserOptions,
): Promise<Map<string, Buffer>> {
  return withBrowser(browser, async (easel) => {
    const paper = await easel.context().newPage();
    await easel.addScriptTag({ content: drawingScript() });
    const files = new Map<string, Buffer>();
    const names = fileNames(figures);
    for (const [index, figure] of figures.entries()) {
      const drawing = { name: figure.name, ...(await draw(easel, figure)) };
      for (const format of formats)
        files.set(`${names[index]}.${format}`, await WRITERS[format](drawing, paper));
    }
    return files;
  });
}

/** Some file systems take two names that differ in letter case for one. */
function fileNames(figures: readonly Figure[]): string[] {
  const taken = new Set<string>();
  return figures.map((figure) => {
    const stem = safeFileName(figure.name);
    let name = stem;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${stem}-${copy}`;
    taken.add(name.toLowerCase());
    return name;
  });
}

function draw(page: Page, figure: Figure): Promise<Omit<Drawing, "name">> {
  return page.evaluate(
    async ([json, width, widthMm]) => {
      const element = document.createElement("div");
      document.body.replaceChildren(element);
      const height = await drawFigure(element, JSON.parse(json) as Figure, width);
      const text = await Plotly.toImage(element, {
        format: "svg",
        width,
        height,
        imageDataOnly: true,
      });
      const root = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
      const heightMm = Number(((height * widthMm) / width).toFixed(2));
      root.setAttribute("width", `${widthMm}mm`);
      root.setAttribute("height", `${heightMm}mm`);
      return { svg: new XMLSerializer().serializeToString(root), heightMm };
    },
    [JSON.stringify(figure), DRAWN_PIXELS, COLUMN_MM] as const,
  );
}

const WRITERS: Record<FigureFormat, (drawing: Drawing, page: Page) => Buffer | Promise<Buffer>> = {
  svg: ({ svg }) => Buffer.from(svg),

  async pdf({ name, svg, heightMm }, page) {
    await show(svg, page, `${COLUMN_MM}mm`);
    await page.evaluate((title) => (document.title = title), name);
    return page.pdf({ width: `${COLUMN_MM}mm`, height: `${heightMm}mm`, pageRanges: "1" });
  },

  async png({ svg, heightMm }, page) {
    await page.setViewportSize({
      width: PNG_PIXELS,
      height: Math.floor((PNG_PIXELS * heightMm) / COLUMN_MM),
    });
    await show(svg, page, `${PNG_PIXELS}px`);
    return withResolution(await page.screenshot());
  },
};

function show(svg: string, page: Page, width: string): Promise<void> {
  return page.setContent(
    `<style>body { margin: 0 } body > svg { position: absolute; width: ${width}; height: auto }</style>${svg}`,
  );
}

/** Adds the pHYs chunk, from which a word processor takes the picture's size. */
function withResolution(png: Buffer): Buffer {
  const dotsPerMetre = Math.round((1000 * PNG_DOTS_PER_INCH) / MM_PER_INCH);
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9);
  chunk.write("pHYs", 4);
  chunk.writeUInt32BE(dotsPerMetre, 8);
  chunk.writeUInt32BE(dotsPerMetre, 12);
  chunk.writeUInt8(1, 16); // The unit is the metre.
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17);
  return Buffer.concat([png.subarray(0, PNG_HEAD_BYTES), chunk, png.subarray(PNG_HEAD_BYTES)]);
}

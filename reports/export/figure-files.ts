// Figures as files, as wide as a column of a paper or as `plot` says.
import { crc32 } from "node:zlib";
import type { Page } from "playwright-core";
import type { Figure, Picture } from "../figures/figure.js";
import { keyedDrawingOf, pictureSvg } from "../figures/mapping-picture.js";
import type { Drawable } from "../figures/naming.js";
import { drawingScript } from "../html/scripts.js";
import { type BrowserOptions, withBrowser } from "./browser-session.js";
import { type FileSize, heightMmFor, PIXELS_PER_MM } from "./file-size.js";

export const DRAWN_FORMATS = ["svg", "png", "pdf"] as const;
export type DrawnFormat = (typeof DRAWN_FORMATS)[number];

const PNG_DOTS_PER_INCH = 600;
const MM_PER_INCH = 25.4;
/** A PNG's signature and its first chunk. */
const PNG_HEAD_BYTES = 33;

/** What `drawingScript` gives a page. */
declare function drawFigure(
  element: Element,
  figure: Figure,
  width: number,
  height?: number,
): Promise<number>;
declare const Plotly: { toImage(element: Element, options: object): Promise<string> };

interface Drawn {
  readonly svg: string;
  readonly widthMm: number;
  readonly heightMm: number;
}

/** `figures` are by the stem of their files, and the result by file name. */
export function figureFiles(
  figures: ReadonlyMap<string, Drawable>,
  formats: readonly DrawnFormat[],
  size: FileSize,
  browser: BrowserOptions,
): Promise<Map<string, Buffer>> {
  return withBrowser(browser, async (easel) => {
    const paper = await easel.context().newPage();
    await easel.addScriptTag({ content: drawingScript() });
    const files = new Map<string, Buffer>();
    for (const [stem, figure] of figures) {
      const drawn = "chart" in figure ? drawPicture(figure, size) : await draw(easel, figure, size);
      for (const format of formats)
        files.set(`${stem}.${format}`, await WRITERS[format](drawn, paper, figure.name));
    }
    return files;
  });
}

function drawPicture(picture: Picture, { widthMm }: FileSize): Drawn {
  const width = Math.round(widthMm * PIXELS_PER_MM);
  const drawing = { ...keyedDrawingOf(picture, width), width };
  const heightMm = Number((drawing.height / PIXELS_PER_MM).toFixed(2));
  return {
    svg: pictureSvg(picture, drawing, `width="${widthMm}mm" height="${heightMm}mm"`),
    widthMm,
    heightMm,
  };
}

function draw(page: Page, figure: Figure, size: FileSize): Promise<Drawn> {
  const givenMm = heightMmFor(figure, size);
  return page.evaluate(
    async ([json, widthMm, width, wholeHeight]) => {
      const element = document.createElement("div");
      document.body.replaceChildren(element);
      const height = await drawFigure(element, JSON.parse(json) as Figure, width, wholeHeight);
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
      return { svg: new XMLSerializer().serializeToString(root), widthMm, heightMm };
    },
    [
      JSON.stringify(figure),
      size.widthMm,
      Math.round(size.widthMm * PIXELS_PER_MM),
      givenMm && Math.round(givenMm * PIXELS_PER_MM),
    ] as const,
  );
}

const WRITERS: Record<
  DrawnFormat,
  (drawn: Drawn, page: Page, name: string) => Buffer | Promise<Buffer>
> = {
  svg: ({ svg }) => Buffer.from(svg),

  async pdf({ svg, widthMm, heightMm }, page, name) {
    await show(svg, page, `${widthMm}mm`);
    await page.evaluate((title) => (document.title = title), name);
    return page.pdf({ width: `${widthMm}mm`, height: `${heightMm}mm`, pageRanges: "1" });
  },

  async png({ svg, widthMm, heightMm }, page) {
    const width = Math.round((widthMm / MM_PER_INCH) * PNG_DOTS_PER_INCH);
    await page.setViewportSize({ width, height: Math.floor((width * heightMm) / widthMm) });
    await show(svg, page, `${width}px`);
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

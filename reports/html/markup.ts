import { escapeText } from "../safe-text.js";

/** HTML that is safe to insert. */
export class Markup {
  constructor(readonly source: string) {}
}

type Content = Markup | string | number | undefined | readonly Content[];

function render(content: Content): string {
  if (content === undefined) return "";
  if (content instanceof Markup) return content.source;
  return typeof content === "object" ? content.map(render).join("") : escapeText(String(content));
}

/** A template whose values are escaped, unless they are `Markup` themselves. */
export function html(parts: TemplateStringsArray, ...values: readonly Content[]): Markup {
  return new Markup(parts.map((part, index) => part + render(values[index])).join(""));
}

/** A script or style element with code of our own, never users' text. */
export function trusted(element: "script" | "style", code: string): Markup {
  return new Markup(
    `<${element}>${code.replaceAll(`</${element}`, `<\\/${element}`)}</${element}>`,
  );
}

/** Data for a script to read. Without a literal "<", no text in it can end the element. */
export function jsonElement(id: string, data: unknown): Markup {
  const json = JSON.stringify(data).replaceAll("<", "\\u003c");
  return new Markup(`<script type="application/json" id="${escapeText(id)}">${json}</script>`);
}

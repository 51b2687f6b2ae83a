// Users' text in LaTeX, where it must stay text.
import { printable } from "../safe-text.js";

const COMMANDS: Readonly<Partial<Record<string, string>>> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  "`": "\\textasciigrave{}",
  // The default fonts have no straight double quote, and some languages make it a command.
  '"': "\\texttt{\\char34}",
  // After a line break these would be read as its options.
  "[": "{[}",
  "]": "{]}",
  "*": "{*}",
  "\u00a0": "~",
};

const GREEK_SMALL =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau upsilon phi chi psi omega";
const SYMBOLS = new Map([
  ...GREEK_SMALL.split(" ").map(
    (name, place) =>
      [String.fromCharCode(0x3b1 + place), name === "o" ? name : `\\${name}`] as const,
  ),
  ...Object.entries({
    Γ: "\\Gamma",
    Δ: "\\Delta",
    Θ: "\\Theta",
    Λ: "\\Lambda",
    Ξ: "\\Xi",
    Π: "\\Pi",
    Σ: "\\Sigma",
    Φ: "\\Phi",
    Ψ: "\\Psi",
    Ω: "\\Omega",
    µ: "\\mu",
    "−": "-",
    "×": "\\times",
    "±": "\\pm",
    "→": "\\rightarrow",
    "←": "\\leftarrow",
    "≤": "\\leq",
    "≥": "\\geq",
    "≈": "\\approx",
    "≠": "\\neq",
    "∞": "\\infty",
    "·": "\\cdot",
  }),
]);
/** Beyond Latin letters and common punctuation, pdfLaTeX knows few characters. */
const FOREIGN = /[^ -\u017f–—‘’“”…]/gu;

export function latexText(text: string): string {
  return printable(text)
    .replace(/./gu, (character) => {
      const symbol = SYMBOLS.get(character);
      if (symbol) return `\\ensuremath{${symbol}}`;
      return COMMANDS[character] ?? ("#$%&_{}".includes(character) ? `\\${character}` : character);
    })
    .replace(/([-',])(?=\1)/g, "$1{}");
}

/** The characters of a source that only XeLaTeX or LuaLaTeX can set. */
export function foreignCharacters(source: string): string[] {
  return [...new Set(source.replaceAll("\n", "").match(FOREIGN))];
}

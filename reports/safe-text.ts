// Users' text where it could steer a terminal, a page or a path.

/** Shows control characters, and those that reverse a line, as escapes: users' text cannot steer a terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    const digits = character.charCodeAt(0).toString(16).padStart(2, "0");
    return `\\${digits.length > 2 ? "u" : "x"}${digits}`;
  });
}

/** For HTML and SVG. */
export function escapeText(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

const LONGEST_FILE_NAME = 60;

/** One harmless name of a file or folder, whatever the text holds. */
export function safeFileName(text: string): string {
  const safe = text.replace(/[^\p{L}\p{M}\p{N}._-]+/gu, "-").replace(/^[.-]+/, "");
  return (
    Array.from(safe)
      .slice(0, LONGEST_FILE_NAME)
      .join("")
      .replace(/[.-]+$/, "") || "unnamed"
  );
}

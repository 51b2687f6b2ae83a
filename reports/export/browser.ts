// Finds the Chrome or Chromium that draws figures.
import { accessSync, constants, statSync } from "node:fs";
import { delimiter, join } from "node:path";

export const BROWSER_VARIABLE = "LINKSIM_BROWSER";

const COMMANDS = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "chrome",
];

/** Their installers put them on no PATH. */
function installedPlaces(): string[] {
  const { PROGRAMFILES, LOCALAPPDATA } = process.env;
  if (process.platform === "darwin")
    return ["Google Chrome", "Chromium"].map(
      (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
    );
  return [PROGRAMFILES, LOCALAPPDATA].flatMap((folder) =>
    folder ? join(folder, "Google/Chrome/Application/chrome.exe") : [],
  );
}

function onPath(command: string): string[] {
  const file = process.platform === "win32" ? `${command}.exe` : command;
  return (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => (folder ? join(folder, file) : []));
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** `named` is a path or a command. If it is given, no other browser will do. */
export function findBrowser(named?: string): string | undefined {
  const candidates = named
    ? [named, ...onPath(named)]
    : [...COMMANDS.flatMap(onPath), ...installedPlaces()];
  return candidates.find(isProgram);
}

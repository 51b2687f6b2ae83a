import { BROWSER_VARIABLE, findBrowser } from "../../dist/reports/export/browser.js";

export const executablePath = findBrowser(process.env[BROWSER_VARIABLE]);
if (!executablePath) console.warn("Skipping the tests in a browser: no Chromium on PATH.");

// A browser that is open for one piece of work, and closed whatever becomes of it.
import type { Browser, Page } from "playwright-core";

const START_MILLISECONDS = 60_000;

/** Its message completes a sentence about the browser. */
export class BrowserError extends Error {
  override readonly name = "BrowserError";
}

export interface BrowserOptions {
  readonly executablePath: string;
  /** Closes the browser, which fails the work. */
  readonly signal?: AbortSignal;
  /** Told if the sandbox was tried and did not start. */
  readonly onUnsandboxed?: () => void;
}

/** `work` gets an empty page without a network. */
export async function withBrowser<Result>(
  options: BrowserOptions,
  work: (page: Page) => Promise<Result>,
): Promise<Result> {
  // Chromium has no sandbox for root, and containers often deny it to others.
  const mayHaveSandbox = process.getuid?.() !== 0;
  if (!mayHaveSandbox) return session(options, false, work);
  const progress = { hasStarted: false };
  try {
    return await session(options, true, (page) => {
      progress.hasStarted = true;
      return work(page);
    });
  } catch (error) {
    if (progress.hasStarted) throw error;
    return session(options, false, (page) => {
      options.onUnsandboxed?.();
      return work(page);
    });
  }
}

async function session<Result>(
  { executablePath, signal }: BrowserOptions,
  chromiumSandbox: boolean,
  work: (page: Page) => Promise<Result>,
): Promise<Result> {
  const { chromium } = await import("playwright-core");
  signal?.throwIfAborted();
  let browser: Browser | undefined;
  let closing: Promise<void> | undefined;
  const close = (): void => void (closing ??= browser?.close().catch(() => undefined));
  signal?.addEventListener("abort", close);
  let page: Page | undefined;
  try {
    browser = await chromium.launch({
      executablePath,
      chromiumSandbox,
      args: ["--disable-gpu"],
      timeout: START_MILLISECONDS,
      // The caller has the signals, and Playwright's own handlers would end the process or the browser.
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    });
    signal?.throwIfAborted();
    page = await (await browser.newContext({ offline: true })).newPage();
    return await work(page);
  } catch (cause) {
    const hasEnded = !browser?.isConnected() || /crash|closed/i.test((cause as Error).message);
    const problem = hasEnded ? "ended while it drew them" : "could not draw them";
    throw new BrowserError(page ? problem : "did not start as a Chrome or Chromium does", {
      cause,
    });
  } finally {
    signal?.removeEventListener("abort", close);
    close();
    await closing;
  }
}

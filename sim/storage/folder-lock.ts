import { randomUUID } from "node:crypto";
import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { ScenarioError } from "../scenario/scenario-error.js";

const LOCK_FILE = ".lock";
const TOUCH_SECONDS = 5;
/** A process on another machine cannot be asked, so its lock lapses if it is not touched. */
const LAPSE_SECONDS = 60;

function isAlive(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

function textOf(file: string): string | undefined {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return undefined;
  }
}

/** Keeps a second run out of a folder. A killed run's lock is taken over. */
export class FolderLock {
  private readonly file: string;
  private readonly text = `${process.pid} ${hostname()} ${randomUUID()}\n`;
  private readonly timer: NodeJS.Timeout;

  constructor(folder: string) {
    this.file = join(folder, LOCK_FILE);
    if (!this.create()) {
      const holder = this.holder();
      if (!holder) rmSync(this.file, { force: true });
      if (holder || !this.create()) {
        const message = `is in use by another run${holder ? ` (${holder})` : ""}; wait for it to end, or choose another folder with --out`;
        throw ScenarioError.at(folder, message);
      }
    }
    this.timer = setInterval(() => this.touch(), 1000 * TOUCH_SECONDS).unref();
  }

  /** A run that was suspended for long may have lost it. */
  get isHeld(): boolean {
    return textOf(this.file) === this.text;
  }

  release(): void {
    clearInterval(this.timer);
    try {
      if (this.isHeld) rmSync(this.file);
    } catch {
      // The next run takes over a lock whose process has ended.
    }
  }

  private create(): boolean {
    try {
      writeFileSync(this.file, this.text, { flag: "wx" });
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
      // On a full disk the file is made, and stays empty.
      if (textOf(this.file) === "") rmSync(this.file, { force: true });
      throw error;
    }
  }

  /** Nothing if it has ended. */
  private holder(): string | undefined {
    const touchedMilliseconds = statSync(this.file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (Date.now() - touchedMilliseconds > 1000 * LAPSE_SECONDS) return undefined;
    const [pid, host = ""] = (textOf(this.file) ?? "").split(" ");
    if (host === hostname()) return isAlive(Number(pid)) ? `process ${pid}` : undefined;
    return `${host ? `on ${host}; ` : ""}if it was killed, its lock lapses within ${LAPSE_SECONDS} s`;
  }

  private touch(): void {
    try {
      if (this.isHeld) utimesSync(this.file, new Date(), new Date());
    } catch {
      // The next write to the folder says what is wrong with it.
    }
  }
}

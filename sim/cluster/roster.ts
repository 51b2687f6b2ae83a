import { parsed, presenceSchema, WORKER_LAPSE_MS } from "./protocol.js";

/** A run's view of its workers. */
export class Roster {
  /** Of those that are alive and willing. */
  threads = 0;
  private readonly beats = new Map<string, { beat: number; seenMilliseconds: number }>();
  private readonly refusals = new Set<string>();

  constructor(private readonly say: (line: string) => void) {}

  /** Takes the hash of presences, and returns the workers that have gone. */
  update(presences: Readonly<Record<string, string>>): string[] {
    const now = performance.now();
    const gone: string[] = [];
    this.threads = 0;
    for (const [worker, text] of Object.entries(presences)) {
      const presence = parsed(presenceSchema, text);
      if (!presence) continue;
      const { beat, host, threads, refusal } = presence;
      const earlier = this.beats.get(worker);
      const latest = earlier?.beat === beat ? earlier : { beat, seenMilliseconds: now };
      this.beats.set(worker, latest);
      if (now - latest.seenMilliseconds > WORKER_LAPSE_MS) gone.push(worker);
      else if (refusal === undefined) this.threads += threads;
      else if (!this.refusals.has(refusal)) {
        this.refusals.add(refusal);
        this.say(`A worker on ${host} refuses this run: ${refusal}.`);
      }
    }
    for (const worker of this.beats.keys()) if (!(worker in presences)) this.beats.delete(worker);
    return gone;
  }
}

// `linksim worker`: serves every run that a Redis offers.
import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import pLimit from "p-limit";
import type { ClusterAddress } from "./address.js";
import { commit, Connection, ignore, within } from "./connection.js";
import { acceptOffer } from "./offer.js";
import { BEAT_MS, keysOf, OFFER_MS, PATIENCE_MS, type Presence } from "./protocol.js";
import { type Machine, Service } from "./service.js";
import { explained } from "./trouble.js";

/** A run that is served, or refused. */
interface Engagement {
  readonly service?: Service;
  readonly refusal?: string;
}

class ClusterWorker implements Machine {
  readonly host = hostname();
  readonly limit;
  private readonly id = randomUUID();
  private readonly runs = new Map<string, Engagement>();
  private usage = process.cpuUsage();
  private beats = 0;

  constructor(
    readonly connection: Connection,
    threads: number,
    private readonly say: (line: string) => void,
  ) {
    this.limit = pLimit(threads);
  }

  takeCpuSeconds(): number {
    const { user, system } = process.cpuUsage(this.usage);
    this.usage = process.cpuUsage();
    return (user + system) / 1e6;
  }

  async beat(): Promise<void> {
    const offers = await this.connection.offers();
    for (const [run, { service }] of this.runs) {
      if (offers.has(run)) continue;
      this.runs.delete(run);
      await service?.close();
      // A batch that ended after the run had tidied up has left keys again.
      if (!(await this.connection.redis.exists(keysOf(run).offer)))
        await this.connection.remove(run);
      if (service) this.say(`Run ${run.slice(0, 8)} has ended.`);
    }
    let firstTrouble: Error | undefined;
    for (const [run, offer] of offers) {
      const engagement = this.runs.get(run) ?? this.engage(run, offer);
      this.runs.set(run, engagement);
      // A worker that Redis does not let work must not look present to the run.
      const trouble = engagement.service?.keepServing();
      firstTrouble ??= trouble;
      if (trouble) continue;
      const { host, limit } = this;
      const presence: Presence = {
        beat: this.beats++,
        host,
        threads: limit.concurrency,
        refusal: engagement.refusal,
      };
      const { workers } = keysOf(run);
      const { redis } = this.connection;
      await commit(
        redis.multi().hset(workers, this.id, JSON.stringify(presence)).pexpire(workers, OFFER_MS),
      );
    }
    if (firstTrouble) throw firstTrouble;
  }

  async leave(): Promise<void> {
    await Promise.all(
      [...this.runs].map(async ([run, { service }]) => {
        await service?.close();
        await this.connection.redis.hdel(keysOf(run).workers, this.id);
      }),
    );
  }

  private engage(run: string, offer: string): Engagement {
    try {
      const scenario = acceptOffer(offer);
      this.takeCpuSeconds();
      this.say(`Serving run ${run.slice(0, 8)}: ${scenario.name}.`);
      return { service: new Service(this, run, scenario) };
    } catch (error) {
      const refusal = (error as Error).message;
      this.say(`Refusing run ${run.slice(0, 8)}: ${refusal}.`);
      return { refusal };
    }
  }
}

/** Until the signal. It outlasts any outage of Redis. */
export async function serve(
  address: ClusterAddress,
  threads: number,
  signal: AbortSignal,
  say: (line: string) => void,
): Promise<void> {
  const connection = await Connection.open(address, say);
  const worker = new ClusterWorker(connection, threads, say);
  const stopped = new Promise((resolve) => signal.addEventListener("abort", resolve));
  say(`Waiting for runs on ${address.name}, with ${threads} thread${threads > 1 ? "s" : ""}.`);
  const isStopped = (): boolean => signal.aborted;
  const beatUntilStopped = async (): Promise<void> => {
    for (let trouble = ""; !isStopped();) {
      const silence = setTimeout(
        () => say(`${address.name} does not answer. Waiting for it.`),
        PATIENCE_MS,
      ).unref();
      const problem = await worker.beat().then(() => "", explained);
      clearTimeout(silence);
      // A beat that the end has cut short is no trouble.
      if (problem && problem !== trouble && !isStopped())
        say(`${address.name}: ${problem}. Waiting for it.`);
      trouble = problem;
      await sleep(BEAT_MS, undefined, { signal }).catch(ignore);
    }
  };
  await Promise.race([beatUntilStopped(), stopped]);
  await within(PATIENCE_MS, worker.leave()).catch(ignore);
  connection.close();
}

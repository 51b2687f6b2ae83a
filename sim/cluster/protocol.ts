// What a run and its workers leave for each other in Redis. All of it is data, and is checked when read.
import { z } from "zod";

export const PREFIX = "linksim";
/** The set of the runs' ids. */
export const RUNS_KEY = `${PREFIX}:runs`;
export const RUN_ID = /^[0-9a-f-]{36}$/;

/** Beside these, a run has a BullMQ queue of batches that is named by its id. */
export function keysOf(run: string) {
  return {
    /** An `Offer`. It lapses unless the run renews it. */
    offer: `${PREFIX}:${run}:offer`,
    /** A hash of `Presence`, by worker. */
    workers: `${PREFIX}:${run}:workers`,
    /** A list of replies. */
    replies: `${PREFIX}:${run}:replies`,
  };
}

/** How often both sides show that they are there, and look for the other. */
export const BEAT_MS = 500;
/** How long workers or Redis may be missing before that is said. */
export const PATIENCE_MS = 3000;
/** After this long without a beat, a run has ended. */
export const OFFER_MS = 20_000;
/** After this long without a beat, a worker's batches go to another. */
export const WORKER_LAPSE_MS = 4000;
/** A batch that so many workers have died on is taken to be the cause. */
export const MOST_STALLS = 10;
const MOST_BATCH_TRIALS = 2 ** 30;

const count = z.int().min(0);

export const offerSchema = z.object({
  version: z.string(),
  numerics: count,
  /** As in a run's results. */
  scenario: z.looseObject({}),
  variantNames: z.array(z.string()),
});

export const batchSchema = z.strictObject({
  firstTrial: count,
  trials: count.min(1).max(MOST_BATCH_TRIALS),
  curves: z.array(z.strictObject({ curve: count, snrIndices: z.array(count).min(1) })).min(1),
  traced: z.boolean().optional(),
});

export const presenceSchema = z.object({
  /** It goes up while the worker lives, so no two clocks need agree. */
  beat: count,
  host: z.string(),
  threads: count,
  refusal: z.string().optional(),
});

const replyHeadSchema = z.object({
  batch: z.string(),
  cpuSeconds: z.number().min(0),
  failure: z.string().optional(),
});

export type Offer = z.output<typeof offerSchema>;
export type Presence = z.output<typeof presenceSchema>;
export type Reply = z.output<typeof replyHeadSchema> & { readonly sums: Float64Array<ArrayBuffer> };

/** Nothing for text that is not JSON of that shape. */
export function parsed<Schema extends z.ZodType>(
  schema: Schema,
  text: string,
): z.output<Schema> | undefined {
  try {
    return schema.safeParse(JSON.parse(text)).data;
  } catch {
    return undefined;
  }
}

/** A line of JSON, and then the sums as they are in memory. */
export function encodeReply({ sums, ...head }: Reply): Buffer {
  const bytes = Buffer.from(sums.buffer, sums.byteOffset, sums.byteLength);
  return Buffer.concat([Buffer.from(`${JSON.stringify(head)}\n`), bytes]);
}

export function decodeReply(bytes: Buffer): Reply | undefined {
  const start = bytes.indexOf("\n") + 1;
  const head = parsed(replyHeadSchema, bytes.toString("utf8", 0, start));
  const sums = new Float64Array(
    Math.floor((bytes.length - start) / Float64Array.BYTES_PER_ELEMENT),
  );
  bytes.copy(Buffer.from(sums.buffer), 0, start);
  return head && { ...head, sums };
}

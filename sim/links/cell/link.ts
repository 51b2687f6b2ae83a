import { type BlockModem, mappersOf } from "../../../phy/coding/block-modem.js";
import type { TurboCodec } from "../../../phy/coding/turbo-codec.js";
import { ordinarySubframe } from "../../../phy/lte/downlink/common-signals.js";
import { transportFormatOf } from "../../../phy/lte/tables/mcs.js";
import { TRANSPORT_BLOCK_BITS } from "../../../phy/lte/tables/transport-block-sizes.js";
import { tabulate } from "../../../phy/mathematics/lists.js";
import { mapDistinct } from "../../../phy/mathematics/memoising.js";
import type { Workspace } from "../../../phy/memory/workspace.js";
import { Precoder } from "../../../phy/mimo/transmit-diversity.js";
import type { CombinedSymbols } from "../../../phy/modulation/combined-symbols.js";
import { RandomStream } from "../../../phy/random/random-stream.js";
import type { Recorder } from "../../engine/batch.js";
import type { RadioLink, Snapshot } from "../shared/contract/snapshot.js";
import { type BlockFormat, blockFormat, modemOf } from "../shared/data/plan.js";
import { Deliveries } from "./deliveries.js";
import { adaptedFormat } from "./link-adaptation.js";
import { Multiplexer } from "./multiplexer.js";
import { OuterLoop } from "./outer-loop.js";
import { type CellPlan, planCell } from "./plan.js";
import { Scheduler } from "./scheduler.js";
import type { CellSettings } from "./schema.js";
import { Terminal } from "./terminal.js";

/** The first subframe that counts. It is the same in all variants, and later than any warm-up is long. */
const START_MS = 4000;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** A modem for any block of the carrier. It has met every size, so that a trial makes no tables. */
function modemFor(
  workspace: Workspace,
  { carriers: [carrier], layouts }: CellPlan,
  turboIterations: number,
): BlockModem<TurboCodec> {
  const sizes = new Set(
    TRANSPORT_BLOCK_BITS.flatMap((row) => row.slice(0, carrier.resourceBlocks)),
  );
  const formatOf = (transportBlockBits: number): BlockFormat =>
    blockFormat({ modulation: "64QAM", transportBlockBits }, carrier, layouts[0].elements.length);
  const modem = modemOf(workspace, formatOf(Math.max(...sizes)), turboIterations);
  for (const size of sizes) modem.codec.use(formatOf(size).coding);
  for (const modulation of ["QPSK", "16QAM"] as const) mappersOf(workspace, modulation);
  return modem;
}

/**
 * A scheduled downlink cell. A trial is a run of subframes. What is sent depends on the reports,
 * and so on the SNR: each point has a run of its own, on the same channels and noise.
 */
export class CellLink implements RadioLink {
  private readonly plan: CellPlan;
  private readonly terminals: readonly Terminal[];
  private readonly scheduler: Scheduler;
  private readonly multiplexer: Multiplexer;
  private readonly modem: BlockModem<TurboCodec>;
  private readonly deliveries: Deliveries;
  private readonly filling: RandomStream | undefined;
  /** By subframe. */
  private readonly precoders: readonly Precoder[];
  private readonly allBlocks: readonly number[];
  /** By user: its group's loop, the report that the base station goes by, and the block in this subframe. */
  private readonly loops: readonly OuterLoop[];
  private readonly reports: Float64Array[] = [];
  private readonly formats: (BlockFormat | undefined)[] = [];

  constructor(
    workspace: Workspace,
    private readonly settings: CellSettings,
    seed: number,
    noiseVariances: readonly number[],
  ) {
    const plan = (this.plan = planCell(settings));
    const [carrier] = plan.carriers;
    this.terminals = plan.users.map(
      (_, user) => new Terminal(workspace, settings, plan, user, seed, noiseVariances),
    );
    this.scheduler = new Scheduler(settings.cell, plan.freeBlocks, plan.localizedUsers);
    this.multiplexer = new Multiplexer(workspace, plan);
    this.modem = modemFor(workspace, plan, settings.receiver.turboIterations);
    this.deliveries = new Deliveries(plan);
    this.filling =
      settings.carrier.unusedElements === "filled"
        ? new RandomStream(workspace, seed, "other data")
        : undefined;
    this.precoders = mapDistinct(
      plan.layouts,
      (layout) => new Precoder(workspace, carrier, layout),
    );
    this.loops = mapDistinct(
      plan.users.map(({ group }) => group),
      () => new OuterLoop(settings.cell.targetBler),
    );
    this.allBlocks = tabulate(carrier.resourceBlocks, (block) => block);
  }

  runTrial(trial: number, points: readonly number[], recorder: Recorder): void {
    const {
      subframes,
      warmUpSubframes,
      outerLoop,
      reports: { periodMs, delayMs },
    } = this.settings.cell;
    const firstScheduled = START_MS - warmUpSubframes;
    // Without an outer loop, only the scheduler has a start to forget, and it needs no blocks.
    const firstSent = outerLoop ? firstScheduled : START_MS;
    const end = START_MS + subframes;
    // Trials spread evenly in where the report period and the round robin start, so that short runs favour none.
    const phase = Math.floor(((trial * GOLDEN_RATIO) % 1) * periodMs);
    const firstTurn = Math.floor(((trial * Math.SQRT2) % 1) * this.plan.localizedUsers);
    const latestReport = (time: number): number => Math.floor((time - delayMs - phase) / periodMs);
    for (const terminal of this.terminals) terminal.draw(trial);
    for (const point of points) {
      this.scheduler.reset();
      for (const loop of this.loops) loop.reset();
      for (let time = latestReport(firstScheduled) * periodMs + phase; time < end; time++) {
        const isReported = (time - phase) % periodMs === 0 && time + delayMs < end;
        if (time >= firstScheduled) this.schedule(firstTurn + time, latestReport(time));
        if (time < firstSent && !isReported) continue;
        this.transmit(trial, time, time >= firstSent);
        this.receive(trial, time, point, isReported ? (time - phase) / periodMs : undefined);
      }
      this.deliveries.flush(recorder, point, subframes);
    }
  }

  /** Of the trial's last subframe, as the first user with a block receives it. */
  snapshot(trial: number, point: number): Snapshot {
    this.runTrial(trial, [point], { record: () => undefined });
    const { multiplexer } = this;
    const time = START_MS + this.settings.cell.subframes - 1;
    const subframe = ordinarySubframe(trial + time);
    const user = Math.max(this.formats.findIndex(Boolean), 0);
    const terminal = this.terminals[user];
    const combined = terminal.receive(
      trial,
      time,
      subframe,
      point,
      multiplexer.symbols,
      this.precoders[subframe],
    );
    return terminal.downlink.snapshot(time, multiplexer.extract(user, combined));
  }

  private schedule(turn: number, report: number): void {
    for (let user = 0; user < this.terminals.length; user++)
      this.reports[user] = this.terminals[user].report(report);
    this.scheduler.schedule(this.reports, turn);
  }

  /** Before the first blocks there are only pilots to measure. */
  private transmit(trial: number, time: number, withBlocks: boolean): void {
    const { multiplexer, modem, formats } = this;
    const subframe = ordinarySubframe(trial + time);
    if (this.filling) this.filling.fillQpsk(multiplexer.symbols, trial, time);
    else multiplexer.symbols.clear();
    formats.fill(undefined);
    if (!withBlocks) return;
    multiplexer.layOut(this.plan.layouts[subframe], this.scheduler.blocks);
    for (let user = 0; user < this.terminals.length; user++) {
      const format = (formats[user] = this.formatOf(user));
      if (!format) continue;
      this.load(trial, time, user, format);
      modem.encode();
      multiplexer.insert(user, modem.modulate(0, 0, this.terminals[user].scrambling[subframe]));
    }
  }

  /** A user listens if it has a block, or a report to make. */
  private receive(trial: number, time: number, point: number, report: number | undefined): void {
    const subframe = ordinarySubframe(trial + time);
    for (let user = 0; user < this.terminals.length; user++) {
      const terminal = this.terminals[user];
      const format = this.formats[user];
      const reports = report !== undefined && this.plan.users[user].mcs === undefined;
      if (!format && !reports) continue;
      const combined = terminal.receive(
        trial,
        time,
        subframe,
        point,
        this.multiplexer.symbols,
        this.precoders[subframe],
      );
      if (reports) terminal.measure(report, combined, this.plan.layouts[subframe]);
      if (format) this.decode(trial, time, user, format, combined);
    }
  }

  private decode(
    trial: number,
    time: number,
    user: number,
    format: BlockFormat,
    combined: CombinedSymbols,
  ): void {
    const { modem } = this;
    const scrambling = this.terminals[user].scrambling[ordinarySubframe(trial + time)];
    this.load(trial, time, user, format);
    modem.reset();
    const passed = modem.decode(0, scrambling, this.multiplexer.extract(user, combined));
    if (this.settings.cell.outerLoop) this.loops[user].learn(passed);
    if (time < START_MS) return;
    this.deliveries.add(
      user,
      this.blocksOf(user),
      format.coding.payloadBits,
      passed && modem.bitErrors() === 0,
    );
  }

  /** All users share the modem, so a payload is drawn again to count its errors. */
  private load(trial: number, time: number, user: number, format: BlockFormat): void {
    this.modem.codec.use(format.coding);
    this.modem.refit(format.modulation);
    this.terminals[user].payloads.fillBits(this.modem.payload, trial, time);
  }

  /** A distributed channel is as large as an RB. */
  private blocksOf(user: number): number {
    return (this.scheduler.blocks.at(user) ?? this.plan.users[user].channels).length;
  }

  private formatOf(user: number): BlockFormat | undefined {
    const size = { blocks: this.blocksOf(user), elements: this.multiplexer.counts[user] };
    if (size.blocks === 0) return undefined;
    const { mcs } = this.plan.users[user];
    const reported = this.scheduler.blocks.at(user) ?? this.allBlocks;
    const format =
      mcs === undefined
        ? adaptedFormat(this.loops[user], this.reports[user], reported, size)
        : transportFormatOf("downlink", mcs, size.blocks);
    return blockFormat(format, this.plan.carriers[0], size.elements);
  }
}

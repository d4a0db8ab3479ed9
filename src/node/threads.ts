/**
 * Converts the middle of a large file in several threads, with exactly one thread's result.
 *
 * The file is cut where records probably end, and the blocks are shared out among the workers and
 * the main thread. A worker starts each block in the state that the reader has after the file's
 * first record. Its result counts only if the main reader stands at the block's start in that same
 * state and with the same guess at a code page, and if the block's last record ends exactly at the
 * cut, in that state again. Otherwise, and where an error ends the run, the main thread reads the
 * block itself.
 */
import { existsSync } from "node:fs";
import type { RecordReader } from "../hub/reader.js";
import type { RecordWriter } from "../hub/writer.js";
import type { Diagnostic } from "../model/diagnostic.js";
import type { Batch } from "./batches.js";
import type { ConvertFilesOptions } from "./convert-files.js";
import { byteString, cutAfter } from "./cuts.js";
import type { RegularFile } from "./input.js";
import type { Sink } from "./output.js";
import { Thread, type Work } from "./thread.js";
import type { Block, Converted, Setup } from "./worker.js";

interface Job {
  readonly reader: RecordReader;
  readonly file: RegularFile;
  readonly end: number;
  readonly writer: RecordWriter;
  readonly sink: Sink;
  readonly options: ConvertFilesOptions;
}

interface Turn {
  readonly block: Block;
  /** Absent for a block of the main thread's own. */
  readonly work?: Work;
}

const BLOCK_SIZE = 1 << 20;
/** One block at work and two waiting keep a worker busy, and bound the memory. */
const ROUNDS_AHEAD = 3;
/** About what the main thread converts while the workers start. */
const HEAD_START = 48 << 20;
/** One thread writes all the output, and more than this many would wait for it. */
const MOST_BY_DEFAULT = 4;

export async function* convertInThreads(job: Job): AsyncGenerator<Batch> {
  const { reader, file, end, writer, options } = job;
  // Loaded here, so that a small run starts without them.
  const [{ availableParallelism }, { Worker }] = await Promise.all([
    import("node:os"),
    import("node:worker_threads"),
  ]);
  const blocks = Math.floor((end - reader.input.offset) / BLOCK_SIZE);
  const count = Math.min(
    options.threads ?? Math.min(availableParallelism(), MOST_BY_DEFAULT),
    blocks,
  );
  // A bundler may have left the worker's file behind.
  const script = new URL("./worker.js", import.meta.url);
  if (count < 2 || !reader.format?.boundary || !existsSync(script)) return;

  const setup: Setup = {
    path: file.path,
    start: reader.origin,
    state: reader.state,
    from: reader.format.name,
    to: writer.format.name,
    // Only data can be sent; the callbacks are called here.
    options: Object.fromEntries(
      Object.entries({ ...options, ...writer.options }).filter(
        ([, value]) => typeof value !== "function",
      ),
    ),
  };
  // Records die young, so a small nursery saves memory and costs no time.
  const settings = {
    workerData: setup,
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 12 },
  };
  const workers = Array.from({ length: count - 1 }, () => new Thread(new Worker(script, settings)));
  const turns: Turn[] = [];
  const buffers: ArrayBuffer[] = [];
  let planned: number | undefined = reader.input.offset;
  // The main thread also writes, so the size of its blocks follows how well it keeps up.
  let ownSize = BLOCK_SIZE;
  const plan = (size = ownSize): void => {
    for (const worker of [undefined, ...workers]) {
      const start = planned;
      planned =
        start === undefined ? undefined : cutNear(job, start + (worker ? BLOCK_SIZE : size));
      if (start === undefined || planned === undefined) return;
      const block = { start, end: planned, streak: reader.streak };
      turns.push({ block, work: worker?.convert({ ...block, buffer: buffers.pop() }) });
    }
  };

  try {
    plan(Math.min(HEAD_START, Math.floor((end - reader.input.offset) / 8)));
    for (let round = 1; round < ROUNDS_AHEAD; round++) plan();
    for (let turn; (turn = turns.shift());) {
      const { block, work } = turn;
      if (work)
        ownSize = Math.round(
          Math.min(Math.max(ownSize * (work.isDone ? 0.97 : 1.1), BLOCK_SIZE / 16), 2 * BLOCK_SIZE),
        );
      else plan();
      const result = await work?.result;
      const isAsExpected =
        reader.input.offset === block.start &&
        reader.state === setup.state &&
        JSON.stringify(reader.streak) === JSON.stringify(block.streak);
      if (result?.isExact && isAsExpected) {
        admit(result, block, job);
        buffers.push(result.buffer);
        yield { reader, records: [] };
      } else yield* readUpTo(block.end, job);
    }
  } finally {
    await Promise.all(workers.map((worker) => worker.stop()));
  }
}

/** A probable record end soon after `offset`, unless the input ends first. */
function cutNear({ reader, file, end }: Job, offset: number): number | undefined {
  const boundary = reader.format!.boundary!;
  // A short look is nearly always enough.
  const at = boundary(byteString(file.read(offset, 16 << 10)));
  const cut = at >= 0 ? offset + at : cutAfter(file, boundary, offset, 4 * BLOCK_SIZE);
  return cut !== undefined && cut < end ? cut : undefined;
}

async function* readUpTo(offset: number, { reader, file, end }: Job): AsyncGenerator<Batch> {
  reader.input.seek(reader.input.offset);
  reader.pauseAt({ offset });
  for await (const chunk of file.chunks(reader.input.offset, end)) {
    if (!reader.isPaused) yield { reader, records: reader.read(chunk) };
    if (reader.isPaused) break;
  }
}

/** Takes a worker's result as if the main thread had read the block. */
function admit(result: Converted, block: Block, { reader, writer, sink, options }: Job): void {
  for (const { diagnostic, rejected } of result.events) {
    const placed = rebase(diagnostic, reader);
    if (rejected) options.onReject?.(rejected, placed);
    else options.onDiagnostic?.(placed);
  }
  writer.admit(result.written);
  sink.write(writer.take());
  sink.write(new Uint8Array(result.buffer, 0, result.size));
  reader.count += result.read;
  reader.streak = result.streak;
  reader.input.line += result.lines;
  reader.input.seek(block.end);
}

/** A worker counts records and lines from the start of its block. */
function rebase(diagnostic: Diagnostic, reader: RecordReader): Diagnostic {
  const { recordNumber, line } = diagnostic;
  return {
    ...diagnostic,
    ...(recordNumber !== undefined && { recordNumber: recordNumber + reader.count }),
    ...(line !== undefined && { line: line + reader.input.line }),
  };
}

/**
 * Converts the middle of a large file in worker threads, with exactly one thread's result.
 *
 * The file is cut where records probably end. Each worker starts a block in the state that the
 * reader has after the file's first record, and reads it as one thread would. A block counts only
 * if its last record ends exactly at the cut, in that same state: then the next block's start was
 * right too. At the first block that does not, or that ends the run with an error, the threads
 * stop and the main thread reads on from that block's start. It also reads the file's end.
 */
import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { RecordReader } from "../hub/reader.js";
import type { RecordWriter } from "../hub/writer.js";
import type { Diagnostic } from "../model/diagnostic.js";
import type { Batch } from "./batches.js";
import type { ConvertFilesOptions } from "./convert-files.js";
import { byteString, cutAfter } from "./cuts.js";
import type { RegularFile } from "./input.js";
import type { Sink } from "./output.js";
import type { Block, BlockResult, Setup } from "./worker.js";

interface Job {
  readonly reader: RecordReader;
  readonly file: RegularFile;
  readonly end: number;
  readonly writer: RecordWriter;
  readonly sink: Sink;
  readonly options: ConvertFilesOptions;
}

const BLOCK_SIZE = 1 << 20;
/** One block at work and one waiting keep a thread busy, and bound the memory. */
const BLOCKS_A_THREAD = 2;
/** One thread writes all the output, and more than this many would wait for it. */
const MOST_BY_DEFAULT = 4;

export async function* convertInThreads(job: Job): AsyncGenerator<Batch> {
  const { reader, file, end, writer, sink, options } = job;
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
  const threads = Array.from({ length: count }, () => new Thread(script, setup));
  const cuts = blocksOf(job);
  const pending: { block: Block; result: Promise<BlockResult>; thread: Thread }[] = [];
  const assign = (thread: Thread, buffer?: ArrayBuffer): void => {
    const { value: block } = cuts.next();
    if (block) pending.push({ block, thread, result: thread.convert({ ...block, buffer }) });
  };
  try {
    for (let round = 0; round < BLOCKS_A_THREAD; round++)
      for (const thread of threads) assign(thread);
    for (let next; (next = pending.shift());) {
      const result = await next.result;
      if (!result.isExact) return;
      for (const { diagnostic, rejected } of result.events) {
        const placed = rebase(diagnostic, reader);
        if (rejected) options.onReject?.(rejected, placed);
        else options.onDiagnostic?.(placed);
      }
      writer.admit(result.written);
      sink.write(writer.take());
      sink.write(new Uint8Array(result.buffer, 0, result.size));
      reader.count += result.read;
      reader.input.line += result.lines;
      reader.input.seek(next.block.end);
      assign(next.thread, result.buffer);
      yield { reader, records: [] };
    }
  } finally {
    await Promise.all(threads.map((thread) => thread.stop()));
  }
}

function* blocksOf({ reader, file, end }: Job): Generator<Block, undefined> {
  const boundary = reader.format!.boundary!;
  for (let start = reader.input.offset; start + BLOCK_SIZE < end;) {
    const near = start + BLOCK_SIZE;
    // A short look is nearly always enough.
    const at = boundary(byteString(file.read(near, 16 << 10)));
    const cut = at >= 0 ? near + at : cutAfter(file, boundary, near, 4 * BLOCK_SIZE);
    if (cut === undefined || cut >= end) return;
    yield { start, end: cut };
    start = cut;
  }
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

/** A worker that answers its blocks in order. If it dies, every block that it owes fails. */
class Thread {
  private readonly worker: Worker;
  private readonly owed: {
    resolve: (result: BlockResult) => void;
    reject: (error: Error) => void;
  }[] = [];
  private death: Error | undefined;

  constructor(script: URL, setup: Setup) {
    // Records die young, so a small nursery costs no time and saves a third of the memory.
    this.worker = new Worker(script, {
      workerData: setup,
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 6 },
    });
    this.worker.on("message", (result: BlockResult) => this.owed.shift()?.resolve(result));
    this.worker.on("error", (error) => this.die(error.message));
    this.worker.on("exit", (code) => this.die(`exit code ${code}`));
  }

  convert(block: Block): Promise<BlockResult> {
    const result = new Promise<BlockResult>((resolve, reject) =>
      this.death ? reject(this.death) : this.owed.push({ resolve, reject }),
    );
    // The run may end before this block's turn comes, and then nobody asks how it went.
    result.catch(() => {});
    this.worker.postMessage(block, block.buffer ? [block.buffer] : []);
    return result;
  }

  stop(): Promise<number> {
    return this.worker.terminate();
  }

  private die(cause: string): void {
    this.death ??= new Error(
      `a worker thread died (${cause}); --threads 1 converts without workers`,
    );
    for (const { reject } of this.owed.splice(0)) reject(this.death);
  }
}

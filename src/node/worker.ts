/** A worker thread: converts the blocks of one file that threads.ts hands it. */
import { parentPort, workerData } from "node:worker_threads";
import type { Streak } from "../charsets/index.js";
import { formats } from "../hub/full.js";
import { RecordReader } from "../hub/reader.js";
import { formatNamed } from "../hub/table.js";
import { RecordWriter } from "../hub/writer.js";
import { type Diagnostic, MarcError } from "../model/diagnostic.js";
import type { ConvertFilesOptions } from "./convert-files.js";
import { RegularFile } from "./input.js";

export interface Setup {
  readonly path: string;
  /** Where the first record is, and the main thread's state after reading it. */
  readonly start: number;
  readonly state: string | undefined;
  readonly from: string;
  readonly to: string;
  readonly options: ConvertFilesOptions;
}

export interface Block {
  readonly start: number;
  readonly end: number;
  /** What the main reader is expected to have when it reaches the block. */
  readonly streak: Streak | undefined;
  /** An earlier result's buffer, to be used again. */
  readonly buffer?: ArrayBuffer;
}

/** A diagnostic; or, after it, the bytes of the record that it rejects. */
interface Event {
  readonly diagnostic: Diagnostic;
  readonly rejected?: Uint8Array;
}

export interface Converted {
  readonly isExact: true;
  /** Moved, not shared: V8 copies into shared memory a byte at a time. */
  readonly buffer: ArrayBuffer;
  readonly size: number;
  readonly read: number;
  readonly written: number;
  readonly lines: number;
  readonly streak: Streak | undefined;
  readonly events: readonly Event[];
}

export type BlockResult = Converted | { readonly isExact: false };

// No stack leaves this thread, and capturing one is most of what a bad record costs.
Error.stackTraceLimit = 0;

const setup = workerData as Setup;
let events: Event[] = [];
const options = {
  ...setup.options,
  format: setup.from,
  onDiagnostic: (diagnostic: Diagnostic) => void events.push({ diagnostic }),
  onReject: (rejected: Uint8Array, diagnostic: Diagnostic) =>
    void events.push({ diagnostic, rejected }),
};
const file = RegularFile.open(setup.path)!;
const reader = new RecordReader(formats, options, setup.path);
const writer = new RecordWriter(formatNamed(formats, setup.to), options, "part");

/** Reads from `offset` until the reader pauses. False if the file ends first. */
function readOn(offset: number, end: number): boolean {
  while (!reader.isPaused) {
    // Past the end, only enough is read for the decoder to be sure of its last record.
    const chunk = file.read(offset, Math.max(end - offset, 0) + (4 << 10));
    if (chunk.length === 0) return false;
    offset += chunk.length;
    for (const record of reader.read(chunk)) writer.write(record, reader);
  }
  return true;
}

function prime(): void {
  if (setup.start > 0) reader.startAt(setup.start);
  reader.pauseAt({ count: 1 });
  readOn(setup.start, setup.start + (64 << 10));
}

function convert({ start, end, streak, buffer }: Block): BlockResult {
  if (reader.state !== setup.state) return { isExact: false };
  events = [];
  writer.restart(buffer);
  reader.count = reader.input.line = 0;
  reader.streak = streak;
  reader.input.seek(start);
  reader.pauseAt({ offset: end });
  if (!readOn(start, end) || reader.input.offset !== end || reader.state !== setup.state)
    return { isExact: false };
  const output = writer.take();
  const counts = { read: reader.count, written: writer.count, lines: reader.input.line };
  return {
    isExact: true,
    buffer: output.buffer as ArrayBuffer,
    size: output.length,
    ...counts,
    streak: reader.streak,
    events,
  };
}

/** Bad data that ends the run is left for the main thread to meet again, with all its context. */
function unlessFatal<T>(act: () => T): T | undefined {
  try {
    return act();
  } catch (error) {
    if (error instanceof MarcError) return undefined;
    throw error;
  }
}

unlessFatal(prime);
parentPort!.on("message", (block: Block) => {
  const result = unlessFatal(() => convert(block)) ?? { isExact: false };
  parentPort!.postMessage(result, result.isExact ? [result.buffer] : []);
});

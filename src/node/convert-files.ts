import { formats } from "../hub/full.js";
import { type ConvertOptions, withOneConsole } from "../hub/hub.js";
import type { RecordWriter } from "../hub/writer.js";
import { MarcError } from "../model/diagnostic.js";
import { describeValue } from "../model/field.js";
import { type Batch, readBatches, type Shortcut } from "./batches.js";
import type { FileSource } from "./input.js";
import { type LogOptions, Logs } from "./logs.js";
import { isSameFile, openOutput, pathOf, type Sink } from "./output.js";
import { adoptSources, type FileSources, releaseSources, sourcePaths } from "./sources.js";
import { convertInThreads } from "./threads.js";
import { writerFor } from "./write-file.js";

export interface ConvertFilesOptions extends Omit<ConvertOptions, "to">, LogOptions {
  /** The output's format. Default: by the output's name. */
  readonly to?: string;
  /** How many threads convert a large file. Default: one for each core, at most 4, when that pays. */
  readonly threads?: number;
  /** Converts only one part of an ISO 2709 or JSON-lines file: `"2/8"` is the second of eight. */
  readonly shard?: string;
}

export interface ConvertSummary {
  /** Records met in the input, skipped ones included. */
  readonly read: number;
  readonly written: number;
}

/** Below this many bytes of input, starting threads takes longer than they save. */
const WORTH_THREADS = 48 << 20;

/** Converts files and streams into one file, or to standard output for `"-"`, as `marchub convert` does. */
export async function convertFiles(
  sources: FileSources,
  output: string | URL,
  options: ConvertFilesOptions = {},
): Promise<ConvertSummary> {
  const [inputs, path] = [adoptSources(sources), pathOf(output)];
  const logs = new Logs();
  try {
    await logs.open(options, inputs, path);
    const shared = logs.attach(withOneConsole(options));
    const writer = writerFor(path, shared);
    const sink = await openOutput(path, isAnInput(path, inputs));
    return await convertInto(inputs, writer, logs.ahead(sink), shared);
  } catch (error) {
    logs.close(error);
    throw error;
  } finally {
    releaseSources(inputs);
  }
}

/** Replacing an input is the one case in which a power cut could lose the only copy. */
export function isAnInput(path: string, inputs: readonly FileSource[]): boolean {
  return path !== "-" && sourcePaths(inputs).some((input) => isSameFile(input, path));
}

export async function convertInto(
  inputs: readonly FileSource[],
  writer: RecordWriter,
  sink: Sink,
  options: ConvertFilesOptions,
  afterBatch?: (batch: Batch) => void,
): Promise<ConvertSummary> {
  let latest: Batch["reader"] | undefined;
  let earlier = 0;
  try {
    for await (const batch of readBatches(
      inputs,
      formats,
      options,
      threadsFor(writer, sink, options),
    )) {
      const { reader, records } = batch;
      try {
        for (const record of records) writer.write(record, reader);
      } finally {
        // The records before a fault still go out, but no footer follows them.
        sink.write(writer.take());
      }
      if (reader !== latest) earlier += latest?.count ?? 0;
      latest = reader;
      afterBatch?.(batch);
    }
    writer.end();
    sink.write(writer.take());
    sink.commit();
  } finally {
    sink.abort();
  }
  return { read: earlier + (latest?.count ?? 0), written: writer.count };
}

function threadsFor(
  writer: RecordWriter,
  sink: Sink,
  options: ConvertFilesOptions,
): Shortcut | undefined {
  const { threads } = options;
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1)) {
    throw new MarcError(
      "BAD_OPTION",
      `threads is a positive whole number, not ${describeValue(threads)}`,
    );
  }
  // A function cannot be sent to another thread.
  const isPortable = typeof options.keep !== "function" && typeof options.drop !== "function";
  if (threads === 1 || !writer.format.boundary || !isPortable) return undefined;
  return async function* (reader, file, end) {
    if (threads === undefined && end - reader.input.offset < WORTH_THREADS) return;
    yield* convertInThreads({ reader, file, end, writer, sink, options });
  };
}

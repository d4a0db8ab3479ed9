/** The one reading loop: many inputs, each in its own format. */
import type { ReadOptions } from "../formats/options.js";
import type { Internals } from "../hub/context.js";
import { type Chunk, RecordReader } from "../hub/reader.js";
import { namedFormat, type Table } from "../hub/table.js";
import { MarcError } from "../model/diagnostic.js";
import type { MarcRecord } from "../model/record.js";
import { shardOf } from "./cuts.js";
import { type FileSource, isGzip, openInput, type RegularFile, unpacked } from "./input.js";

export interface BatchOptions extends ReadOptions, Internals {
  /** Reads only one part of each file: `"2/8"` is the second of eight. */
  readonly shard?: string;
}

/** The records of one chunk. They are decoded as they are taken, and must be taken before the next batch. */
export interface Batch {
  readonly reader: RecordReader;
  readonly records: Iterable<MarcRecord>;
  /** The share of this input that has been read, if its size is known. */
  readonly progress?: number;
}

/** Reads `file` from where `reader` stands up to `end` by other means, and leaves `reader` where it stopped. */
export type Shortcut = (
  reader: RecordReader,
  file: RegularFile,
  end: number,
) => AsyncIterable<Batch>;

export async function* readBatches(
  sources: readonly FileSource[],
  table: Table,
  options: BatchOptions,
  shortcut?: Shortcut,
): AsyncGenerator<Batch, void> {
  for (const source of sources) {
    const input = openInput(source);
    const { file, name } = input;
    try {
      const named = namedFormat(table, options);
      const shard =
        options.shard === undefined ? undefined : shardOf(input, options.shard, table, named);
      const reader = new RecordReader(
        table,
        shard ? { ...options, format: shard.format } : options,
        name,
      );
      if (file && !isGzip(file.read(0, 2))) {
        yield* readRange(reader, file, shard?.start ?? 0, shard?.end ?? Infinity, shortcut);
      } else yield* readStream(reader, unpacked(input.chunks()));
    } finally {
      file?.close();
    }
  }
}

async function* readRange(
  reader: RecordReader,
  file: RegularFile,
  start: number,
  end: number,
  shortcut?: Shortcut,
): AsyncGenerator<Batch> {
  const last = Math.min(end, file.size);
  const withProgress = (batch: Batch): Batch => ({
    ...batch,
    progress: (reader.input.offset - start) / (last - start),
  });
  if (start > 0) reader.startAt(start);
  let offset = start;
  if (shortcut) {
    // The first record shows the format, and brings the reader into the state that lasts between records.
    reader.pauseAt({ count: 1 });
    for await (const chunk of file.chunks(start, end)) {
      offset += chunk.length;
      yield { reader, records: reader.read(chunk) };
      if (reader.isPaused) break;
    }
    if (reader.isPaused && reader.state !== undefined) {
      for await (const batch of shortcut(reader, file, last)) yield withProgress(batch);
      reader.input.seek((offset = reader.input.offset));
    }
    reader.pauseAt({});
  }
  for await (const chunk of file.chunks(offset, end))
    yield withProgress({ reader, records: reader.read(chunk) });
  yield { reader, records: reader.finish() };
}

async function* readStream(
  reader: RecordReader,
  chunks: AsyncIterable<Chunk>,
): AsyncGenerator<Batch> {
  try {
    for await (const chunk of chunks) yield { reader, records: reader.read(chunk) };
  } catch (error) {
    if (!(error instanceof MarcError && error.code === "BAD_GZIP")) throw error;
    reader.breakOff(error);
  }
  yield { reader, records: reader.finish() };
}

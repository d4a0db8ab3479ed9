import type { Format } from "../formats/format.js";
import type { WriteOptions } from "../formats/options.js";
import { formats } from "../hub/full.js";
import { listOf } from "../hub/hub.js";
import { formatNamed, formatOfName } from "../hub/table.js";
import { RecordWriter, shapeOf } from "../hub/writer.js";
import { MarcError } from "../model/diagnostic.js";
import { assertRecord, type MarcRecord } from "../model/record.js";
import { openOutput, pathOf } from "./output.js";

export interface WriteFileOptions extends WriteOptions {
  /** The output's format. Default: by the file's name. */
  readonly to?: string;
  /** Another name for `to`. */
  readonly format?: string;
}

export const FLUSH_SIZE = 256 << 10;

/** Writes records to a file, and returns how many. On failure an existing file stays as it was. */
export async function writeFile(
  path: string | URL,
  records: MarcRecord | Iterable<MarcRecord> | AsyncIterable<MarcRecord>,
  options: WriteFileOptions = {},
): Promise<number> {
  const name = pathOf(path);
  const writer = writerFor(
    name,
    { ...options, to: options.to ?? options.format },
    undefined,
    shapeOf(records),
  );
  const sink = await openOutput(name);
  try {
    for await (const record of listOf(records)) {
      writer.write(assertRecord(record));
      if (writer.size >= FLUSH_SIZE) sink.write(writer.take());
    }
    writer.end();
    sink.write(writer.take());
    sink.commit();
    return writer.count;
  } finally {
    sink.abort();
  }
}

export function isLinesName(path: string): boolean {
  return /\.(jsonl|ndjson|ndj)(\.gz)?$/i.test(path);
}

/** A writer whose format, and whether it puts a record on each line, default from the output's name. */
export function writerFor(
  path: string,
  options: WriteFileOptions,
  fallback?: Format,
  shape?: "list" | "single",
): RecordWriter {
  const format =
    options.to === undefined
      ? (formatOfName(formats, path) ?? fallback)
      : formatNamed(formats, options.to);
  if (!format) {
    const unknown = path === "-" ? "" : `the name ${path} does not tell a format; `;
    throw new MarcError(
      "BAD_OPTION",
      `${unknown}name the output's format with --to: ${Object.keys(formats).join(", ")}`,
    );
  }
  return new RecordWriter(
    format,
    {
      ...options,
      lines: options.lines ?? isLinesName(path),
    },
    shape,
  );
}

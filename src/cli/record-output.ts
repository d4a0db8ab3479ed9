import type { Format } from "../formats/format.js";
import { formats } from "../hub/full.js";
import type { RecordReader } from "../hub/reader.js";
import { formatOfName } from "../hub/table.js";
import type { RecordWriter } from "../hub/writer.js";
import type { MarcRecord } from "../model/record.js";
import type { Sink } from "../node/output.js";
import { FLUSH_SIZE, isLinesName, writerFor } from "../node/write-file.js";
import type { Run } from "./run.js";

/** Output in the input's format has a record on each line if the input's name says that it does. */
export function wantsLines({ options: { lines, to, indent }, inputs }: Run): boolean {
  return lines ?? (to === undefined && indent === undefined && isLinesName(inputs[0]!));
}

/** One output of records, for the commands that write some of what they read. */
export class RecordOutput {
  readonly writer: RecordWriter;
  private readonly sink: Sink;

  private constructor(writer: RecordWriter, sink: Sink) {
    this.writer = writer;
    this.sink = sink;
  }

  /** `fallback` is the format if neither `--to` nor the name tells one. */
  static async open(run: Run, path: string, fallback: Format | undefined): Promise<RecordOutput> {
    const lines = formatOfName(formats, path) ? run.options.lines : wantsLines(run);
    const writer = writerFor(path, { ...run.options, lines }, fallback);
    return new RecordOutput(writer, await run.open(writer.format, path));
  }

  write(record: MarcRecord, reader: RecordReader): void {
    this.writer.write(record, reader);
    if (this.writer.size >= FLUSH_SIZE) this.flush();
  }

  flush(): void {
    this.sink.write(this.writer.take());
  }

  close(): void {
    this.writer.end();
    this.flush();
    this.sink.commit();
  }
}

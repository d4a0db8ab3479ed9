import type { Format } from "../formats/format.js";
import type { RecordReader } from "../hub/reader.js";
import type { RecordWriter } from "../hub/writer.js";
import type { MarcRecord } from "../model/record.js";
import type { Sink } from "../node/output.js";
import { FLUSH_SIZE, writerFor } from "../node/write-file.js";
import type { Run } from "./run.js";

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
    const writer = writerFor(path, run.options, fallback);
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

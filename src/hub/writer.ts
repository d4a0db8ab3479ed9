/** The synchronous core of writing: records in, bytes out, for one output. */
import { findCharset, utf8 } from "../charsets/index.js";
import type { Encoder, Format } from "../formats/format.js";
import type { WriteOptions } from "../formats/options.js";
import { ByteWriter } from "../model/bytes.js";
import { MarcError, type Place } from "../model/diagnostic.js";
import { MarcRecord } from "../model/record.js";
import { type Internals, WriteContext } from "./context.js";
import { Policy } from "./policy.js";
import type { RecordReader } from "./reader.js";

/** One record is written bare, and anything else as a list. */
export function shapeOf(records: unknown): "list" | "single" {
  return records instanceof MarcRecord ? "single" : "list";
}

export class RecordWriter {
  readonly format: Format;
  readonly encoder: Encoder;
  /** How many records have been written. */
  count = 0;

  private out = new ByteWriter();
  private readonly context: WriteContext;
  private readonly policy: Policy;
  private readonly isPart: boolean;
  private offered = 0;

  /** `shape` is a whole list, one bare record, or a part of a list: no header and no footer. */
  constructor(
    format: Format,
    options: WriteOptions & Internals,
    shape: "list" | "single" | "part" = "list",
  ) {
    if (!format.binary && findCharset(options.toCharset ?? "utf-8") !== utf8) {
      throw new MarcError(
        "BAD_OPTION",
        `${format.name} is always written as UTF-8; --to-charset is for iso2709`,
      );
    }
    this.format = format;
    this.context = new WriteContext(options);
    this.context.single = shape === "single";
    this.isPart = shape === "part";
    this.policy = new Policy(options);
    this.encoder = format.encoder(this.context);
  }

  get options(): WriteOptions {
    return this.context.options;
  }

  /** Starts another part, in `buffer` if one is given. What was taken last is not written over. */
  restart(buffer?: ArrayBuffer): void {
    this.out = new ByteWriter(buffer);
    this.count = 0;
  }

  /** How many bytes wait to be taken. */
  get size(): number {
    return this.out.length;
  }

  /** `source`, if the record has just come from a reader, places diagnostics in that reader's input. */
  write(record: MarcRecord, source?: RecordReader): void {
    const { out, context } = this;
    const mark = out.length;
    this.offered++;
    this.lead();
    try {
      this.encoder.encode(source ? record : context.transform.apply(record), out);
    } catch (error) {
      out.length = mark;
      context.findings.clear();
      if (source) source.reject(error);
      else this.policy.skip(error, this.place(record));
      return;
    }
    if (context.findings.size > 0) {
      const end = out.length;
      // In strict mode `accept` throws, and then the record is not written.
      out.length = mark;
      this.policy.accept(context.takeFindings(), source?.place() ?? this.place(record));
      out.length = end;
    }
    this.count++;
  }

  /** Counts records that a writer of a part has encoded. Their bytes follow what is taken next. */
  admit(count: number): void {
    if (count > 0) this.lead();
    this.count += count;
  }

  end(): void {
    if (this.isPart) return;
    if (this.count === 0) this.lead();
    this.out.text(this.encoder.footer ?? "");
  }

  /** The bytes written since the last call. They are valid until the next write. */
  take(): Uint8Array {
    const bytes = this.out.written();
    this.out.length = 0;
    return bytes;
  }

  /** Writes what comes before a record. */
  private lead(): void {
    const text =
      this.count > 0 ? this.encoder.separator : this.isPart ? undefined : this.encoder.header;
    if (text) this.out.text(text);
  }

  private place(record: MarcRecord): Place {
    const recordId = record.value("001");
    return { recordNumber: this.offered, ...(recordId === undefined ? {} : { recordId }) };
  }
}

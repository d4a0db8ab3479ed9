/** The synchronous core of reading: chunks in, records out, for one input. */
import type { Streak } from "../charsets/index.js";
import type { Decoder, Format, Frame } from "../formats/format.js";
import type { ReadOptions } from "../formats/options.js";
import { utf8Text } from "../model/bytes.js";
import { type Diagnostic, MarcError, type Place } from "../model/diagnostic.js";
import { describeValue } from "../model/field.js";
import type { MarcRecord } from "../model/record.js";
import { type Internals, limit, ReadContext, utf16Order } from "./context.js";
import { InputWindow } from "./input.js";
import { placed, Policy } from "./policy.js";
import { detect, HEAD_SIZE, namedFormat, notMarc, type Table } from "./table.js";

export type Chunk = Uint8Array | string;

const DEFAULT_MAX_RECORD_SIZE = 64 << 20;
/** Larger chunks are taken in pieces of this size, so that the window stays in the processor's cache. */
const PIECE = 256 << 10;
// A decoder that waits for more input searches the same bytes again on the next call. Each byte
// that arrives pays for searching a few, so the total stays linear however small the chunks are.
// The allowance lets ordinary streams be answered at once.
const SEARCHES_PER_BYTE = 4;
const SEARCH_ALLOWANCE = 1 << 20;

export class RecordReader {
  /** Known once enough input has arrived. */
  format: Format | undefined;
  /** The number of the latest record, skipped ones included. */
  count = 0;
  readonly input: InputWindow;
  readonly file: string | undefined;
  /** Where in the source reading began. */
  origin = 0;

  private readonly table: Table;
  private readonly context: ReadContext;
  private readonly policy: Policy;
  private readonly maxRecordSize: number;
  private readonly isNamed: boolean;
  private decoder: Decoder | undefined;
  private pauseCount = Infinity;
  private pauseOffset = Infinity;
  private allowance = SEARCH_ALLOWANCE;
  /** The opening of an input whose format was named, kept until a record proves the name right. */
  private unproven: string | undefined;
  /** The latest frame: its bounds in the window, its place in the source, and its record. */
  private start = 0;
  private end = 0;
  private offset = 0;
  private line = 0;
  private latest: MarcRecord | undefined;

  constructor(table: Table, options: ReadOptions & Internals, file?: string) {
    this.table = table;
    this.file = file;
    this.context = new ReadContext(options);
    this.policy = new Policy(options);
    this.maxRecordSize = limit("maxRecordSize", options.maxRecordSize, DEFAULT_MAX_RECORD_SIZE);
    this.input = new InputWindow(utf16Order(options.charset ?? ""));
    this.format = namedFormat(table, options);
    this.isNamed = this.format !== undefined;
  }

  /** The charset of the latest record. */
  get charset(): string {
    return this.input.utf16 ? `utf-16${this.input.utf16}` : this.context.charset.name;
  }

  /** What reading the next record depends on, besides its bytes; undefined if that is unknown. */
  get state(): string | undefined {
    const state = this.decoder?.state?.();
    return state === undefined || this.input.utf16
      ? undefined
      : state + this.context.usualCharset.name;
  }

  /** The one thing besides `state` that a record's reading may take from the records before it. */
  get streak(): Streak | undefined {
    return this.context.streak;
  }

  set streak(streak: Streak | undefined) {
    this.context.streak = streak;
  }

  /** Begins in the middle of a source, where line numbers are unknown. */
  startAt(offset: number): void {
    this.origin = this.input.offset = offset;
  }

  /** Gives no more records once this many have been met, or this offset has been reached. */
  pauseAt({ count = Infinity, offset = Infinity }): void {
    this.pauseCount = count;
    this.pauseOffset = offset;
  }

  get isPaused(): boolean {
    return this.count >= this.pauseCount || this.input.offset >= this.pauseOffset;
  }

  /** Deals with a source that failed before its end. In forgiving mode what has arrived is still read. */
  breakOff(error: MarcError): void {
    this.mark();
    this.policy.skip(error, this.position());
  }

  /** The records that this chunk completes. Take them all before the next call. */
  *read(chunk: Chunk): Generator<MarcRecord, void> {
    if (typeof chunk !== "string") chunk = toBytes(chunk);
    for (let at = 0; at < chunk.length; at += PIECE) {
      const piece =
        typeof chunk === "string" ? chunk.slice(at, at + PIECE) : chunk.subarray(at, at + PIECE);
      this.input.push(piece);
      const { unread } = this.input;
      this.allowance = Math.min(
        this.allowance + SEARCHES_PER_BYTE * piece.length,
        unread + SEARCH_ALLOWANCE,
      );
      if (this.allowance < unread && unread <= this.maxRecordSize) continue;
      for (let record; (record = this.next());) yield record;
      this.allowance -= this.input.unread;
    }
  }

  /** The last records. Only now can a record be called cut off. */
  *finish(): Generator<MarcRecord, void> {
    this.input.end();
    for (let record; (record = this.next());) yield record;
    if (this.count > 0) this.checkFormat();
  }

  /** Where the latest record stands. */
  place(): Place {
    const recordId = this.latest ? this.latest.value("001") : this.context.recordId;
    return { ...this.position(this.count), ...(recordId === undefined ? {} : { recordId }) };
  }

  /** Gives up on the latest record: throws, or reports it and hands over its bytes. */
  reject(error: unknown, place = this.place()): void {
    const diagnostic = this.policy.skip(error, place);
    const { onReject } = this.context.options;
    if (onReject && this.end > this.start)
      onReject(this.input.original(this.start, this.end), diagnostic);
  }

  private position(recordNumber?: number): Place {
    return {
      ...(this.file === undefined ? {} : { file: this.file }),
      ...(recordNumber === undefined ? {} : { recordNumber }),
      byteOffset: this.offset,
      ...(this.format?.binary || this.origin > 0 ? {} : { line: this.line }),
    };
  }

  private next(): MarcRecord | undefined {
    const { context } = this;
    const decoder = this.decoder ?? this.open();
    for (let frame; decoder && !this.isPaused && (frame = this.find(decoder));) {
      if (frame.fault) {
        this.fail(frame.fault, this.position());
        continue;
      }
      this.count++;
      try {
        const { record } = frame;
        if (typeof record === "function") this.latest = record();
        else
          this.latest = record ?? decoder.decode(this.input.bytes.subarray(this.start, this.end));
      } catch (error) {
        // Repairs no longer matter for a record that is given up.
        const faults = context.takeFindings().filter(({ severity }) => severity === "error");
        this.policy.accept(faults, this.place());
        this.fail(error, this.place());
        continue;
      }
      if (context.findings.size > 0) {
        const findings = context.takeFindings();
        // A line format can make one long field of binary records, but not a leader.
        if (findings.some(({ code }) => code === "NO_LEADER")) {
          this.lookAgain();
          if (this.unproven?.includes("\x1e")) this.checkFormat(true);
        }
        this.policy.accept(findings, this.place());
      }
      this.unproven = undefined;
      return context.transform.apply(this.latest);
    }
    return undefined;
  }

  /** Finds the next frame, and notes where it stands. */
  private find(decoder: Decoder): Frame | undefined {
    const { input, context } = this;
    this.latest = context.recordId = undefined;
    context.charset = context.usualCharset;
    let frame: Frame | undefined;
    context.aside = this.aside;
    try {
      frame = decoder.find(input);
    } catch (error) {
      this.mark();
      throw placed(error, this.position());
    }
    context.aside = undefined;
    this.mark();

    this.end = frame?.end ?? input.bytes.length;
    if (this.end - this.start > this.maxRecordSize) {
      const message = `a record goes on for more than ${this.maxRecordSize} bytes; --max-record-size raises the limit`;
      throw new MarcError("RECORD_TOO_LARGE", message, this.position(this.count + 1));
    }
    // Whatever a decoder leaves at the end is a record that it could not finish.
    if (!frame && input.final && input.unread > 0) {
      frame = {
        end: this.end,
        fault: new MarcError("CUT_OFF", "the input ends in the middle of a record"),
      };
    }
    if (frame) input.advance(frame.end, frame.lines);
    return frame;
  }

  private readonly aside = (finding: Diagnostic): void => {
    this.mark();
    this.policy.accept([finding], this.position());
  };

  private mark(): void {
    const { input } = this;
    input.advance(input.start);
    this.start = input.start;
    this.offset = input.offset;
    this.line = input.line;
  }

  private fail(error: unknown, place: Place): void {
    this.lookAgain();
    if (error instanceof MarcError && this.context.options.mode !== "forgiving")
      this.checkFormat(true);
    this.reject(error, place);
    if (this.input.final && this.input.unread === 0) this.checkFormat();
  }

  private lookAgain(): void {
    // The first chunk may have been too short to judge by.
    if (
      this.unproven !== undefined &&
      this.count <= 1 &&
      this.end - this.start > this.unproven.length
    ) {
      this.unproven = this.head(this.start);
    }
  }

  /**
   * Throws if nothing has been read and the input does not look like the format that was named.
   * With `hasOwnWords`, only if it looks like another.
   */
  private checkFormat(hasOwnWords = false): void {
    const { unproven: head, format } = this;
    if (head === undefined || format!.detect(head, true)) return;
    const actual = detect(this.table, head, true);
    // Damage near the start also defeats detection, and then the decoder's own words say more.
    if (hasOwnWords && !actual) return;
    throw this.inFile(notMarc(head, format, actual));
  }

  private head(start: number): string {
    return utf8Text(this.input.bytes, start, start + HEAD_SIZE);
  }

  private inFile(error: MarcError): unknown {
    return this.file === undefined ? error : placed(error, { file: this.file });
  }

  /** Makes the decoder, once the format is known. */
  private open(): Decoder | undefined {
    const { input, context } = this;
    while (!this.format) {
      const complete = input.final || input.unread >= HEAD_SIZE;
      const head = this.head(input.start);
      const padding = /^[\0\t-\r\x1a ]*/.exec(head)![0].length;
      if (padding < head.length) this.format = detect(this.table, head, complete);
      if (this.format) break;
      if (!complete || head === "") return undefined;
      if (padding === 0) throw this.inFile(notMarc(head));
      input.advance(input.start + padding);
    }
    if (input.unread === 0) return undefined;
    if (this.isNamed && this.origin === 0) this.unproven = this.head(input.start);
    input.countsLines = !this.format.binary;
    // A byte-order mark says nothing about the records of a binary format.
    if (input.isUnicode && !this.format.binary) context.assumeUtf8();
    return (this.decoder = this.format.decoder(context));
  }
}

function toBytes(chunk: unknown): Uint8Array {
  // `isView` also knows the arrays of another realm, such as a test runner's sandbox.
  if (ArrayBuffer.isView(chunk))
    return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  if (chunk instanceof ArrayBuffer) return new Uint8Array(chunk);
  throw new MarcError(
    "BAD_OPTION",
    `the input is a string or a Uint8Array, not ${describeValue(chunk)}`,
  );
}

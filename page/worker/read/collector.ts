/** What has been read and not yet handed to the page. Many small files share a batch. */
import type { RecordReader } from "../../../src/hub/reader.js";
import { utf8Text } from "../../../src/model/bytes.js";
import type { Diagnostic } from "../../../src/model/diagnostic.js";
import type { MarcRecord } from "../../../src/model/record.js";
import type { Chunks, OpenInput } from "../../../src/pipeline/input.js";
import type { FileFacts, ReadResult } from "../../messages.js";
import { BatchWriter, type Note } from "../batch.js";
import { canBeCopied, charsetOf, isPlainAscii } from "../originals.js";
import { InputText } from "./input-text.js";
import { withSyntaxPlace } from "./json-syntax.js";

const EXCERPT_SIZE = 2000;
const JSON_FORMATS = ["marc-in-json", "marc-hash"];

export class Collector {
  readonly batches = new BatchWriter();
  /** Diagnostics that belong to no record. */
  readonly notices: Diagnostic[] = [];

  private readonly files = new Set<FileFacts>();
  private file!: FileFacts;
  private text!: InputText;
  private reader!: () => RecordReader;
  /** The diagnostics of one record. They come before it; if it is skipped, nothing follows them. */
  private pending: Diagnostic[] = [];
  private repairs: Diagnostic[] | undefined;
  /** How the latest skipped record begins. */
  private excerpt = "";

  constructor(private readonly keepsOriginals: boolean) {}

  /** Returns the chunks that the file's reader is to be given. */
  startFile({ name, chunks }: OpenInput, reader: () => RecordReader): Chunks {
    const layout = { isBare: false, hasByteOrderMark: false, endsWithBlankLine: false };
    const { next: first } = this.batches;
    this.file = { name, first, count: 0, format: "", charsets: {}, canBeCopied: true, ...layout };
    [this.reader, this.text] = [reader, new InputText()];
    return this.text.watch(chunks, () => {
      const { format, offset } = reader();
      return !format || JSON_FORMATS.includes(format.name) ? offset : undefined;
    });
  }

  endFile(): void {
    this.addSkipped();
    this.file.endsWithBlankLine = /\n\r?\n$|\r\r$/.test(this.text.tail);
    if (this.file.count > 0) this.files.add(this.file);
  }

  addDiagnostic(diagnostic: Diagnostic): void {
    const { code, recordNumber, byteOffset, line, message } = diagnostic;
    if (recordNumber !== undefined) {
      this.addSkipped(recordNumber);
      this.pending.push(diagnostic);
    } else if (code === "EMPTY_INPUT") this.notices.push({ ...diagnostic, severity: "warning" });
    else if (code === "BAD_JSON" && line !== undefined && !diagnostic.remedies) {
      const place = `on line ${line}, column ${this.indentAt(byteOffset) + 1}`;
      this.notices.push({ ...diagnostic, message: `${place}, ${message}` });
    } else this.notices.push(diagnostic);
  }

  readonly addRepair = (code: string, message: string, tag?: string): void => {
    (this.repairs ??= []).push({ code, severity: "warning", message, tag });
  };

  /** Takes the bytes of the record that the latest diagnostic has given up. */
  addRejected(bytes: Uint8Array): void {
    const { utf16 } = this.reader().framer.window;
    const text = utf16 ? new TextDecoder(`utf-16${utf16}`).decode(bytes) : utf8Text(bytes);
    const error = this.pending.pop()!;
    const isSyntax = error.code === "BAD_JSON" && /^[[{]/.test(text);
    this.pending.push(
      isSyntax ? withSyntaxPlace(error, text, this.indentAt(error.byteOffset)) : error,
    );
    this.excerpt = text.slice(0, EXCERPT_SIZE);
    this.repairs = undefined;
  }

  addRecord(record: MarcRecord): void {
    const { file } = this;
    const reader = this.reader();
    const place = reader.place();
    this.addSkipped(place.recordNumber);
    file.canBeCopied &&= this.keepsOriginals && canBeCopied(reader);
    const original = file.canBeCopied ? reader.original() : undefined;
    const charset = charsetOf(record, reader, original);
    file.charsets[charset] = (file.charsets[charset] ?? 0) + Number(!isPlainAscii(record));
    const { pending: findings, repairs } = this;
    this.repairs = undefined;
    this.add({ place, charset, findings, repairs }, record, original);
  }

  take(progress: number): ReadResult {
    const files = [...this.files];
    this.files.clear();
    return { progress, batch: this.batches.take(), files, notices: this.notices.splice(0) };
  }

  /** Adds the record of the pending diagnostics as skipped, unless its number is `current`. */
  private addSkipped(current?: number): void {
    const { pending: findings, excerpt } = this;
    if (findings.length === 0 || findings[0]!.recordNumber === current) return;
    const { file, recordNumber, recordId, line, byteOffset } = findings.at(-1)!;
    const place = { file, recordNumber, recordId, line, byteOffset };
    this.add({ place, charset: "", findings, excerpt });
  }

  private add(note: Note, record?: MarcRecord, original?: Uint8Array): void {
    const { file, text } = this;
    if (file.count++ === 0) {
      const { byteOffset = Infinity } = note.place;
      file.format = this.reader().formatName;
      file.isBare = byteOffset < text.head.length && !/[!-~]/.test(text.head.slice(0, byteOffset));
      file.hasByteOrderMark = text.hasByteOrderMark;
    }
    this.batches.add(note, record, original);
    this.files.add(file);
    [this.pending, this.excerpt] = [[], ""];
  }

  /** How many characters stand before this byte on its line. In UTF-16 each takes two bytes. */
  private indentAt(byteOffset = 0): number {
    const column = this.text.columnAt(byteOffset);
    return this.reader().framer.window.utf16 ? column >> 1 : column;
  }
}

/** Records as the page holds them between jobs, each with what reading said of it. */
import { ByteWriter } from "../../src/model/bytes.js";
import type { Diagnostic, Place } from "../../src/model/diagnostic.js";
import type { MarcRecord } from "../../src/model/record.js";
import { storedRecord, storedSize, storeRecord } from "../../src/model/stored.js";
import type { Batch, Mark, Marking } from "../messages.js";

export interface Note {
  readonly place: Place;
  readonly charset: string;
  readonly findings: readonly Diagnostic[];
  /** Present for a skipped record: how it begins. */
  readonly excerpt?: string;
}

export interface Entry extends Note {
  readonly number: number;
  /** Undefined if it is skipped. */
  readonly record: MarcRecord | undefined;
}

export class BatchWriter {
  /** The number of the next record. */
  next = 1;
  private readonly records = new ByteWriter();
  private notes: Note[] = [];

  /** Showing one record costs reading its batch. */
  get isFull(): boolean {
    return this.notes.length >= 500 || this.records.length >= 512 << 10;
  }

  add(note: Note, record?: MarcRecord): void {
    this.next++;
    this.notes.push(note);
    if (record) storeRecord(record, this.records);
  }

  take(): Batch | undefined {
    const count = this.notes.length;
    if (count === 0) return undefined;
    const records = new Blob([this.records.written() as Uint8Array<ArrayBuffer>]);
    const notes = new Blob([JSON.stringify(this.notes)]);
    [this.notes, this.records.length] = [[], 0];
    return { first: this.next - count, count, records, notes };
  }
}

export async function entriesOf({ first, records, notes }: Batch): Promise<Entry[]> {
  const [buffer, text] = await Promise.all([records.arrayBuffer(), notes.text()]);
  const bytes = new Uint8Array(buffer);
  let at = 0;
  return (JSON.parse(text) as Note[]).map((note, index) => {
    const record = note.excerpt === undefined ? storedRecord(bytes, at) : undefined;
    if (record) at += storedSize(bytes, at);
    return Object.assign(note, { number: first + index, record });
  });
}

/** A mark's label is asked for once. One without a label is counted, and not listed. */
export type Marker = (key: string, label?: () => string, severity?: Mark["severity"]) => void;

/** Lets `visit` mark each record, and answers after each batch. */
export async function* markAll(
  batches: readonly Batch[],
  visit: (entry: Entry, mark: Marker) => void,
): AsyncGenerator<Marking> {
  for (const [at, batch] of batches.entries()) {
    const marks = new Map<string, Mark>();
    for (const entry of await entriesOf(batch)) {
      visit(entry, (key, label, severity) => {
        if (!marks.has(key)) marks.set(key, { key, label: label?.() ?? "", severity, numbers: [] });
        const { numbers } = marks.get(key)!;
        if (numbers.at(-1) !== entry.number) numbers.push(entry.number);
      });
    }
    yield { progress: (at + 1) / batches.length, marks: [...marks.values()] };
  }
}

/** Records as the page holds them between jobs, each with what reading said of it. */
import { ByteWriter } from "../../src/model/bytes.js";
import type { Diagnostic, Place } from "../../src/model/diagnostic.js";
import { MarcRecord } from "../../src/model/record.js";
import { storedRecord, storedSize, storeRecord } from "../../src/model/stored.js";
import type { Records, StoredBatch } from "../messages.js";

export interface Note {
  readonly place: Place;
  readonly charset: string;
  readonly findings: readonly Diagnostic[];
  /** The reader's warnings about JSON, for which `findings` has the schema's faults. */
  readonly repairs?: readonly Diagnostic[] | undefined;
  /** Present for a skipped record: how it begins. */
  readonly excerpt?: string;
}

interface StoredNote extends Note {
  /** Where its bytes start and end in the batch's `originals`, if they are kept. */
  readonly original?: readonly [start: number, end: number] | undefined;
}

export interface Entry extends StoredNote {
  readonly number: number;
  /** The record as it was read, and with its hand edit. Undefined if it is skipped. */
  readonly read: MarcRecord | undefined;
  readonly record: MarcRecord | undefined;
  readonly isDeleted: boolean;
}

export class BatchWriter {
  /** The number of the next record. */
  next = 1;
  private readonly records = new ByteWriter();
  private readonly originals = new ByteWriter();
  private notes: StoredNote[] = [];

  /** Batches are kept small, because showing one record means reading its whole batch. */
  get isFull(): boolean {
    return this.notes.length >= 500 || this.records.length >= 512 << 10;
  }

  add(note: Note, record?: MarcRecord, bytes?: Uint8Array): void {
    const { length } = this.originals;
    this.next++;
    this.notes.push({ ...note, original: bytes && [length, length + bytes.length] });
    if (record) storeRecord(record, this.records);
    if (bytes) this.originals.append(bytes);
  }

  take(): StoredBatch | undefined {
    const count = this.notes.length;
    if (count === 0) return undefined;
    const [records, originals] = [takeBlob(this.records), takeBlob(this.originals)];
    const notes = new Blob([JSON.stringify(this.notes)]);
    this.notes = [];
    return { first: this.next - count, count, records, notes, originals };
  }
}

function takeBlob(writer: ByteWriter): Blob {
  const blob = new Blob([writer.written() as Uint8Array<ArrayBuffer>]);
  writer.length = 0;
  return blob;
}

export interface EntryBatch {
  readonly entries: Entry[];
  readonly originals: Blob;
  /** From 0 to 1, with this batch done. */
  readonly progress: number;
}

/** The records that a job is given, a batch at a time. */
export async function* entriesOf({ batches, edits, only }: Records): AsyncGenerator<EntryBatch> {
  const wanted = only && new Set(only);
  const isWanted = (number: number) => wanted?.has(number) ?? true;
  for (const [done, { first, records, notes, originals }] of batches.entries()) {
    const [buffer, text] = await Promise.all([records.arrayBuffer(), notes.text()]);
    const bytes = new Uint8Array(buffer);
    let at = 0;
    const entries = (JSON.parse(text) as StoredNote[]).flatMap((note, index) => {
      const [number, start, isStored] = [first + index, at, note.excerpt === undefined];
      if (isStored) at += storedSize(bytes, at);
      if (!isWanted(number)) return [];
      const read = isStored ? storedRecord(bytes, start) : undefined;
      const { record: edited, isDeleted = false } = edits.get(number) ?? {};
      const record = edited ? MarcRecord.from(edited) : read;
      return Object.assign(note, { number, read, record, isDeleted });
    });
    yield { entries, originals, progress: (done + 1) / batches.length };
  }
}

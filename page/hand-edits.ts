/** What the user has corrected or deleted by hand, with a history for undoing it. */
import { fieldEquals } from "../src/model/field.js";
import { MarcRecord } from "../src/model/record.js";
import type { HandEdit, PlainRecord } from "./messages.js";
import { shortTitle } from "./record/title.js";

export interface TitledEdit extends HandEdit {
  readonly title: string;
}

interface HistoryEntry {
  readonly number: number;
  readonly before: TitledEdit | undefined;
  readonly after: TitledEdit | undefined;
  readonly box?: object | undefined;
}

export class HandEdits {
  /** By the record's number. A record that is as it was read has no entry. */
  readonly all = new Map<number, TitledEdit>();
  private readonly done: HistoryEntry[] = [];
  private undone: HistoryEntry[] = [];

  get canUndo(): boolean {
    return this.done.length > 0;
  }

  get canRedo(): boolean {
    return this.undone.length > 0;
  }

  /** In rising order. */
  get numbers(): number[] {
    return [...this.all.keys()].sort((a, b) => a - b);
  }

  get deleted(): number[] {
    return this.numbers.filter((number) => this.all.get(number)!.isDeleted);
  }

  /** The records that are edited and not deleted. */
  get changed(): number[] {
    return this.numbers.filter((number) => !this.all.get(number)!.isDeleted);
  }

  /** `read` is the record as it was read. Consecutive changes from one `box` are undone as one. */
  set(
    number: number,
    read: PlainRecord,
    { record = read, isDeleted }: HandEdit,
    box?: object,
  ): void {
    const isChanged = !areEqual(record, read);
    const title = shortTitle(MarcRecord.from(record));
    const after =
      isChanged || isDeleted
        ? { record: isChanged ? record : undefined, isDeleted, title }
        : undefined;
    const last = this.done.at(-1);
    const goesOn =
      box !== undefined && last?.box === box && last.number === number && !this.canRedo;
    const before = goesOn ? this.done.pop()!.before : this.all.get(number);
    if (before ?? after) this.done.push({ number, before, after, box });
    this.undone = [];
    this.put(number, after);
  }

  /** Each returns the number of the record that it has changed. */
  undo(): number | undefined {
    return this.replay(this.done, this.undone, "before");
  }

  redo(): number | undefined {
    return this.replay(this.undone, this.done, "after");
  }

  private replay(from: HistoryEntry[], to: HistoryEntry[], side: "before" | "after") {
    const entry = from.pop();
    if (!entry) return undefined;
    to.push({ ...entry, box: undefined });
    this.put(entry.number, entry[side]);
    return entry.number;
  }

  private put(number: number, edit: TitledEdit | undefined): void {
    if (edit) this.all.set(number, edit);
    else this.all.delete(number);
  }
}

function areEqual(a: PlainRecord, b: PlainRecord): boolean {
  return (
    a.leader === b.leader &&
    a.fields.length === b.fields.length &&
    a.fields.every((field, at) => fieldEquals(field, b.fields[at]))
  );
}

/** All that has been read of the input, and the hand edits to it. */
import type { Diagnostic } from "../src/model/diagnostic.js";
import { HandEdits } from "./hand-edits.js";
import type { FileFacts, ReadResult, Records, StoredBatch } from "./messages.js";

export class LoadedInput {
  readonly batches: StoredBatch[] = [];
  readonly files: FileFacts[] = [];
  readonly notices: Diagnostic[] = [];
  readonly edits = new HandEdits();
  /** Skipped records included. */
  count = 0;
  progress = 0;
  isComplete = false;

  /** `name` is for a heading, and `stem` for the names of downloads. */
  constructor(
    readonly name = "",
    readonly stem = "",
  ) {}

  add({ progress, batch, files, notices }: ReadResult): void {
    this.progress = progress;
    for (const notice of notices) this.notices.push(notice);
    if (files.length > 0 && this.files.at(-1)?.first === files[0]!.first) this.files.pop();
    this.files.push(...files);
    if (!batch) return;
    this.batches.push(batch);
    this.count += batch.count;
  }

  /** For a job: all records, or only those with these numbers. */
  records(only?: readonly number[]): Records {
    if (!only) return { batches: this.batches, edits: this.edits.all };
    const wanted = new Set(only);
    const batches = this.batches.filter(({ first, count }) =>
      only.some((number) => number >= first && number < first + count),
    );
    return { batches, edits: new Map([...this.edits.all].filter(([at]) => wanted.has(at))), only };
  }
}

/** The charsets of these files. Records of plain ASCII count only if there are no others. */
export function charsetsIn(files: readonly FileFacts[]): string[] {
  const all = files.flatMap(({ charsets }) => Object.entries(charsets));
  const proven = all.filter(([, count]) => count > 0);
  return [...new Set((proven.length > 0 ? proven : all).map(([name]) => name))];
}

import type { Mark, RecordView } from "../messages.js";

const BATCH_SIZE = 100;

/** Keeps records for paging. Full batches go into blobs, which the browser holds off the heap. */
export class Shelf {
  private readonly batches: Blob[] = [];
  private open: RecordView[] = [];
  private readonly marked: Record<Mark, number[]> = { finding: [], skipped: [] };

  /** Records come in the order of their numbers. */
  add(view: RecordView): void {
    if (view.rows.length === 0) this.marked.skipped.push(view.number);
    if (view.findings.length > 0) this.marked.finding.push(view.number);
    if (this.open.push(view) < BATCH_SIZE) return;
    this.batches.push(new Blob([JSON.stringify(this.open)]));
    this.open = [];
  }

  get counts() {
    return {
      records: this.batches.length * BATCH_SIZE + this.open.length,
      withFindings: this.marked.finding.length,
      skipped: this.marked.skipped.length,
    };
  }

  async get(number: number): Promise<RecordView | undefined> {
    const batch = this.batches[Math.floor((number - 1) / BATCH_SIZE)];
    const views = batch ? (JSON.parse(await batch.text()) as RecordView[]) : this.open;
    return views.find((view) => view.number === number);
  }

  /** The number of the next record with the mark, going round at the end. */
  seek(mark: Mark, after: number): number {
    const numbers = this.marked[mark];
    return numbers.find((number) => number > after) ?? numbers[0] ?? after;
  }
}

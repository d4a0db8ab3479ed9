/** Paging through the records. */
import { announce, byId, counted, onPress, setUsable } from "./dom.js";
import type { RecordView, Request, Summary } from "./messages.js";
import { drawRecord } from "./record.js";

export class Pager {
  private readonly send: (request: Request) => void;
  private readonly box = byId<HTMLInputElement>("number");
  private number = 1;
  private total = 0;
  /** Until the user pages, the summary is what a screen reader should hear. */
  private isQuiet = true;
  private isWaiting = true;

  constructor(send: (request: Request) => void) {
    this.send = send;
    onPress("previous", () => this.go(this.number - 1));
    onPress("next", () => this.go(this.number + 1));
    for (const mark of ["finding", "skipped"] as const)
      onPress(`next-${mark}`, () => send({ type: "seek", mark, after: this.number }));
    this.box.addEventListener("change", () => this.go(Math.trunc(this.box.valueAsNumber) || 1));
    document.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      const isTaken = (event.target as Element).matches("textarea, select, [type=number]");
      if (!step || isTaken || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey)
        return;
      if (this.total > 0) this.go(this.number + step);
    });
  }

  /** The same input, read again, opens at the same record. */
  reset(isNew: boolean): void {
    if (isNew) this.number = 1;
    this.total = 0;
    this.isWaiting = byId("viewer").hidden = true;
  }

  update({ records, withFindings, skipped, done }: Summary): void {
    this.total = records;
    this.box.max = String(records);
    byId("total").textContent = `of ${records.toLocaleString("en")}${done ? "" : " so far"}`;
    byId("next-skipped").hidden = skipped === 0;
    setUsable("next-finding", withFindings > 0);
    setUsable("next", this.number < records);
    if (!this.isWaiting || (records < this.number && !done)) return;
    this.isWaiting = false;
    this.go(this.number, true);
  }

  show(record: RecordView): void {
    const { number, title, findings } = record;
    // The user may have paged on since this one was asked for.
    if (number !== this.number) return;
    byId("record").replaceChildren(...drawRecord(record));
    byId("viewer").hidden = false;
    if (!this.isQuiet)
      announce(
        `Record ${number} of ${this.total}: ${title}. ${counted(findings.length, "finding")}.`,
      );
  }

  go(number: number, isQuiet = false): void {
    this.isQuiet = isQuiet;
    this.box.valueAsNumber = this.number = Math.max(1, Math.min(number, this.total));
    setUsable("previous", this.number > 1);
    setUsable("next", this.number < this.total);
    this.send({ type: "show", number: this.number });
  }
}

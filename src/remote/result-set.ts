/** How far the records of one SRU query have come, and whether any is missing or comes twice. */
import { MarcError } from "../model/diagnostic.js";
import { dataOf, wrapperText } from "./record-part.js";
import type { RecordPart } from "./splitter.js";
import { diagnosticsIn, type SruDiagnostic } from "./sru-diagnostics.js";
import { textAt, type XmlNode } from "./xml.js";

/** The diagnostic "First record position out of range". */
const OUT_OF_RANGE = 61;

export class ResultSet {
  /** The position of the next record, from 1. */
  next = 1;
  /** Undefined unless the server gives an exact count. */
  total: number | undefined;
  /** Where the current page began. */
  private start = 1;
  /** The data of the records on the page before, and on this one. */
  private before = new Set<string>();
  private current = new Set<string>();

  /** Returns a warning if the count has changed since the page before. */
  readTotal(envelope: XmlNode): string | undefined {
    const { total: before } = this;
    const count = textAt(envelope, "numberOfRecords");
    const isExact = /^$|exact$/.test(textAt(envelope, "resultCountPrecision"));
    if (/^\d+$/.test(count) && isExact) this.total = Number(count);
    if (before === undefined || before === this.total) return undefined;
    return `the result has changed from ${before} to ${this.total} records, so some may be missing or come twice`;
  }

  /**
   * Takes the next record. Some servers count positions from 0, or on each page anew, so one that
   * is too low marks a repeat only if its data has come before too, or the count is reached.
   */
  add(
    record: RecordPart,
    isSurrogate: boolean,
  ): { isRepeat?: boolean; gap?: MarcError | undefined } {
    const position = Number(/recordPosition>\s*(\d+)/.exec(wrapperText(record))?.[1] ?? 0);
    const data = dataOf(record);
    this.current.add(data);
    // Without positions, only the records that open a page can be told for repeats.
    const isEarly = position > 0 ? position < this.next : this.next === this.start && !isSurrogate;
    if (isEarly && (this.before.has(data) || (position > 0 && this.isPastTotal)))
      return { isRepeat: true };
    const gap = this.skipTo(position);
    this.next++;
    return { gap };
  }

  /** After a page with records. `isRepeat` if none of them was new. */
  endPage(envelope: XmlNode) {
    const isStuck = this.next === this.start;
    const stated = Number(textAt(envelope, "nextRecordPosition")) || 0;
    const gap = this.skipTo(Math.min(stated, (this.total ?? Infinity) + 1));
    [this.before, this.current, this.start] = [this.current, new Set(), this.next];
    // A next position past the count is followed too, since some servers count only the page.
    const { total, next } = this;
    const hasMore = total === undefined ? stated > 0 : next <= total || stated >= next;
    return { isRepeat: isStuck && !this.isPastTotal, gap, hasMore: hasMore && !isStuck };
  }

  /** The diagnostics of a page without records, but for one that only says that there are no more. */
  refusalsIn(envelope: XmlNode): SruDiagnostic[] {
    if (this.isPastTotal) return [];
    const mayBeOver =
      this.next === 1 ? textAt(envelope, "numberOfRecords") === "0" : this.total === undefined;
    return diagnosticsIn(envelope).filter(({ number }) => number !== OUT_OF_RANGE || !mayBeOver);
  }

  /** What is wrong, if a page without records or diagnostics is not the result's end. */
  endWithout(envelope: XmlNode): MarcError | undefined {
    // A later page must not take back the count of the first, as it does when the result has expired.
    if (this.next === 1) this.readTotal(envelope);
    const { total, next } = this;
    if (total !== undefined && total >= next)
      return fault(`the server has found ${total} records, but gives only ${next - 1}`);
    const isAnswer = next > 1 || textAt(envelope, "numberOfRecords") !== "";
    return isAnswer
      ? undefined
      : fault("the answer has no records, no count of them and no diagnostic");
  }

  private get isPastTotal(): boolean {
    return this.next > (this.total ?? Infinity);
  }

  private skipTo(position: number): MarcError | undefined {
    const { next } = this;
    if (position <= next) return undefined;
    this.next = position;
    return fault(`the server leaves out records ${next} to ${position - 1}`);
  }
}

function fault(message: string): MarcError {
  return new MarcError("SERVER_ERROR", message);
}

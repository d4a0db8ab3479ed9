/** Counts formats, charsets, record types, tags and subfields. */
import { bump, type Counts } from "../model/counts.js";
import { isDataField } from "../model/field.js";
import type { Origin } from "../model/origin.js";
import { CONTROL, digitSlot, SUBFIELD_DELIMITER, TAG_MASK, tagOf } from "../model/packed.js";
import { type MarcRecord, packedOf } from "../model/record.js";
import type { Step } from "./step.js";

/** A count's key is one of these letters, and then a name; or a tag; or a tag and a code. */
export const KINDS = {
  format: "f",
  charset: "c",
  recordType: "t",
  recordsWithTag: "r",
  fields: "n",
  subfields: "s",
} as const;

// A tag's counters: one for each ASCII code, and then these.
const FIELDS = 0x80;
const RECORDS = 0x81;
const LATEST_RECORD = 0x82;

export class Statistics implements Step {
  private counts: Counts = new Map();
  private readonly tags = new Map<number, Float64Array>();
  private readonly numbered = new Array<Float64Array | undefined>(0x1000);
  private number = 0;

  /** HOT. Walks the packed data, and makes no fields. */
  apply(record: MarcRecord, origin: Origin): MarcRecord {
    const { bytes, start, index } = packedOf(record);
    const number = ++this.number;
    bump(this.counts, KINDS.format + origin.formatName);
    bump(this.counts, KINDS.charset + origin.charset);
    bump(this.counts, KINDS.recordType + record.leader.slice(6, 8));
    let hasOddCodes = false;
    for (let entry = 0, at = start; entry < index.length; entry += 2) {
      const key = index[entry]!;
      const end = start + index[entry + 1]!;
      const counters = this.countersOf(key & TAG_MASK);
      counters[FIELDS]!++;
      if (counters[LATEST_RECORD] !== number) counters[RECORDS]!++;
      counters[LATEST_RECORD] = number;
      for (at = key & CONTROL ? end : at; at < end; at++) {
        if (bytes[at] !== SUBFIELD_DELIMITER) continue;
        const code = bytes[++at]!;
        if (code < 0x80) counters[code]!++;
        else hasOddCodes = true;
      }
    }
    if (hasOddCodes) this.countOddCodes(record);
    return record;
  }

  takeCounts(): Counts {
    const { counts } = this;
    this.counts = new Map();
    for (const [key, counters] of this.tags) {
      if (counters[FIELDS] === 0) continue;
      const tag = tagOf(key);
      bump(counts, KINDS.fields + tag, counters[FIELDS]);
      bump(counts, KINDS.recordsWithTag + tag, counters[RECORDS]);
      for (let code = 0; code < 0x80; code++)
        if (counters[code]! > 0)
          bump(counts, KINDS.subfields + tag + String.fromCharCode(code), counters[code]);
      counters.fill(0);
    }
    return counts;
  }

  private countersOf(key: number): Float64Array {
    const slot = digitSlot(key);
    let counters = slot < 0 ? this.tags.get(key) : this.numbered[slot];
    if (counters) return counters;
    this.tags.set(key, (counters = new Float64Array(LATEST_RECORD + 1)));
    if (slot >= 0) this.numbered[slot] = counters;
    return counters;
  }

  /** The codes that are packed as bytes beyond ASCII. */
  private countOddCodes(record: MarcRecord): void {
    for (const { tag, subfields } of record.fields.filter(isDataField))
      for (const { code } of subfields)
        if (/[^\0-\x1c -\x7f]/.test(code)) bump(this.counts, KINDS.subfields + tag + code);
  }
}

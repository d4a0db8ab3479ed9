/**
 * The inside of a record: field data as UTF-8, laid out as ISO 2709 lays it out.
 *
 *     control field   value 1E
 *     data field      ind1 ind2 (1F code value)* 1E
 *
 * A value may itself hold U+001D, U+001E or U+001F. Those are stored as the stand-in bytes FD, FE
 * and FF, which UTF-8 never uses, so 1E and 1F are always structure. A record has exactly one
 * packed form: equal fields are equal bytes.
 */
import { ByteWriter, putUtf8, SLACK } from "./bytes.js";
import type { Field } from "./field.js";

export const RECORD_TERMINATOR = 0x1d;
export const FIELD_TERMINATOR = 0x1e;
export const SUBFIELD_DELIMITER = 0x1f;
/** The lowest stand-in. Masking a stand-in with 0x1f gives the character that it stands for. */
export const STAND_IN = 0xfd;

/** A field's key is its tag's three bytes, the first lowest, plus this bit for a control field. */
export const CONTROL = 1 << 24;
export const TAG_MASK = CONTROL - 1;

export interface Packed {
  /** Shared with a few other records. */
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
  /** Two numbers a field: its key, and the offset from `start` just past its terminator. */
  readonly index: readonly number[];
  readonly hasStandIns: boolean;
}

export function tagKey(tag: string): number {
  return tag.charCodeAt(0) | (tag.charCodeAt(1) << 8) | (tag.charCodeAt(2) << 16);
}

/** Whether a tag is three digits. They have 3 for their high half, and adding 6 leaves it so. */
export function isNumber(key: number): boolean {
  return (key & 0xf0f0f0) === 0x303030 && ((key + 0x060606) & 0xf0f0f0) === 0x303030;
}

const numericTags = new Array<string | undefined>(0x1000);

/** For a tag of digits, its own number below 0x1000, by which a table can be indexed; else -1. */
export function digitSlot(key: number): number {
  if ((key & 0xf0f0f0) !== 0x303030) return -1;
  return (key & 0xf) | ((key >> 4) & 0xf0) | ((key >> 8) & 0xf00);
}

export function tagOf(key: number): string {
  const slot = digitSlot(key);
  return slot < 0 ? spellTag(key) : (numericTags[slot] ??= spellTag(key));
}

function spellTag(key: number): string {
  return String.fromCharCode(key & 0xff, (key >> 8) & 0xff, (key >> 16) & 0xff);
}

/** Where field number `field` starts in `packed.bytes`. One past the last field gives the end. */
export function fieldStart(packed: Packed, field: number): number {
  return packed.start + (field === 0 ? 0 : packed.index[2 * field - 1]!);
}

// An ArrayBuffer for each record would cost more than decoding it. Records share small slabs,
// so one kept record pins at most this much.
let slabSize = 16 << 10;
let slab = new Uint8Array(0);
let used = 0;

/** For a process that keeps no records, such as the command: fewer slabs are less work for the collector. */
export function useLargeSlabs(): void {
  slabSize = 96 << 10;
}

/** Copies field data that is already in packed form. Takes ownership of `index`. */
export function pack(data: Uint8Array, index: number[], hasStandIns: boolean): Packed {
  const size = data.length;
  let bytes = slab;
  let start = used;
  if (start + size + SLACK <= bytes.length) used += size;
  else {
    const isLarge = size > slabSize / 2;
    bytes = new Uint8Array((isLarge ? size : slabSize) + SLACK);
    start = 0;
    if (!isLarge) [slab, used] = [bytes, size];
  }
  bytes.set(data, start);
  return { bytes, start, end: start + size, index, hasStandIns };
}

/** Gathers one record's fields in packed form. Reusable: `reset`, write, `finish`. */
export class Packer extends ByteWriter {
  index: number[] = [];
  hasStandIns = false;

  reset(): void {
    // One huge record should not keep its room for ever.
    if (this.bytes.length > 1 << 20)
      this.view = new DataView((this.bytes = new Uint8Array(1024)).buffer);
    this.length = 0;
    this.index = [];
    this.hasStandIns = false;
  }

  /** Writes one character of a value at `at`, and returns the position after it. Reserves nothing. */
  putCharacter(at: number, point: number): number {
    if (point > SUBFIELD_DELIMITER || point < RECORD_TERMINATOR)
      return putUtf8(this.bytes, at, point);
    this.hasStandIns = true;
    this.bytes[at] = point | 0xe0;
    return at + 1;
  }

  /** Appends a value, an indicator or a code. */
  value(text: string): void {
    const from = this.length;
    this.text(text);
    if (!/[\x1d-\x1f]/.test(text)) return;
    for (let at = from; at < this.length; at++) {
      if (this.bytes[at]! <= SUBFIELD_DELIMITER) this.putCharacter(at, this.bytes[at]!);
    }
  }

  endField(key: number): void {
    this.byte(FIELD_TERMINATOR);
    this.index.push(key, this.length);
  }

  /** Appends a field that has passed `assertField`. */
  field(field: Field): void {
    if ("subfields" in field) {
      this.value(field.ind1);
      this.value(field.ind2);
      for (const { code, value } of field.subfields) {
        this.byte(SUBFIELD_DELIMITER);
        this.value(code);
        this.value(value);
      }
      this.endField(tagKey(field.tag));
    } else {
      this.value(field.value);
      this.endField(tagKey(field.tag) | CONTROL);
    }
  }

  /** Appends fields `first` up to `last` of another record, without decoding them. */
  copyFields(source: Packed, first: number, last = first + 1): void {
    if (first === last) return;
    const { index } = source;
    const start = fieldStart(source, first);
    const shift = this.length - (start - source.start);
    this.copy(source.bytes, start, fieldStart(source, last));
    for (let at = 2 * first; at < 2 * last; at += 2)
      this.index.push(index[at]!, index[at + 1]! + shift);
    this.hasStandIns ||= source.hasStandIns;
  }

  finish(): Packed {
    return pack(this.written(), this.index, this.hasStandIns);
  }
}

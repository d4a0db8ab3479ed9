/**
 * The fast path of the text encoders: one kernel that writes a packed record between pieces of
 * markup. A format describes its markup as a `Layout`. What needs more than that, such as a
 * diagnostic, is left to the format's plain encoder: one field if it has a `Fallback`, else the record.
 */
import { type ByteWriter, utf8Bytes } from "../model/bytes.js";
import { LEADER_LENGTH } from "../model/leader.js";
import { FIELD_TERMINATOR, fieldStart, type Packed, SUBFIELD_DELIMITER } from "../model/packed.js";
import { type MarcRecord, packedOf } from "../model/record.js";
import * as memory from "./kernel-memory.js";
import { type Kernels, kernelsFor } from "./kernels.js";
import * as own from "./stencil-memory.js";

// Placeholders for a layout's markup. Each may stand in any piece of a field, any number of times.
export const TAG = "\x01\x01\x01";
export const IND1 = "\x02";
export const IND2 = "\x03";
/** Between two values, the code of the second. */
export const CODE = "\x04";
/** Between two values, the code of the first. */
export const CODE_BEFORE = "\x06";
/** The fallback's `label`. */
export const LABEL = "\x07";
/** The field's number, from 1. */
export const NUMBER = "\x08";
/** Only in the record's opening. */
export const LEADER = "\x05".repeat(LEADER_LENGTH);

const HOLES = [TAG, IND1, IND2, CODE, CODE_BEFORE, LABEL, NUMBER];

/** What an ASCII character is written as, in at most 14; or undefined to leave it to the plain path. */
type Escape = (character: string) => string | undefined;

export interface Layout {
  /** Before and after the fields, and between two of them. */
  readonly record: readonly [open: string, close: string, separator: string];
  /** Before and after a control field's value. */
  readonly control: readonly [open: string, close: string];
  /** Before a data field's first value, between two values, and after the last. */
  readonly data: readonly [open: string, between: string, close: string];
  readonly escapeValue: Escape;
  /** Default: as `escapeValue`. */
  readonly escapeControlValue?: Escape;
  /** For tags. Only a result of one character can be used. */
  readonly escapeName: Escape;
  /** Default for these three: as for a tag. The last two may give several characters. */
  readonly escapeLeader?: Escape;
  readonly escapeCode?: Escape;
  readonly escapeIndicator?: Escape;
  /** Flags from kernel-memory.ts for what only the plain path can write. */
  readonly refused?: number;
  /**
   * Puts `mark` round a value that has a blank at either end or holds one of `within`. One that
   * starts with one of `neverFirst`, or has white space beyond ASCII at an end, is left to the plain path.
   */
  readonly quotes?: { readonly mark: string; readonly within: string; readonly neverFirst: string };
}

/** A plain encoder that can write single fields. They count from 0. */
export interface Fallback {
  /** Up to 14 ASCII characters, such as the record's number. */
  readonly label?: string;
  /** Whether the stencil must leave a field alone, though it could write it. */
  readonly keeps?: (packed: Packed, field: number) => boolean;
  /** Writes a field, without the separator. */
  write(packed: Packed, field: number, out: ByteWriter): void;
}

/** Writes a record; or writes nothing, calls no `write`, and returns false. */
export type Stencil = (record: MarcRecord, out: ByteWriter, fallback?: Fallback) => boolean;

const stencils = new Map<string, Stencil>();
/** The setup that the kernels' memory holds. */
let current: Uint8Array | undefined;

/** The stencil of this name, made from `layout` on first use. */
export function stencilFor(
  context: { readonly fast: boolean },
  name: string,
  layout: () => Layout,
): Stencil {
  const kernels = kernelsFor(context);
  if (!kernels) return () => false;
  if (!stencils.has(name)) stencils.set(name, createStencil(kernels, layout()));
  return stencils.get(name)!;
}

function createStencil({ bytes, numbers, stencil }: Kernels, layout: Layout): Stencil {
  const setup = toSetup(layout);
  const [, close, separator] = layout.record;
  // One byte of data gives at most an empty field's markup, and adds 8 to the index.
  const growth = 64 + [separator, ...layout.control, ...layout.data].join("").length;
  const mostData = Math.min(
    Math.floor(memory.OUTPUT_SIZE / growth) - 32,
    (memory.DATA - memory.INDEX) / 8 - 16,
  );

  /** Brings as many fields from `first` on into memory as fit, and returns how many. */
  function load(packed: Packed, first: number, fallback: Fallback | undefined): number {
    const { index } = packed;
    const start = fieldStart(packed, first);
    const keeps = fallback?.keeps;
    let count = 0;
    for (let entry = 2 * first; entry < index.length; entry += 2, count++) {
      const end = packed.start + index[entry + 1]! - start;
      if (end > mostData) break;
      const isKept = keeps?.(packed, first + count);
      numbers[(memory.INDEX >> 2) + 2 * count] = index[entry]! | (isKept ? own.LEFT_OUT : 0);
      numbers[(memory.INDEX >> 2) + 2 * count + 1] = end;
    }
    bytes.set(packed.bytes.subarray(start, fieldStart(packed, first + count)), memory.DATA);
    numbers[own.FIELDS_BEFORE >> 2] = first;
    return count;
  }

  /** Writes a field that is too large for the memory, some subfields at a time; or writes nothing. */
  function inParts(packed: Packed, field: number, out: ByteWriter): boolean {
    const [start, end] = [fieldStart(packed, field), fieldStart(packed, field + 1) - 1];
    const mark = out.length;
    for (let from = start + 2, to; from < end; from = to) {
      const part = packed.bytes.subarray(from, Math.min(from + mostData, end));
      to = from + (from + part.length < end ? part.lastIndexOf(SUBFIELD_DELIMITER) : part.length);
      if (to <= from || part[0] !== SUBFIELD_DELIMITER) break;
      const size = to - from + 3;
      bytes.set(packed.bytes.subarray(start, start + 2), memory.DATA);
      bytes.set(part, memory.DATA + 2);
      bytes[memory.DATA + size - 1] = FIELD_TERMINATOR;
      const flags = (from > start + 2 ? own.GOES_ON : 0) | (to < end ? own.UNFINISHED : 0);
      numbers.set([packed.index[2 * field]! | flags, size], memory.INDEX >> 2);
      if (stencil(0, 1, size) === 0) break;
      out.append(bytes.subarray(memory.OUTPUT, numbers[own.OUTPUT_END >> 2]));
      if (to === end) return true;
    }
    out.length = mark;
    return false;
  }

  return (record, out, fallback) => {
    const packed = packedOf(record);
    const { leader } = record;
    const total = packed.index.length / 2;
    if (packed.hasStandIns || total === 0) return false;
    if (current !== setup) bytes.set((current = setup), memory.STENCIL);
    for (let at = 0; at < LEADER_LENGTH; at++) bytes[memory.LEADER + at] = leader.charCodeAt(at);
    if (fallback?.label) setWord(bytes, own.LABEL_WORD, fallback.label);

    const mark = out.length;
    for (let first = 0; first < total;) {
      const count = load(packed, first, fallback);
      const size = fieldStart(packed, first + count) - fieldStart(packed, first);
      // A field that is too large for the memory is a batch of its own.
      const batch = count || 1;
      for (let field = first === 0 ? -1 : 0; field < batch; field++) {
        field = stencil(field, count, size);
        out.append(bytes.subarray(memory.OUTPUT, numbers[own.OUTPUT_END >> 2]));
        if (field === batch) break;
        const isLong = field === count && !fallback?.keeps?.(packed, first);
        if (isLong && inParts(packed, first, out)) break;
        if (field < 0 || !fallback) {
          out.length = mark;
          return false;
        }
        if (first + field > 0) out.text(separator);
        fallback.write(packed, first + field, out);
      }
      first += batch;
    }
    if (close !== "") out.text(close);
    return true;
  };
}

function setWord(bytes: Uint8Array, at: number, text: string): void {
  for (let i = 0; i < text.length; i++) bytes[at + i] = text.charCodeAt(i);
  bytes[at + own.WORD_LENGTH] = text.length;
}

/** The pieces and tables as they lie in the kernels' memory, from `STENCIL` on. */
function toSetup(layout: Layout): Uint8Array {
  const { escapeValue, escapeControlValue = escapeValue, quotes } = layout;
  const bytes = new Uint8Array(own.NUMBER_WORD + 16);
  const view = new DataView(bytes.buffer);
  const [open, afterLeader] = layout.record[0].split(LEADER);
  const pieces = [open!, afterLeader ?? "", layout.record[2], ...layout.control, ...layout.data];
  pieces.forEach((piece, number) => {
    let at = own.RECORD_OPEN + number * (own.AFTER_LEADER - own.RECORD_OPEN);
    for (const [, text, hole] of piece.matchAll(/([^\x01-\x08]*)(\x01{3}|[^]|$)/g)) {
      const written = utf8Bytes(text!);
      view.setUint16(at, written.length, true);
      bytes.set(written, at + 4);
      if (!hole) break;
      view.setUint16(at + 2, own.TAG_WORD + 16 * HOLES.indexOf(hole), true);
      at += 4 + written.length;
    }
    if (piece.includes(NUMBER)) setWord(bytes, own.NUMBER_WORD, "0");
  });
  view.setInt32(own.REFUSED, layout.refused ?? 0, true);
  bytes[own.QUOTE_MARK] = quotes?.mark.charCodeAt(0) ?? 0;
  bytes[own.HAS_LEADER] = Number(afterLeader !== undefined);

  for (let byte = 0; byte < 0x80; byte++) {
    const character = String.fromCharCode(byte);
    const set = (table: number, text = "") => setWord(bytes, table + 16 * byte, text);
    if (byte >= 0x20 && byte < 0x7f) {
      const name = layout.escapeName(character)?.match(/^.$/)?.[0];
      bytes[own.NAMES + byte] = name?.charCodeAt(0) ?? 0;
      const inLeader = (layout.escapeLeader ?? layout.escapeName)(character);
      bytes[own.LEADER_NAMES + byte] = inLeader?.length === 1 ? inLeader.charCodeAt(0) : 0;
      set(own.CODES, layout.escapeCode ? layout.escapeCode(character) : name);
      set(own.INDICATORS, layout.escapeIndicator ? layout.escapeIndicator(character) : name);
    }
    const text = escapeValue(character);
    set(own.VALUE_ESCAPES, text);
    set(own.CONTROL_ESCAPES, escapeControlValue(character));
    const needsQuotes = quotes?.within.includes(character);
    for (const table of [own.VALUE_ESCAPES, own.CONTROL_ESCAPES]) {
      bytes[table + 16 * byte + own.WORD_FLAGS] =
        (needsQuotes ? own.NEEDS_QUOTES : 0) |
        (quotes?.neverFirst.includes(character) ? own.NEVER_FIRST : 0);
    }
    if (byte < 0x20 || text !== character || needsQuotes)
      bytes[own.STOPS + (byte & 0xf)]! |= 1 << (byte >> 4);
  }
  return bytes.slice(memory.STENCIL);
}

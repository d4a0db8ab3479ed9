/**
 * The fast path of the text encoders: one loop that writes a packed record's fields between fixed
 * pieces of markup. A format describes its markup as a `Layout`. A record that needs more than
 * that, such as a diagnostic or an escaped indicator, is left to the format's plain encoder.
 */
import type { ByteWriter } from "../../model/bytes.js";
import { CONTROL, FIELD_TERMINATOR, type Packed, SUBFIELD_DELIMITER } from "../../model/packed.js";
import { copyRun, stopTable, toWords } from "./words.js";

/** Placeholders for a layout's markup, each as wide as what replaces it. */
export const TAG = "\x01\x01\x01";
export const IND1 = "\x02";
export const IND2 = "\x03";
export const CODE = "\x04";

/** What an ASCII character of a value is written as, or undefined to leave the record to the plain path. */
export type Escape = (character: string) => string | undefined;

export interface Layout {
  /** Between two fields. */
  readonly separator: string;
  /** Before and after a control field's value. */
  readonly control: readonly [open: string, close: string];
  /** Before a data field's first value, between two values, and after the last. */
  readonly data: readonly [open: string, between: string, close: string];
  readonly escapeValue: Escape;
  /** Default: as `escapeValue`. */
  readonly escapeControlValue?: Escape;
  /** For tags and codes. One that changes takes the plain path. */
  readonly escapeName: Escape;
  /** An indicator may also change into one other character. Default: as `escapeName`. */
  readonly escapeIndicator?: Escape;
  /** First bytes of sequences that may need the plain path. `isPlain` then sees four bytes from there. */
  readonly suspects?: { readonly bytes: readonly number[]; isPlain(word: number): boolean };
}

/** Writes `open`, the fields and `close`; or writes nothing and returns false. */
export type Stencil = (open: string, packed: Packed, close: string, out: ByteWriter) => boolean;

/** Larger records take the plain path, so that reserving for the worst case stays cheap. */
const MOST_DATA = 1 << 18;

// All that a layout fixes is held in closures and not in objects. The compiler then takes it for
// constants, which is worth a third of the time.
export function createStencil(layout: Layout): Stencil {
  const { separator, control, data, suspects, escapeValue, escapeName } = layout;
  const [controlOpen, dataOpen] = [separator + control[0], separator + data[0]];
  const putControlOpen = markup(controlOpen);
  const putControlClose = markup(control[1]);
  const putDataOpen = markup(dataOpen);
  const putBetween = markup(data[1]);
  const putDataClose = markup(data[2]);
  const controlTagAt = controlOpen.indexOf(TAG);
  const dataTagAt = dataOpen.indexOf(TAG);
  const ind1At = dataOpen.indexOf(IND1);
  const ind2At = dataOpen.indexOf(IND2);
  const firstCodeAt = dataOpen.indexOf(CODE);
  const codeAt = data[1].indexOf(CODE);
  const values = escaping(escapeValue, suspects);
  const controlValues = layout.escapeControlValue ? escaping(layout.escapeControlValue, suspects) : values;
  const valueStops = values.stops;
  const controlStops = controlValues.stops;
  const names = nameTable(escapeName);
  const indicators = nameTable(layout.escapeIndicator ?? escapeName);
  /** The most bytes written for one byte of a packed record. */
  const growth = Math.max(16, separator.length + Math.max(control.join("").length, data.join("").length));

  /** HOT. Writes each field after a separator. Returns the end, or -1 to give up. */
  function putFields({ index, view: source, start }: Packed, view: DataView, to: number): number {
    for (let entry = 0, from = start; entry < index.length; entry += 2) {
      const key = index[entry]!;
      if (names[key & 0xff] === 0 || names[(key >> 8) & 0xff] === 0 || names[(key >> 16) & 0xff] === 0) return -1;

      if (key & CONTROL) {
        const tagAt = to + controlTagAt;
        to = putControlOpen(view, to);
        putTag(view, tagAt, key);
        for (;;) {
          const count = copyRun(source, from, view, to, controlStops);
          from += count + 1;
          to += count;
          if (source.getUint8(from - 1) === FIELD_TERMINATOR) break;
          to = controlValues.putStop(source, from - 1, view, to);
          if (to < 0) return -1;
        }
        to = putControlClose(view, to);
        continue;
      }

      const head = source.getInt32(from, true);
      const ind1 = indicators[head & 0xff]!;
      const ind2 = indicators[(head >> 8) & 0xff]!;
      const hasSubfield = ((head >> 16) & 0xff) === SUBFIELD_DELIMITER;
      if (ind1 === 0 || ind2 === 0 || !hasSubfield || names[head >>> 24] === 0) return -1;
      const open = to;
      to = putDataOpen(view, to);
      putTag(view, open + dataTagAt, key);
      view.setUint8(open + ind1At, ind1);
      view.setUint8(open + ind2At, ind2);
      view.setUint8(open + firstCodeAt, head >>> 24);
      from += 4;
      for (;;) {
        const count = copyRun(source, from, view, to, valueStops);
        from += count;
        to += count;
        const next = source.getUint16(from, true);
        if ((next & 0xff) === SUBFIELD_DELIMITER) {
          if (names[next >> 8] === 0) return -1;
          const at = to + codeAt;
          to = putBetween(view, to);
          view.setUint8(at, next >> 8);
          from += 2;
        } else if ((next & 0xff) === FIELD_TERMINATOR) break;
        else if ((to = values.putStop(source, from++, view, to)) < 0) return -1;
      }
      from++;
      to = putDataClose(view, to);
    }
    return to;
  }

  return (open, packed, close, out) => {
    const size = packed.end - packed.start;
    if (packed.hasStandIns || size === 0 || size > MOST_DATA) return false;
    const mark = out.length;
    out.reserve(3 * open.length + size * growth);
    // The first field needs no separator, so the opening is written over it.
    const end = putFields(packed, out.view, mark + open.length - separator.length);
    if (end < 0) return false;
    out.text(open);
    out.length = end;
    out.text(close);
    return true;
  };
}

/** A function that writes this text, and up to seven bytes past it, and returns its end. */
function markup(text: string): (view: DataView, at: number) => number {
  const words = toWords(text);
  const { length } = text;
  const first = words[0] ?? 0;
  const second = words[1] ?? 0;
  return (view, at) => {
    view.setFloat64(at, first, true);
    if (length > 8) view.setFloat64(at + 8, second, true);
    for (let done = 16; done < length; done += 8) view.setFloat64(at + done, words[done >> 3]!, true);
    return at + length;
  };
}

function putTag(view: DataView, at: number, key: number): void {
  view.setUint16(at, key, true);
  view.setUint8(at + 2, key >> 16);
}

/** Where the plain text of a value stops, and how to write the byte that stops it. */
function escaping(escape: Escape, suspects: Layout["suspects"]) {
  const texts = Array.from({ length: 0x80 }, (_, byte) => escape(String.fromCharCode(byte)));
  const isSuspect = (byte: number) => suspects?.bytes.includes(byte) === true;
  const changes = (byte: number) => byte < 0x80 && texts[byte] !== String.fromCharCode(byte);
  return {
    stops: stopTable((byte) => byte < 0x20 || changes(byte) || isSuspect(byte)),
    /** Returns the end, or -1 to give up. */
    putStop(source: DataView, from: number, view: DataView, to: number): number {
      const byte = source.getUint8(from);
      if (isSuspect(byte) && !suspects!.isPlain(source.getInt32(from, true))) return -1;
      const text = byte < 0x80 ? texts[byte] : String.fromCharCode(byte);
      if (text === undefined) return -1;
      for (let at = 0; at < text.length; at++) view.setUint8(to + at, text.charCodeAt(at));
      return to + text.length;
    },
  };
}

/** For each byte, the byte written for it; or 0 if it takes the plain path. */
function nameTable(escape: Escape): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => {
    const text = byte >= 0x20 && byte < 0x7f ? escape(String.fromCharCode(byte)) : undefined;
    return text?.length === 1 ? text.charCodeAt(0) : 0;
  });
}

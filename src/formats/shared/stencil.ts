/**
 * The fast path of the text encoders: one loop that writes a packed record's fields between fixed
 * pieces of markup. A format describes its markup as a `Layout`. A record that needs more than
 * that, such as a diagnostic or an escaped indicator, is left to the format's plain encoder.
 */
import type { ByteWriter } from "../../model/bytes.js";
import { CONTROL, FIELD_TERMINATOR, type Packed, SUBFIELD_DELIMITER } from "../../model/packed.js";
import { copyRun, type Stops, stopTable, toWords } from "./words.js";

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
  /** For tags, indicators and codes. Only a result of one character can be used. */
  readonly escapeName: Escape;
  /** Default: as `escapeName`. */
  readonly escapeIndicator?: Escape;
  /** First bytes of sequences that may need the plain path. `isPlain` then sees four bytes from there. */
  readonly suspects?: { readonly bytes: readonly number[]; isPlain(word: number): boolean };
}

/** Larger records take the plain path, so that reserving for the worst case stays cheap. */
const MOST_DATA = 1 << 18;

class Markup {
  readonly words: Float64Array;
  readonly length: number;
  /** Where each placeholder stands. */
  readonly tag: number;
  readonly ind1: number;
  readonly ind2: number;
  readonly code: number;

  constructor(text: string) {
    this.words = toWords(text);
    this.length = text.length;
    this.tag = text.indexOf(TAG);
    this.ind1 = text.indexOf(IND1);
    this.ind2 = text.indexOf(IND2);
    this.code = text.indexOf(CODE);
  }

  /** Writes the markup, and up to seven bytes past it. Returns its end. */
  put(view: DataView, at: number): number {
    const { words } = this;
    for (let word = 0; word < words.length; word++)
      view.setFloat64(at + 8 * word, words[word]!, true);
    return at + this.length;
  }
}

/** How one kind of value is copied. */
class Escapes {
  readonly stops: Stops;
  readonly replacements: (Markup | undefined)[];

  constructor(escape: Escape, suspects: readonly number[]) {
    const texts = Array.from({ length: 0x80 }, (_, byte) => escape(String.fromCharCode(byte)));
    const changes = (byte: number) => byte < 0x80 && texts[byte] !== String.fromCharCode(byte);
    this.stops = stopTable((byte) => byte < 0x20 || changes(byte) || suspects.includes(byte));
    this.replacements = texts.map((text, byte) =>
      text === undefined || suspects.includes(byte) ? undefined : new Markup(text),
    );
  }
}

/** For each byte, the byte written for it; or 0 if it takes the plain path. */
function nameTable(escape: Escape): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => {
    const text = byte >= 0x20 && byte < 0x7f ? escape(String.fromCharCode(byte)) : undefined;
    return text?.length === 1 ? text.charCodeAt(0) : 0;
  });
}

export class Stencil {
  private readonly suspects: Layout["suspects"];
  /** The opening pieces come without and with the separator. */
  private readonly controlOpen: readonly [Markup, Markup];
  private readonly dataOpen: readonly [Markup, Markup];
  private readonly controlClose: Markup;
  private readonly between: Markup;
  private readonly dataClose: Markup;
  private readonly values: Escapes;
  private readonly controlValues: Escapes;
  private readonly names: Uint8Array;
  private readonly indicators: Uint8Array;
  /** The most bytes written for one byte of a packed record. */
  private readonly growth: number;

  constructor(layout: Layout) {
    const { separator, control, data, suspects, escapeControlValue } = layout;
    this.suspects = suspects;
    this.controlOpen = [new Markup(control[0]), new Markup(separator + control[0])];
    this.dataOpen = [new Markup(data[0]), new Markup(separator + data[0])];
    this.controlClose = new Markup(control[1]);
    this.between = new Markup(data[1]);
    this.dataClose = new Markup(data[2]);
    this.values = new Escapes(layout.escapeValue, suspects?.bytes ?? []);
    this.controlValues = escapeControlValue
      ? new Escapes(escapeControlValue, suspects?.bytes ?? [])
      : this.values;
    this.names = nameTable(layout.escapeName);
    this.indicators = nameTable(layout.escapeIndicator ?? layout.escapeName);
    this.growth = Math.max(
      16,
      separator.length + Math.max(control.join("").length, data.join("").length),
    );
  }

  /** HOT. Writes `open`, the fields and `close`; or writes nothing and returns false. */
  write(open: string, packed: Packed, close: string, out: ByteWriter): boolean {
    const { index, view: source } = packed;
    const size = packed.end - packed.start;
    if (packed.hasStandIns || size === 0 || size > MOST_DATA) return false;
    const mark = out.length;
    out.text(open);
    out.reserve(size * this.growth);
    const { view } = out;
    const { names, indicators, between } = this;
    let from = packed.start;
    let to = out.length;

    for (let entry = 0; entry < index.length; entry += 2) {
      const key = index[entry]!;
      const isControl = (key & CONTROL) !== 0;
      const markup = (isControl ? this.controlOpen : this.dataOpen)[entry === 0 ? 0 : 1];
      const next = markup.put(view, to);
      const [a, b, c] = [names[key & 0xff]!, names[(key >> 8) & 0xff]!, names[(key >> 16) & 0xff]!];
      if (a === 0 || b === 0 || c === 0) return giveUp(out, mark);
      view.setUint16(to + markup.tag, a | (b << 8), true);
      view.setUint8(to + markup.tag + 2, c);
      if (!isControl) {
        const head = source.getInt32(from, true);
        const ind1 = indicators[head & 0xff]!;
        const ind2 = indicators[(head >> 8) & 0xff]!;
        const code = names[head >>> 24]!;
        const hasSubfield = ((head >> 16) & 0xff) === SUBFIELD_DELIMITER;
        if (ind1 === 0 || ind2 === 0 || code === 0 || !hasSubfield) return giveUp(out, mark);
        view.setUint8(to + markup.ind1, ind1);
        view.setUint8(to + markup.ind2, ind2);
        view.setUint8(to + markup.code, code);
        from += 4;
      }
      to = next;

      const { stops, replacements } = isControl ? this.controlValues : this.values;
      for (;;) {
        const count = copyRun(source, from, view, to, stops);
        from += count;
        to += count;
        const stop = source.getUint8(from++);
        if (stop === FIELD_TERMINATOR) break;
        if (stop === SUBFIELD_DELIMITER) {
          const code = names[source.getUint8(from++)]!;
          if (code === 0) return giveUp(out, mark);
          const end = between.put(view, to);
          view.setUint8(to + between.code, code);
          to = end;
        } else if (stop < 0x80 && replacements[stop] !== undefined) {
          to = replacements[stop].put(view, to);
        } else if (
          this.suspects?.bytes.includes(stop) &&
          this.suspects.isPlain(source.getInt32(from - 1, true))
        ) {
          view.setUint8(to++, stop);
        } else {
          return giveUp(out, mark);
        }
      }
      to = (isControl ? this.controlClose : this.dataClose).put(view, to);
    }
    out.length = to;
    out.text(close);
    return true;
  }
}

function giveUp(out: ByteWriter, mark: number): false {
  out.length = mark;
  return false;
}

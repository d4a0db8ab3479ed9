/**
 * The fast path: the plain markup that exporters write, with any prefix, indentation, quotes and
 * attribute order. Comments, CDATA and all else go to `sax`.
 */
import { CONTROL, FIELD_TERMINATOR, isTagKey, SUBFIELD_DELIMITER } from "../../model/packed.js";
import type { Frame, Input } from "../format.js";
import { CR, LF, standsAt } from "../shared/lines.js";
import { Scanner, textStops } from "../shared/scanner.js";
import { lazy, toWords, word } from "../shared/words.js";
import { GREATER_THAN, LESS_THAN, SLASH, type Token } from "../shared/xml.js";

const [AMPERSAND, QUOTE, APOSTROPHE, EQUALS, SEMICOLON] = [0x26, 0x22, 0x27, 0x3d, 0x3b] as const;
const contentStops = lazy(() => textStops("<&"));
const attributeStops = lazy(() => textStops("<&\"'"));
const ENTITIES = Object.entries({
  "&amp;": "&",
  "&lt;": "<",
  "&gt;": ">",
  "&quot;": '"',
  "&apos;": "'",
});

/** The attributes that the scanner knows, and how many bytes each one's value has. `id` has any number. */
const ATTRIBUTES = ["tag", "ind1", "ind2", "code", "id"];
const [TAG, IND1, IND2, CODE, ID] = [0, 1, 2, 3, 4] as const;
const WIDTHS = [3, 1, 1, 1];

// The pieces of ` tag="245" ind1="1" ind2="0">` and ` code="a">`, as most exporters write them.
const [USUAL_TAG, USUAL_IND, USUAL_CODE] = [" tag", " ind", " cod"].map(word);
const [USUAL_1, USUAL_2, USUAL_E] = ['d1="', 'd2="', 'de="'].map(word);

/** A piece of markup of at least eight bytes, compared eight at a time. */
class Literal {
  readonly length: number;
  private readonly words: Float64Array;
  private readonly last: number;

  constructor(text: string) {
    this.length = text.length;
    this.words = toWords(text.slice(0, (text.length - 1) & ~7));
    this.last = toWords(text.slice(-8))[0]!;
  }

  standsAt(view: DataView, at: number): boolean {
    const { words } = this;
    for (let i = 0; i < words.length; i++)
      if (view.getFloat64(at + 8 * i, true) !== words[i]) return false;
    return view.getFloat64(at + this.length - 8, true) === this.last;
  }
}

function literalsFor(prefix: string) {
  const pair = (name: string) => ({
    open: new Literal(`<${prefix}${name}`),
    close: new Literal(`</${prefix}${name}>`),
  });
  return {
    prefix,
    control: pair("controlfield"),
    data: pair("datafield"),
    subfield: pair("subfield"),
    leaderTag: new Literal(`<${prefix}leader>`),
    leaderEnd: new Literal(`</${prefix}leader>`),
    recordEnd: new Literal(`</${prefix}record>`),
  };
}

export class MarcXmlScanner extends Scanner {
  private readonly stops = contentStops();
  private readonly attributeStops = attributeStops();
  private markup = literalsFor("");
  private startTag!: Token;
  /** The values of the latest tag's attributes, as bytes in one number. */
  private readonly values = new Int32Array(4);

  scanRecord(input: Input, token: Token): Frame | undefined {
    if (token.name !== `${this.markup.prefix}record`) {
      const prefix = /^(\w{1,30}:)?record$/.exec(token.name);
      if (!prefix) return undefined;
      this.markup = literalsFor(prefix[1] ?? "");
    }
    // The plain path is the judge of references and repeats among the record's own attributes.
    if (token.source !== this.startTag?.source && !isPlainTag(token)) return undefined;
    this.startTag = token;
    return this.scan(input);
  }

  protected record(): boolean {
    const { view, out, markup } = this;
    for (const end = this.startTag.end; this.at < end; this.at++)
      if (view.getUint8(this.at) === LF) this.lines++;
    for (;;) {
      this.peek();
      let key: number;
      if (this.skip(markup.data.open)) key = this.dataField();
      else if (this.skip(markup.control.open)) key = this.controlField();
      else if (this.skip(markup.leaderTag)) {
        const from = out.length;
        if (!this.content(markup.leaderEnd) || !this.takeLeader(from)) return false;
        continue;
      } else return this.skip(markup.recordEnd);
      if (key === 0 || !isTagKey(key)) return false;
      out.bytes[out.length++] = FIELD_TERMINATOR;
      out.index.push(key, out.length);
    }
  }

  private skip(literal: Literal): boolean {
    if (!literal.standsAt(this.view, this.at)) return false;
    this.at += literal.length;
    return true;
  }

  /** Returns the field's key, or 0. */
  private controlField(): number {
    const isRead = this.attributes(1 << TAG) && this.element(this.markup.control.close);
    return isRead ? this.values[TAG]! | CONTROL : 0;
  }

  /** HOT. Returns the field's key, or 0. */
  private dataField(): number {
    const { view, out, values, markup } = this;
    if (!this.usualDataAttributes() && !this.attributes((1 << TAG) | (1 << IND1) | (1 << IND2)))
      return 0;
    if (view.getUint8(this.at++) !== GREATER_THAN) return 0;
    const key = values[TAG]!;
    out.view.setUint16(out.length, values[IND1]! | (values[IND2]! << 8), true);
    out.length += 2;
    for (;;) {
      if (view.getUint8(this.at) !== LESS_THAN) this.peek();
      if (!this.skip(markup.subfield.open)) return this.skip(markup.data.close) ? key : 0;
      if (!this.usualCode() && !this.attributes(1 << CODE)) return 0;
      out.view.setUint16(out.length, SUBFIELD_DELIMITER | (values[CODE]! << 8), true);
      out.length += 2;
      if (!this.element(markup.subfield.close)) return 0;
    }
  }

  private usualDataAttributes(): boolean {
    const { view, at, values, attributeStops: stops } = this;
    const tag = view.getInt32(at + 6, true);
    const ind1 = view.getUint16(at + 17, true);
    const ind2 = view.getUint16(at + 26, true);
    const isUsual =
      view.getInt32(at, true) === USUAL_TAG &&
      view.getUint16(at + 4) === 0x3d22 &&
      view.getInt32(at + 10, true) === USUAL_IND &&
      view.getInt32(at + 13, true) === USUAL_1 &&
      view.getInt32(at + 19, true) === USUAL_IND &&
      view.getInt32(at + 22, true) === USUAL_2 &&
      view.getUint8(at + 28) === GREATER_THAN &&
      tag >>> 24 === QUOTE &&
      ind1 >> 8 === QUOTE &&
      ind2 >> 8 === QUOTE &&
      (stops[tag & 0xffff]! |
        stops[(tag >> 8) & 0xffff]! |
        stops[(ind1 & 0xff) | ((ind2 & 0xff) << 8)]!) ===
        0;
    if (!isUsual) return false;
    values[TAG] = tag & 0xffffff;
    values[IND1] = ind1 & 0xff;
    values[IND2] = ind2 & 0xff;
    this.at += 28;
    return true;
  }

  private usualCode(): boolean {
    const { view, at } = this;
    const code = view.getInt32(at + 7, true);
    const isUsual =
      view.getInt32(at, true) === USUAL_CODE &&
      view.getInt32(at + 3, true) === USUAL_E &&
      (code & 0xffff00) === 0x3e2200 &&
      (this.attributeStops[code & 0xff]! & 1) === 0;
    if (!isUsual) return false;
    this.values[CODE] = code & 0xff;
    this.at += 9;
    return true;
  }

  /** Reads attributes in any order up to the end of the tag. `wanted` has a bit for each that must be there. */
  private attributes(wanted: number): boolean {
    const { view, bytes, attributeStops: stops } = this;
    for (let seen = 0; ;) {
      const before = this.at;
      const next = this.peek();
      if (next === GREATER_THAN || next === SLASH) return (seen & ~(1 << ID)) === wanted;
      let name = 0;
      while (name <= ID && !standsAt(bytes, this.at, ATTRIBUTES[name]!)) name++;
      if (this.at === before || name > ID || seen & (1 << name)) return false;
      seen |= 1 << name;
      this.at += ATTRIBUTES[name]!.length;
      const quote = this.take(EQUALS) ? this.peek() : 0;
      if (quote !== QUOTE && quote !== APOSTROPHE) return false;
      const start = ++this.at;
      while ((stops[view.getUint8(this.at)]! & 1) === 0) this.at++;
      const width = this.at - start;
      if (view.getUint8(this.at++) !== quote || (name !== ID && width !== WIDTHS[name]))
        return false;
      if (name !== ID) this.values[name] = view.getInt32(start, true) & ((1 << (8 * width)) - 1);
    }
  }

  /** Reads from the end of a start tag's attributes to the end of the element. */
  private element(close: Literal): boolean {
    if (this.view.getUint8(this.at++) === GREATER_THAN) return this.content(close);
    return this.view.getUint8(this.at++) === GREATER_THAN;
  }

  /** HOT. Copies text up to the end tag. */
  private content(close: Literal): boolean {
    for (;;) {
      const stop = this.copy(this.stops);
      if (stop === LESS_THAN) return this.skip(close);
      if (!this.special(stop)) return false;
    }
  }

  private special(stop: number): boolean {
    const { out, view } = this;
    if (stop === CR && view.getUint8(this.at + 1) === LF) stop = view.getUint8(++this.at);
    let point = stop;
    if (stop === AMPERSAND) point = this.reference();
    else this.at++;
    if (stop === LF) this.lines++;
    const isAllowed =
      stop === AMPERSAND
        ? point === 0x09 ||
          point === LF ||
          point === CR ||
          (point >= 0x20 && point < 0xd800) ||
          (point > 0xdfff && point < 0xfffe) ||
          (point > 0xffff && point < 0x110000)
        : stop === 0x09 || stop === LF;
    if (isAllowed) out.length = out.putCharacter(out.length, point);
    return isAllowed;
  }

  /** Reads a reference, and returns its code point or -1. */
  private reference(): number {
    const { bytes, view } = this;
    for (const [name, character] of ENTITIES) {
      if (!standsAt(bytes, this.at, name)) continue;
      this.at += name.length;
      return character.charCodeAt(0);
    }
    if (!standsAt(bytes, this.at, "&#")) return -1;
    const base = view.getUint8(this.at + 2) === 0x78 ? 16 : 10;
    this.at += base === 16 ? 3 : 2;
    for (let point = 0, count = 0; count < 8; count++) {
      const byte = view.getUint8(this.at++);
      if (byte === SEMICOLON) return point;
      const digit = byte <= 0x39 ? byte - 0x30 : byte > 0x40 ? (byte | 0x20) - 0x57 : -1;
      if (digit < 0 || digit >= base) break;
      point = point * base + digit;
    }
    return -1;
  }
}

function isPlainTag({ kind, source }: Token): boolean {
  const names: string[] = source.toLowerCase().match(/[\w:.-]+(?=\s*=\s*["'])/g) ?? [];
  const isSimple = /^<[\w:]+(?:[ \t\r\n]+[A-Za-z_][\w:.-]*=(?:"[^"]*"|'[^']*'))*[ \t\r\n]*>$/.test(
    source,
  );
  return (
    kind === "open" &&
    isSimple &&
    !/[^\t\r\n -~]|&|\r(?!\n)/.test(source) &&
    new Set(names).size === names.length
  );
}

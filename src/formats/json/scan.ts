/** The fast paths for MARC-in-JSON and marc-hash: any white space and key order, and nothing extra. */
import { CONTROL, FIELD_TERMINATOR, isTagKey, SUBFIELD_DELIMITER } from "../../model/packed.js";
import { standsAt } from "../shared/lines.js";
import { Scanner, textStops } from "../shared/scanner.js";
import { lazy, word } from "../shared/words.js";
import {
  BACKSLASH,
  CLOSE_LIST,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  OPEN_LIST,
  OPEN_OBJECT,
  QUOTE,
} from "./frame.js";

const stringStops = lazy(() => textStops('"\\'));
const ESCAPED: Readonly<Record<string, string>> = {
  '"': '"',
  "\\": "\\",
  "/": "/",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
};
const [IND1, IND2, SUBF, IELD] = ["ind1", "ind2", "subf", "ield"].map(word);

abstract class JsonScanner extends Scanner {
  private readonly stops = stringStops();

  /** Reads one item of the list of fields. */
  protected abstract field(): boolean;

  /** Reads the record's object. `other` takes the keys besides `leader` and `fields`. */
  protected members(other: () => boolean): boolean {
    let hasFields = false;
    if (!this.take(OPEN_OBJECT)) return false;
    do {
      if (this.key('"leader"')) {
        const from = this.out.length;
        if (!this.string() || !this.takeLeader(from)) return false;
      } else if (this.key('"fields"')) {
        if (hasFields || !this.take(OPEN_LIST)) return false;
        hasFields = true;
        do if (!this.field()) return false;
        while (this.take(COMMA));
        if (!this.take(CLOSE_LIST)) return false;
      } else if (!other()) return false;
    } while (this.take(COMMA));
    return hasFields && this.take(CLOSE_OBJECT);
  }

  protected literal(text: string): boolean {
    this.peek();
    if (!standsAt(this.bytes, this.at, text)) return false;
    this.at += text.length;
    return true;
  }

  protected key(quoted: string): boolean {
    const { at, lines } = this;
    if (this.literal(quoted) && this.take(COLON)) return true;
    this.at = at;
    this.lines = lines;
    return false;
  }

  /** HOT. Copies a string's value. */
  protected string(): boolean {
    if (!this.take(QUOTE)) return false;
    for (;;) {
      const stop = this.copy(this.stops);
      this.at++;
      if (stop === QUOTE) return true;
      if (stop !== BACKSLASH || !this.escape()) return false;
    }
  }

  private escape(): boolean {
    const letter = String.fromCharCode(this.view.getUint8(this.at++));
    let point = letter === "u" ? this.hex() : (ESCAPED[letter]?.charCodeAt(0) ?? -1);
    if ((point & ~0x7ff) === 0xd800) {
      if (point >= 0xdc00 || !standsAt(this.bytes, this.at, "\\u")) return false;
      this.at += 2;
      const low = this.hex();
      point = (low & ~0x3ff) === 0xdc00 ? 0x10000 + ((point & 0x3ff) << 10) + (low & 0x3ff) : -1;
    }
    if (point >= 0) this.out.length = this.out.putCharacter(this.out.length, point);
    return point >= 0;
  }

  private hex(): number {
    let value = 0;
    for (let i = 0; i < 4; i++) {
      const byte = this.view.getUint8(this.at++);
      const letter = (byte | 0x20) - 0x61;
      if (byte >= 0x30 && byte <= 0x39) value = value * 16 + byte - 0x30;
      else if (letter >= 0 && letter < 6) value = value * 16 + letter + 10;
      else return -1;
    }
    return value;
  }

  /** A string of one plain ASCII character, as its byte; or 0. */
  protected character(): number {
    if (!this.take(QUOTE)) return 0;
    const byte = this.view.getUint8(this.at);
    if (this.stops[byte]! & 1 || this.view.getUint8(this.at + 1) !== QUOTE) return 0;
    this.at += 2;
    return byte;
  }

  /** A string of three plain ASCII characters, as a field's key; or 0. */
  protected tag(): number {
    if (!this.take(QUOTE)) return 0;
    const text = this.view.getInt32(this.at, true);
    const key = text & 0xffffff;
    if (text >>> 24 !== QUOTE || this.stops[key & 0xffff] !== 0 || this.stops[key >> 8] !== 0)
      return 0;
    this.at += 4;
    return isTagKey(key) ? key : 0;
  }

  /** HOT. Reads a list of subfields, each `open` code `between` value `close`. */
  protected subfields(open: number, between: number, close: number): boolean {
    const { out } = this;
    if (!this.take(OPEN_LIST)) return false;
    do {
      const code = this.take(open) ? this.character() : 0;
      if (code === 0 || !this.take(between)) return false;
      out.view.setUint16(out.length, SUBFIELD_DELIMITER | (code << 8), true);
      out.length += 2;
      if (!this.string() || !this.take(close)) return false;
    } while (this.take(COMMA));
    return this.take(CLOSE_LIST);
  }

  protected endField(key: number): void {
    const { out } = this;
    out.bytes[out.length++] = FIELD_TERMINATOR;
    out.index.push(key, out.length);
  }
}

export class MarcInJsonScanner extends JsonScanner {
  protected record(): boolean {
    return this.members(() => false);
  }

  protected field(): boolean {
    const key = this.take(OPEN_OBJECT) ? this.tag() : 0;
    if (key === 0 || !this.take(COLON)) return false;
    const isData = this.take(OPEN_OBJECT);
    if (!(isData ? this.dataField() : this.string())) return false;
    this.endField(isData ? key : key | CONTROL);
    return this.take(CLOSE_OBJECT);
  }

  /** HOT. */
  private dataField(): boolean {
    const { view, out } = this;
    // The indicators go first, wherever their keys stand.
    const indicators = out.length;
    out.length += 2;
    let seen = 0;
    do {
      if (!this.take(QUOTE)) return false;
      const name = view.getInt32(this.at, true);
      const part = name === IND1 ? 1 : name === IND2 ? 2 : 4;
      if (seen & part) return false;
      seen |= part;
      if (part === 4) {
        if (
          name !== SUBF ||
          view.getInt32(this.at + 4, true) !== IELD ||
          view.getUint16(this.at + 8) !== 0x7322
        )
          return false;
        this.at += 10;
        if (!this.take(COLON) || !this.subfields(OPEN_OBJECT, COLON, CLOSE_OBJECT)) return false;
      } else {
        if (view.getUint8(this.at + 4) !== QUOTE) return false;
        this.at += 5;
        const indicator = this.take(COLON) ? this.character() : 0;
        if (indicator === 0) return false;
        out.bytes[indicators + part - 1] = indicator;
      }
    } while (this.take(COMMA));
    return seen === 7 && this.take(CLOSE_OBJECT);
  }
}

export class MarcHashScanner extends JsonScanner {
  protected record(): boolean {
    let types = 0;
    let versions = 0;
    const other = (): boolean => {
      if (this.key('"type"')) return ++types === 1 && this.literal('"marc-hash"');
      if (!this.key('"version"') || ++versions > 1) return false;
      return (
        this.take(OPEN_LIST) &&
        this.take(0x31) &&
        this.take(COMMA) &&
        this.take(0x30) &&
        this.take(CLOSE_LIST)
      );
    };
    return this.members(other) && types === 1 && versions === 1;
  }

  /** HOT. */
  protected field(): boolean {
    const { out } = this;
    const key = this.take(OPEN_LIST) ? this.tag() : 0;
    const from = out.length;
    // The second item is a control field's value or the first indicator; what follows tells which.
    if (key === 0 || !this.take(COMMA) || !this.string()) return false;
    const isData = this.take(COMMA);
    if (isData) {
      const ind2 = this.character();
      if (out.length !== from + 1 || ind2 === 0 || !this.take(COMMA)) return false;
      out.bytes[out.length++] = ind2;
      if (!this.subfields(OPEN_LIST, COMMA, CLOSE_LIST)) return false;
    }
    this.endField(isData ? key : key | CONTROL);
    return this.take(CLOSE_LIST);
  }
}

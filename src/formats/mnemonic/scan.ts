/** The fast path: a leader and one field a line, with no mnemonics but the four reserved ones. */
import { RESERVED } from "../../model/display.js";
import {
  CONTROL,
  FIELD_TERMINATOR,
  isTagKey,
  SUBFIELD_DELIMITER,
  tagKey,
} from "../../model/packed.js";
import type { Input } from "../format.js";
import { CR, LF, standsAt } from "../shared/lines.js";
import { Scanner, textStops } from "../shared/scanner.js";
import { isPrintable, lazy, leaderAt } from "../shared/words.js";

const [EQUALS, DOLLAR, BACKSLASH, BRACE, AMPERSAND] = [0x3d, 0x24, 0x5c, 0x7b, 0x26] as const;
const [LDR, ZEROS] = ["LDR", "000"].map(tagKey);
const NAMES = Object.entries(RESERVED);
const valueStops = lazy(() => textStops("${&"));
const controlStops = lazy(() => textStops("\\{&"));

export class MnemonicScanner extends Scanner {
  private readonly valueStops = valueStops();
  private readonly controlStops = controlStops();

  protected record(input: Input): boolean {
    const { view, out } = this;
    if (!standsAt(this.bytes, this.at, "=LDR  ")) return false;
    this.leader = leaderAt(view, this.at + 6);
    if (this.leader === undefined || /[\\{]/.test(this.leader)) return false;
    this.at += 30;
    while (this.endOfLine()) {
      const opening = view.getInt32(this.at, true);
      if ((opening & 0xff) !== EQUALS) {
        const isBlank = (opening & 0xff) === LF || (opening & 0xffff) === ((LF << 8) | CR);
        return isBlank || (input.final && this.at === this.bytes.length);
      }
      let key = opening >>> 8;
      if (!isTagKey(key) || view.getUint16(this.at + 4) !== 0x2020 || key === LDR || key === ZEROS)
        return false;
      this.at += 6;
      if (this.context.isControlKey(key)) key |= CONTROL;
      if (!(key & CONTROL ? this.controlValue() : this.subfields())) return false;
      out.bytes[out.length++] = FIELD_TERMINATOR;
      out.index.push(key, out.length);
    }
    return false;
  }

  private endOfLine(): boolean {
    if (this.view.getUint8(this.at) === CR) this.at++;
    this.lines++;
    return this.view.getUint8(this.at++) === LF;
  }

  private controlValue(): boolean {
    const { out } = this;
    for (;;) {
      const stop = this.copy(this.controlStops);
      if (stop === BACKSLASH) {
        out.bytes[out.length++] = 0x20;
        this.at++;
      } else if (!this.special(stop)) return stop === LF || stop === CR;
    }
  }

  /** HOT. */
  private subfields(): boolean {
    const { view, out } = this;
    const head = view.getInt32(this.at, true);
    if (!isPrintable(head) || ((head >> 16) & 0xff) !== DOLLAR) return false;
    for (let i = 0; i < 2; i++) {
      const indicator = view.getUint8(this.at++);
      if (indicator === DOLLAR || indicator === BRACE) return false;
      out.bytes[out.length++] = indicator === BACKSLASH ? 0x20 : indicator;
    }
    for (let stop: number = DOLLAR; ; stop = this.copy(this.valueStops)) {
      if (stop === DOLLAR) {
        const code = view.getUint8(this.at + 1);
        if (code < 0x20 || code > 0x7e || code === DOLLAR || code === BRACE) return false;
        out.view.setUint16(out.length, SUBFIELD_DELIMITER | (code << 8), true);
        out.length += 2;
        this.at += 2;
      } else if (stop === LF || stop === CR) return true;
      else if (!this.special(stop)) return false;
    }
  }

  /** Copies a reserved name, or an ampersand that starts no reference. */
  private special(stop: number): boolean {
    const { out } = this;
    if (stop === AMPERSAND && this.view.getUint8(this.at + 1) !== 0x23) {
      out.bytes[out.length++] = AMPERSAND;
      this.at++;
      return true;
    }
    const found =
      stop === BRACE ? NAMES.find(([, name]) => standsAt(this.bytes, this.at, name)) : undefined;
    if (!found) return false;
    out.bytes[out.length++] = found[0].charCodeAt(0);
    this.at += found[1].length;
    return true;
  }
}

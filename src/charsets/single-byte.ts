import { putUtf8 } from "../model/bytes.js";
import { SUBFIELD_DELIMITER } from "../model/delimiters.js";
import type { Packer } from "../model/packed/index.js";
import type { Charset } from "./charset.js";
import { glyphOf, MARK, putBaseFirst, REPLACEMENT } from "./glyph.js";
import { ESCAPE } from "./marc8/escape.js";

/** ASCII and an upper half. */
export class SingleByteCharset implements Charset {
  #upperHalf: string | undefined;
  #glyphs: Int32Array | undefined;

  /**
   * @param list gives the characters of bytes 80-FF, with U+FFFD for an unassigned byte.
   * @param bibliographic is for sets that store marks before their base and may escape to others.
   */
  constructor(
    readonly name: string,
    private readonly list: () => string,
    readonly bibliographic = false,
  ) {}

  get upperHalf(): string {
    return (this.#upperHalf ??= this.list());
  }

  #build(): Int32Array {
    const glyphs = Int32Array.from({ length: 256 }, (_, byte) => {
      const point = byte < 0x80 ? byte : this.upperHalf.charCodeAt(byte - 0x80);
      const isMark = this.bibliographic && point >= 0x300 && point < 0x370;
      return point === REPLACEMENT ? 0 : glyphOf(point) | (isMark ? MARK : 0);
    });
    // An escape switches to a set that we cannot decode, so it is reported as a bad byte.
    if (this.bibliographic) glyphs[ESCAPE] = 0;
    return glyphs;
  }

  decode(bytes: Uint8Array, start: number, end: number, out: Packer): number {
    const glyphs = (this.#glyphs ??= this.#build());
    out.reserve(3 * (end - start));
    const { bytes: target, view } = out;
    let to = out.length;
    let marks = -1;
    let lostAt = -1;
    for (let at = start; at < end; at++) {
      const byte = bytes[at]!;
      if (byte === SUBFIELD_DELIMITER) {
        target[to++] = byte;
        marks = -1;
        continue;
      }
      const glyph = glyphs[byte]!;
      const from = to;
      if (glyph === 0) {
        if (lostAt < 0) lostAt = at;
        to = putUtf8(target, to, REPLACEMENT);
      } else {
        if (byte === 0x1d || byte === 0x1e) out.hasEscapedDelimiters = true;
        view.setInt32(to, glyph, true);
        to += (glyph >> 24) & 3;
      }
      if (glyph & MARK) {
        if (marks < 0) marks = from;
      } else if (marks >= 0) {
        putBaseFirst(target, marks, from, to);
        marks = -1;
      }
    }
    out.length = to;
    return lostAt;
  }
}

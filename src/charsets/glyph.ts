/**
 * A glyph is a character of the basic plane, ready to be written with one 32-bit store: its UTF-8
 * in the low three bytes, its length in bits 24-25, and flags above. 0 is no character.
 */
import { putUtf8 } from "../model/bytes.js";
import { RECORD_TERMINATOR, SUBFIELD_DELIMITER } from "../model/delimiters.js";

export { MARK } from "../kernels/marc8.js";
export const REPLACEMENT = 0xfffd;

/** U+001D-001F are escaped, as the packed form has them. */
export function glyphOf(point: number): number {
  if (point >= RECORD_TERMINATOR && point <= SUBFIELD_DELIMITER) return (1 << 24) | 0xe0 | point;
  const bytes = new Uint8Array(3);
  const length = putUtf8(bytes, 0, point);
  return (length << 24) | (bytes[2]! << 16) | (bytes[1]! << 8) | bytes[0]!;
}

/** Moves the character in `bytes[base..end)` in front of its marks in `bytes[marks..base)`. */
export function putBaseFirst(bytes: Uint8Array, marks: number, base: number, end: number): void {
  for (; base < end; base++, marks++) {
    const byte = bytes[base]!;
    for (let at = base; at > marks; at--) bytes[at] = bytes[at - 1]!;
    bytes[marks] = byte;
  }
}

import { putUtf8, utf8Sequence } from "../model/bytes.js";
import type { Charset } from "./charset.js";
import { REPLACEMENT } from "./glyph.js";

/** How many bytes at `at`, where no character starts, one U+FFFD replaces. As in TextDecoder. */
export function illFormedLength(bytes: Uint8Array, at: number, end: number): number {
  const first = bytes[at]!;
  if (first < 0xe0 || first > 0xf4 || at + 1 >= end) return 1;
  const second = bytes[at + 1]!;
  const lowest = first === 0xe0 ? 0xa0 : first === 0xf0 ? 0x90 : 0x80;
  const highest = first === 0xed ? 0x9f : first === 0xf4 ? 0x8f : 0xbf;
  if (second < lowest || second > highest) return 1;
  return first >= 0xf0 && at + 2 < end && (bytes[at + 2]! & 0xc0) === 0x80 ? 3 : 2;
}

export const utf8: Charset = {
  name: "utf-8",
  decode(bytes, start, end, out) {
    out.reserve(3 * (end - start));
    const target = out.bytes;
    let to = out.length;
    let lostAt = -1;
    for (let at = start; at < end;) {
      const byte = bytes[at]!;
      if (byte < 0x80) {
        if (byte === 0x1d || byte === 0x1e) to = out.putCharacter(to, byte);
        else target[to++] = byte;
        at++;
        continue;
      }
      let length = utf8Sequence(bytes, at, end);
      if (length === 0) {
        if (lostAt < 0) lostAt = at;
        to = putUtf8(target, to, REPLACEMENT);
        at += illFormedLength(bytes, at, end);
      }
      for (; length > 0; length--) target[to++] = bytes[at++]!;
    }
    out.length = to;
    return lostAt;
  },
};

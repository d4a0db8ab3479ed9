import { isUtf8, utf8Text } from "../model/bytes.js";
import { Packer, STAND_IN } from "../model/packed.js";
import type { Charset } from "./charset.js";
import { utf8 } from "./utf8.js";

const out = new Packer(0);

/**
 * A piece of a text format as a string, in which U+001D-001F are ordinary characters. `lostAt` is
 * the offset of the first byte that became U+FFFD, or -1.
 */
export function decodeText(bytes: Uint8Array, charset: Charset): { text: string; lostAt: number } {
  if (charset === utf8) {
    const text = utf8Text(bytes);
    if (!text.includes("\ufffd") || isUtf8(bytes)) return { text, lostAt: -1 };
  }
  out.reset();
  const lostAt = charset.decode(bytes, 0, bytes.length, out);
  for (let at = 0; out.hasStandIns && at < out.length; at++) {
    if (out.bytes[at]! >= STAND_IN) out.bytes[at]! &= 0x1f;
  }
  return { text: utf8Text(out.written()), lostAt };
}

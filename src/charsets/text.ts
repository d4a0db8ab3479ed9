import { isUtf8, utf8Text } from "../model/bytes.js";
import { withPacker } from "../model/packed/index.js";
import type { Charset } from "./charset.js";
import { utf8 } from "./utf8.js";

/**
 * A piece of a text format as a string, in which U+001D-001F are ordinary characters. `lostAt` is
 * the offset of the first byte that became U+FFFD, or -1.
 */
export function decodeText(bytes: Uint8Array, charset: Charset): { text: string; lostAt: number } {
  if (charset === utf8) {
    const text = utf8Text(bytes);
    if (!text.includes("\ufffd") || isUtf8(bytes)) return { text, lostAt: -1 };
  }
  return withPacker((out) => {
    const lostAt = charset.decode(bytes, 0, bytes.length, out);
    return { text: utf8Text(out.plainText()), lostAt };
  });
}

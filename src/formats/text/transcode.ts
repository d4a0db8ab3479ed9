/** The line formats are scanned as UTF-8, so a record in another charset is converted whole. */
import { type Charset, utf8 } from "../../charsets/index.js";
import { isUtf8 } from "../../model/bytes.js";
import { Packer, STAND_IN } from "../../model/packed.js";
import type { ReadContext } from "../codec.js";

const out = new Packer(0);

/** `label` counts if the bytes are not UTF-8. The result is valid until the next call. */
export function asUtf8(bytes: Uint8Array, label: Charset, context: ReadContext): Uint8Array {
  const { charsets } = context;
  if (charsets.expectsUtf8 && isUtf8(bytes)) return bytes;
  return transcode(
    bytes,
    charsets.choose(bytes, charsets.expectsUtf8 ? label : undefined),
    context,
  );
}

export function transcode(bytes: Uint8Array, charset: Charset, context: ReadContext): Uint8Array {
  if (charset === utf8 && isUtf8(bytes)) return bytes;
  out.reset();
  const lostAt = charset.decode(bytes, 0, bytes.length, out);
  if (lostAt >= 0) context.charsets.undecodable(charset, bytes[lostAt]!);
  return out.hasStandIns
    ? out.written().map((byte) => (byte < STAND_IN ? byte : byte & 0x1f))
    : out.written();
}

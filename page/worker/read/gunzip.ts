/** Gunzips with pako. A browser's own stops at a second member, and drops output at a fault. */
import {
  Z_BUF_ERROR,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
  ZStream,
} from "pako";
import { MarcError } from "../../../src/model/diagnostic.js";

/** zlib's way to ask for gzip with the largest window. */
const GZIP = 16 + 15;
const CHUNK_SIZE = 256 << 10;
/** What tapes and editors leave after a member. */
const PADDING = [0x00, 0x0a, 0x0d, 0x1a];

export async function* gunzip(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const stream = new ZStream();
  zlibInflateInit2(stream, GZIP);
  let isBetweenMembers = false;
  for await (const input of chunks) {
    Object.assign(stream, { input, next_in: 0, avail_in: input.length });
    while (stream.avail_in > 0 || (!isBetweenMembers && stream.avail_out === 0)) {
      if (isBetweenMembers && PADDING.includes(input[stream.next_in]!)) {
        stream.next_in++;
        stream.avail_in--;
        continue;
      }
      if (isBetweenMembers && input[stream.next_in] !== 0x1f)
        throw new MarcError("BAD_GZIP", "other data follows the gzip data, and is not read");
      const output = new Uint8Array(CHUNK_SIZE);
      Object.assign(stream, { output, next_out: 0, avail_out: CHUNK_SIZE });
      const status = zlibInflate(stream, Z_NO_FLUSH);
      yield output.subarray(0, stream.next_out);
      isBetweenMembers = status === Z_STREAM_END;
      if (isBetweenMembers) zlibInflateReset(stream);
      else if (status !== Z_OK && status !== Z_BUF_ERROR)
        throw new MarcError("BAD_GZIP", `the gzip data is damaged (${stream.msg})`);
    }
  }
  if (!isBetweenMembers) throw new MarcError("BAD_GZIP", "the gzip data is cut off");
}

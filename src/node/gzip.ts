/** Writes one gzip member piece by piece, without a stream: zlib's synchronous calls keep no state. */
import { ByteWriter } from "../model/bytes.js";
import { crc32From } from "./crc32.js";
import type { Sink } from "./output.js";

/** The magic number, deflate, no flags, no time, and an unknown system (RFC 1952). */
const HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff);
/** Each piece starts with an empty dictionary, so small ones would compress badly. */
const PIECE = 512 << 10;

export async function gzipSink(sink: Sink): Promise<Sink> {
  const zlib = await import("node:zlib");
  const { constants, deflateRawSync } = zlib;
  const crc32 = crc32From(zlib);
  const pending = new ByteWriter();
  let crc = 0;
  let size = 0;
  const flush = (finishFlush: number) => {
    const bytes = pending.written();
    if (size === 0) sink.write(HEADER);
    if (bytes.length > 0) crc = crc32(bytes, crc);
    size += bytes.length;
    sink.write(deflateRawSync(bytes, { finishFlush }));
    pending.length = 0;
  };
  return {
    write(bytes) {
      pending.append(bytes);
      if (pending.length >= PIECE) flush(constants.Z_SYNC_FLUSH);
    },
    commit() {
      flush(constants.Z_FINISH);
      const trailer = new DataView(new ArrayBuffer(8));
      trailer.setUint32(0, crc, true);
      trailer.setUint32(4, size % 2 ** 32, true);
      sink.write(new Uint8Array(trailer.buffer));
      sink.commit();
    },
    abort: () => sink.abort(),
  };
}

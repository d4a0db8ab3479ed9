/** Reads a zip archive's entries from a blob, with the browser's own decompression. */
import { createCrc32 } from "../../../src/pipeline/archives/crc32.js";
import type { RandomAccess } from "../../../src/pipeline/archives/member.js";
import { readZipEntries } from "../../../src/pipeline/archives/zip-entries.js";
import type { ZipEntry } from "../../../src/pipeline/archives/zip.js";

/** A browser decompresses all of a write at once, and deflate can grow a thousandfold. */
const WRITE_SIZE = 16 << 10;

/** `onBytes` hears of every stretch that is read, but for those at the file's very end. */
export function zipEntries(
  file: RandomAccess,
  archive: string | undefined,
  onBytes?: (count: number) => void,
): AsyncIterable<ZipEntry> {
  const read = (start: number, end: number) => {
    if (end < file.size) onBytes?.(end - start);
    return file.read(start, end);
  };
  return readZipEntries({ size: file.size, read, crc32: createCrc32(), inflate }, archive);
}

async function* inflate(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream("deflate-raw");
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const feed = async () => {
    for await (const chunk of chunks)
      for (let at = 0; at < chunk.length; at += WRITE_SIZE)
        await writer.write(chunk.slice(at, at + WRITE_SIZE));
    await writer.close();
  };
  // An error on either side reaches the reader.
  feed().catch((error: unknown) => writer.abort(error).catch(() => {}));
  try {
    for (let step; !(step = await reader.read()).done;) yield step.value;
  } finally {
    reader.cancel().catch(() => {});
  }
}

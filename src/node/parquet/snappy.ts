/**
 * Snappy compression, as github.com/google/snappy describes it in format_description.txt.
 * hyparquet-writer has a compressor too, but it would take a third of the time of writing a file.
 */
import { ByteWriter } from "../../model/bytes.js";
import { writeVarint } from "./runs.js";

const HASH_BITS = 14;
const [MIN_MATCH, MAX_COPY, MAX_OFFSET] = [4, 64, 0xffff];
/** The low two bits of an element's first byte. */
const [LITERAL, SHORT_COPY, COPY] = [0, 1, 2];

/** HOT. */
export function compress({ bytes, view, length }: ByteWriter): Uint8Array {
  const out = new ByteWriter(length);
  writeVarint(length, out);
  /** By the hash of four bytes, where they were last seen. */
  const seen = new Int32Array(1 << HASH_BITS);
  let written = 0;
  for (let at = 1; at + MIN_MATCH <= length;) {
    const word = view.getInt32(at, true);
    const slot = Math.imul(word, 0x9e3779b1) >>> (32 - HASH_BITS);
    const offset = at - seen[slot]!;
    seen[slot] = at;
    if (offset > MAX_OFFSET || view.getInt32(at - offset, true) !== word) {
      at++;
      continue;
    }
    const limit = Math.min(length, at + MAX_COPY);
    let end = at + MIN_MATCH;
    while (end < limit && bytes[end] === bytes[end - offset]) end++;
    if (written < at) writeLiteral(bytes, written, at, out);
    writeCopy(offset, end - at, out);
    written = at = end;
  }
  if (written < length) writeLiteral(bytes, written, length, out);
  return out.written();
}

function writeLiteral(bytes: Uint8Array, start: number, end: number, out: ByteWriter): void {
  const stored = end - start - 1;
  // From 60 on, the first byte says how many bytes the length takes.
  const lengthSize = stored < 60 ? 0 : (39 - Math.clz32(stored)) >> 3;
  out.byte(LITERAL | ((lengthSize === 0 ? stored : 59 + lengthSize) << 2));
  for (let at = 0; at < lengthSize; at++) out.byte(stored >> (8 * at));
  out.copy(bytes, start, end);
}

function writeCopy(offset: number, count: number, out: ByteWriter): void {
  const isShort = count < 12 && offset < 2048;
  out.byte(
    isShort ? SHORT_COPY | ((count - 4) << 2) | ((offset >> 8) << 5) : COPY | ((count - 1) << 2),
  );
  out.byte(offset);
  if (!isShort) out.byte(offset >> 8);
}

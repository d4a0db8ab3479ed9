/** Packed fields as bytes: their count, size and flag in 32 bits each, then the index, then the data. */
import { type ByteWriter, int32At } from "../bytes.js";
import { dataOf, layoutOf, type Packed } from "./layout.js";
import { allocate } from "./slab.js";

const HEADER_SIZE = 12;

export function writePacked(packed: Packed, out: ByteWriter): void {
  const { index, indexStart, count, size, hasEscapedDelimiters } = layoutOf(packed);
  out.reserve(HEADER_SIZE + 8 * count + size);
  const { view, length: start } = out;
  view.setInt32(start, count, true);
  view.setInt32(start + 4, size, true);
  view.setInt32(start + 8, Number(hasEscapedDelimiters), true);
  for (let at = 0; at < 2 * count; at++)
    view.setInt32(start + HEADER_SIZE + 4 * at, index[indexStart + at]!, true);
  out.length += HEADER_SIZE + 8 * count;
  out.append(dataOf(packed));
}

export function readPacked(bytes: Uint8Array, start: number): Packed {
  const [count, size] = [int32At(bytes, start), int32At(bytes, start + 4)];
  const packed = allocate(count, size, bytes[start + 8] === 1);
  let from = start + HEADER_SIZE;
  for (let at = 0; at < 2 * count; at++, from += 4)
    packed.index[packed.indexStart + at] = int32At(bytes, from);
  packed.bytes.set(bytes.subarray(from, from + size), packed.start);
  return packed;
}

/** The pieces of the hot loops: reading and copying several bytes at a time. */
import { utf8Bytes } from "../../model/bytes.js";

/** Marks, for every two bytes, which of them end a run of plain text: bit 0 the first, bit 1 the second. */
export type Stops = Uint8Array;

export function stopTable(isStop: (byte: number) => boolean): Stops {
  const row = Uint8Array.from({ length: 256 }, (_, byte) => (isStop(byte) ? 1 : 0));
  const stoppedRow = row.map((first) => first | 2);
  const table = new Uint8Array(0x10000);
  row.forEach((second, byte) => table.set(second ? stoppedRow : row, byte << 8));
  return table;
}

/**
 * HOT. Copies bytes up to the first stop, four at a time, and returns how many. A stop must come
 * before the end of `source`. Up to four bytes past the run are written too.
 */
export function copyRun(
  source: DataView,
  from: number,
  target: DataView,
  to: number,
  stops: Stops,
): number {
  for (let count = 0; ; count += 4) {
    const word = source.getInt32(from + count, true);
    target.setInt32(to + count, word, true);
    const found = stops[word & 0xffff]! | (stops[word >>> 16]! << 2);
    if (found !== 0) return count + 31 - Math.clz32(found & -found);
  }
}

/**
 * ASCII text as eight-byte words, padded with zeros. Doubles are the widest values that a DataView
 * moves without allocating, and eight ASCII bytes never spell a NaN, so they move unchanged.
 */
export function toWords(text: string): Float64Array {
  const view = new DataView(utf8Bytes(text + "\0".repeat(8)).buffer);
  const length = Math.ceil((view.byteLength - 8) / 8);
  return Float64Array.from({ length }, (_, word) => view.getFloat64(8 * word, true));
}

/** Four ASCII characters as the word that `getInt32(at, true)` gives for them. */
export function word(text: string): number {
  return new DataView(utf8Bytes(text).buffer).getInt32(0, true);
}

/** Whether all four bytes of a word are printable ASCII. */
export function isPrintable(word: number): boolean {
  return ((word | (word - 0x20202020) | (word + 0x01010101)) & 0x80808080) === 0;
}

/** The 24 bytes at `at` as a leader, if they are printable ASCII. */
export function leaderAt(view: DataView, at: number): string | undefined {
  for (let offset = 0; offset < 24; offset += 4) {
    if (!isPrintable(view.getInt32(at + offset, true))) return undefined;
  }
  const b = (offset: number) => view.getUint8(at + offset);
  // One call makes a flat string; a loop or a spread is several times slower.
  // prettier-ignore
  return String.fromCharCode(
    b(0), b(1), b(2), b(3), b(4), b(5), b(6), b(7), b(8), b(9), b(10), b(11),
    b(12), b(13), b(14), b(15), b(16), b(17), b(18), b(19), b(20), b(21), b(22), b(23),
  );
}

/** Runs `make` on the first call, so that a format costs nothing until it is used. */
export function lazy<T>(make: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= make());
}

/**
 * Reads the numbers of a generated table. They are range-coded, in digits from `#` to `[`, which no
 * string has to escape. scripts/charsets/pack.js writes them.
 *
 * A number is coded as its class, and then its place in that class. 0-7 are a class each, and every
 * further power of two is four. A class is expected as often as it has lately come in that kind of number.
 */
const RADIX = 57;
const ZERO = 0x23;
/** Each kind has a count for each class, and then their total. */
const TOTAL = 79;

/** Gives a function that reads the next number, given its kind, from 0 to 63. */
export function unpack(packed: string): (kind: number) => number {
  const counts = new Int32Array(64 * (TOTAL + 1));
  let at = 0;
  let range = 1;
  let value = 0;
  /** Cuts the range into equal parts, and gives the one that holds the value. */
  const partOf = (parts: number): number => {
    for (; range < 1 << 25; range *= RADIX) value = value * RADIX + packed.charCodeAt(at++) - ZERO;
    range = (range / parts) | 0;
    return (value / range) | 0;
  };
  return (kind) => {
    const row = kind * (TOTAL + 1);
    const part = partOf(counts[row + TOTAL]! + TOTAL);
    let found = 0;
    let below = 0;
    while (below + counts[row + found]! < part) below += counts[row + found++]! + 1;
    value -= below * range;
    range *= counts[row + found]! + 1;
    counts[row + found]! += 32;
    if ((counts[row + TOTAL]! += 32) > 20_000) {
      counts[row + TOTAL] = 0;
      for (let each = row; each < row + TOTAL; each++) counts[row + TOTAL]! += counts[each]! >>= 1;
    }
    if (found < 8) return found;
    const shift = (found >> 2) - 1;
    const place = partOf(1 << shift);
    value -= place * range;
    return ((4 + (found & 3)) << shift) + place;
  };
}

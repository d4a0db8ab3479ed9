/** The ways in which MARC-8 data spells out a character that it has no code for. */

export function hexDigit(byte: number): number {
  if (byte >= 0x30 && byte <= 0x39) return byte - 0x30;
  return (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x66 ? (byte | 0x20) - 0x57 : -1;
}

/** Reads `&#xXXXX;` at `start`. Gives the code point shifted left by 4 plus the length, or 0. */
export function readReference(bytes: Uint8Array, start: number, end: number): number {
  if (start + 4 >= end || bytes[start + 1] !== 0x23 || (bytes[start + 2]! | 0x20) !== 0x78)
    return 0;
  const limit = Math.min(end - 1, start + 11);
  let point = 0;
  let at = start + 3;
  for (let digit; at < limit && (digit = hexDigit(bytes[at]!)) >= 0; at++) {
    point = point * 16 + digit;
  }
  if (at === start + 3 || bytes[at] !== 0x3b) return 0;
  if (point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff)) return 0;
  return (point << 4) | (at + 1 - start);
}

/** The code point of Sierra's `{u05F3}` at `start`, or -1. */
export function readBraces(bytes: Uint8Array, start: number, end: number): number {
  if (
    bytes[start] !== 0x7b ||
    start + 6 >= end ||
    bytes[start + 1] !== 0x75 ||
    bytes[start + 6] !== 0x7d
  )
    return -1;
  let point = 0;
  // A digit of -1 sets every bit from its own up.
  for (let at = start + 2; at < start + 6; at++) point = (point << 4) | hexDigit(bytes[at]!);
  return point < 0 || point >> 11 === 0x1b ? -1 : point;
}

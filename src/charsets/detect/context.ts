/** What stands next to a byte, in ISO 2709 data or in a text format. */

export const isLower = (byte: number): boolean => byte >= 0x61 && byte <= 0x7a;
export const isUpper = (byte: number): boolean => byte >= 0x41 && byte <= 0x5a;
export const isLetter = (byte: number): boolean => isLower(byte | 0x20);
export const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;

/** Whether a byte is one of some small letters, in either case. */
export function isOneOf(letters: string, byte: number): boolean {
  return isLetter(byte) && letters.includes(String.fromCharCode(byte | 0x20));
}

/** The byte of text before `at`, or 0. A subfield code, after 1F or `$`, is not text. */
export function before(bytes: Uint8Array, at: number, start: number): number {
  if (at === start) return 0;
  return at - 2 >= start && (bytes[at - 2] === 0x1f || bytes[at - 2] === 0x24) ? 0 : bytes[at - 1]!;
}

/** The byte after `at`, or 0. */
export function after(bytes: Uint8Array, at: number, end: number): number {
  return at + 1 < end ? bytes[at + 1]! : 0;
}

/** Whether the byte at `at` stands between blanks and before a word, as `à` does in French. */
export function isOneLetterWord(
  bytes: Uint8Array,
  at: number,
  start: number,
  end: number,
): boolean {
  if (before(bytes, at, start) !== 0x20 || after(bytes, at, end) !== 0x20) return false;
  const next = after(bytes, at + 1, end);
  return isLetter(next) || isDigit(next);
}

/** Whether a number follows, as it does a copyright or currency sign. */
export function precedesNumber(bytes: Uint8Array, at: number, end: number): boolean {
  const next = after(bytes, at, end);
  return isDigit(next === 0x20 ? after(bytes, at + 1, end) : next);
}

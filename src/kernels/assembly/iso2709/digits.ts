// The numbers of a leader and a directory. Digits are worked on side by side in one word, the first lowest.
import { byteAt } from "../bytes";

/** Multiplying by these repeats a number in each 32 bits, and in each byte. */
const EVERY_HALF: u64 = 0x100000001;
const EVERY_BYTE: u64 = EVERY_HALF * 0x01010101;

/** The number in four ASCII digits, or -1. */
export function fourDigits(word: i32): i32 {
  if ((((word + 0x46464646) | (word - 0x30303030)) & 0x80808080) != 0) return -1;
  const digits = word & 0x0f0f0f0f;
  const pairs = (digits * 10 + (digits >>> 8)) & 0x00ff00ff;
  return (pairs * 100 + (pairs >>> 16)) & 0xffff;
}

/** The number in five ASCII digits, or a negative one. */
export function fiveDigits(at: i32): i32 {
  const last = byteAt(at + 4) - 0x30;
  return <u32>last > 9 ? -1 : fourDigits(load<i32>(at)) * 10 + last;
}

/** HOT. The length in the directory entry at `at`, if the entry is all digits and has this offset; or 0. */
export function statedLength(at: i32, offset: i32): i32 {
  // The length and the offset's last four digits are read side by side, as `fourDigits` would.
  const word = (<u64>load<u32>(at, 3)) | ((<u64>load<u32>(at, 8)) << 32);
  const digits = word & (EVERY_BYTE * 0x0f);
  const pairs = (digits * 10 + (digits >> 8)) & (EVERY_HALF * 0x00ff00ff);
  const numbers = (pairs * 100 + (pairs >> 16)) & (EVERY_HALF * 0xffff);
  const highest = load<u8>(at, 7) - <u32>0x30;
  const others = ((word + EVERY_BYTE * 0x46) | (word - EVERY_BYTE * 0x30)) & (EVERY_BYTE * 0x80);
  return others == 0 && highest < 10 && 10000 * highest + <u32>(numbers >> 32) == offset
    ? <i32>numbers
    : 0;
}

/** HOT. Writes the length and the offset of the directory entry at `at`. */
export function putEntryNumbers(at: i32, length: u32, offset: u32): void {
  const highest = offset / 10000;
  const numbers = (<u64>length) | ((<u64>(offset - 10000 * highest)) << 32);
  // Multiplying and shifting divides by 100, and then by 10.
  const hundreds = ((numbers * 5243) >> 19) & (EVERY_HALF * 0x7f);
  const pairs = hundreds | ((numbers - 100 * hundreds) << 16);
  const tens = ((pairs * 103) >> 10) & (EVERY_HALF * 0x000f000f);
  const digits = (tens | ((pairs - 10 * tens) << 8)) + EVERY_BYTE * 0x30;
  store<u32>(at, <u32>digits, 3);
  store<u8>(at, 0x30 + highest, 7);
  store<u32>(at, <u32>(digits >> 32), 8);
}

export function putFiveDigits(at: i32, value: u32): void {
  for (let place = 4; place >= 0; place--, value /= 10) store<u8>(at + place, 0x30 + (value % 10));
}

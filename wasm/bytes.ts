// Looking at bytes, 16 at a time where there are many.
import {
  BEYOND_ASCII,
  C1_CONTROL,
  NONCHARACTER,
  NOT_UTF8,
  REFERENCE,
} from "../src/bytes/kernel-memory";

export const LF = 0x0a;
export const CR = 0x0d;
export const BLANK = 0x20;
export const QUOTE = 0x22;
export const AMPERSAND = 0x26;
export const BACKSLASH = 0x5c;

// As in src/model/packed.ts.
export const RECORD_TERMINATOR = 0x1d;
export const FIELD_TERMINATOR = 0x1e;
export const SUBFIELD_DELIMITER = 0x1f;
export const CONTROL = 1 << 24;

export function byteAt(at: i32): i32 {
  return load<u8>(at);
}

export function isPrintable(byte: i32): bool {
  return <u32>(byte - 0x20) < 0x5f;
}

/** Whether the low three bytes of a number are printable ASCII. */
export function isTagKey(key: i32): bool {
  return ((key | (key - 0x202020) | (key + 0x010101)) & 0x808080) == 0;
}

// Each of these gives a mask: all ones in the bytes for which it holds.

export function equals(bytes: v128, value: i32): v128 {
  return i8x16.eq(bytes, i8x16.splat(<i8>value));
}

export function below(bytes: v128, value: i32): v128 {
  return i8x16.le_u(bytes, i8x16.splat(<i8>(value - 1)));
}

export function atLeast(bytes: v128, value: i32): v128 {
  return i8x16.ge_u(bytes, i8x16.splat(<i8>value));
}

export function isLeader(at: i32): bool {
  const first = v128.load(at);
  const last = v128.load(at + 8);
  return !v128.any_true(
    v128.or(below(i8x16.min_u(first, last), 0x20), atLeast(i8x16.max_u(first, last), 0x7f)),
  );
}

/** Puts blanks after `end`, so that a loop need not stop there exactly. Returns what stood there. */
export function padAfter(end: i32): v128 {
  const saved = v128.load(end);
  v128.store(end, i8x16.splat(<i8>BLANK));
  return saved;
}

/** What a record's data holds, as flags. The three bytes before it and its last byte are ASCII. */
export function survey(start: i32, end: i32): i32 {
  const saved = padAfter(end);
  let all = i8x16.splat(0);
  let references = all;
  for (let at = start; at < end; at += 16) {
    const bytes = v128.load(at);
    all = v128.or(all, bytes);
    references = v128.or(
      references,
      v128.and(equals(bytes, AMPERSAND), equals(v128.load(at + 1), 0x23)),
    );
  }
  const found =
    (v128.any_true(references) ? REFERENCE : 0) |
    (i8x16.bitmask(all) != 0 ? surveyUtf8(start, end) : 0);
  v128.store(end, saved);
  return found;
}

/** Judges each byte by the three before it, after table 3-7 of the Unicode Standard. */
function surveyUtf8(start: i32, end: i32): i32 {
  let bad = i8x16.splat(0);
  let noncharacters = bad;
  let controls = bad;
  for (let at = start; at < end; at += 16) {
    const bytes = v128.load(at);
    const third = v128.load(at - 3);
    if (i8x16.bitmask(v128.or(bytes, third)) == 0) continue;
    const first = v128.load(at - 1);
    const second = v128.load(at - 2);
    const mustContinue = v128.or(
      atLeast(first, 0xc0),
      v128.or(atLeast(second, 0xe0), atLeast(third, 0xf0)),
    );
    bad = v128.or(
      bad,
      v128.xor(mustContinue, equals(v128.and(bytes, i8x16.splat(<i8>0xc0)), 0x80)),
    );
    // Bytes that never occur, overlong forms, surrogates, and what lies beyond U+10FFFF.
    bad = v128.or(bad, v128.or(atLeast(bytes, 0xf5), equals(v128.or(bytes, i8x16.splat(1)), 0xc1)));
    const belowA0 = below(bytes, 0xa0);
    bad = v128.or(bad, v128.bitselect(equals(first, 0xe0), equals(first, 0xed), belowA0));
    bad = v128.or(
      bad,
      v128.bitselect(equals(first, 0xf0), equals(first, 0xf4), below(bytes, 0x90)),
    );
    controls = v128.or(controls, v128.and(equals(first, 0xc2), belowA0));
    const afterEfBf = v128.and(equals(second, 0xef), equals(first, 0xbf));
    noncharacters = v128.or(noncharacters, v128.and(afterEfBf, atLeast(bytes, 0xbe)));
  }
  return (
    BEYOND_ASCII |
    (v128.any_true(bad) ? NOT_UTF8 : 0) |
    (v128.any_true(noncharacters) ? NONCHARACTER : 0) |
    (v128.any_true(controls) ? C1_CONTROL : 0)
  );
}

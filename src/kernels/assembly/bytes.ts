// Looking at bytes, 16 at a time where there are many.

export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const BLANK = 0x20;
export const QUOTE = 0x22;
export const HASH = 0x23;
export const AMPERSAND = 0x26;
export const BACKSLASH = 0x5c;
export const OPEN_BRACE = 0x7b;

// As in src/model/delimiters.ts.
export const RECORD_TERMINATOR = 0x1d;
export const FIELD_TERMINATOR = 0x1e;
export const SUBFIELD_DELIMITER = 0x1f;

export function byteAt(at: i32): i32 {
  return load<u8>(at);
}

export function isPrintable(byte: i32): bool {
  return <u32>(byte - 0x20) < 0x5f;
}

export function isDigit(byte: i32): bool {
  return <u32>(byte - 0x30) < 10;
}

export function areDigits(at: i32, count: i32): bool {
  while (count > 0 && isDigit(byteAt(at + count - 1))) count--;
  return count == 0;
}

export function isAlphanumeric(byte: i32): bool {
  return <u32>((byte | 0x20) - 0x61) < 26 || isDigit(byte);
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

/** Puts blanks after `end`, so that a loop need not stop there exactly. Returns what stood there. */
export function padAfter(end: i32): v128 {
  const saved = v128.load(end);
  v128.store(end, i8x16.splat(<i8>BLANK));
  return saved;
}

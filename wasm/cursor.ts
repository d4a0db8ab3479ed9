// What the scanners of the text formats share. They read from the window, where zeros follow the
// input and stop every loop, and they write a packed record, which is never longer than its text.
import {
  DATA,
  DATA_END,
  DATA_START,
  FIELD_COUNT,
  FOUND,
  INDEX,
  LEADER,
  LINE_COUNT,
  MOST_REMARKS,
  REMARK_COUNT,
  REMARKS,
} from "../src/bytes/kernel-memory";
import {
  below,
  BLANK,
  byteAt,
  CR,
  equals,
  FIELD_TERMINATOR,
  isLeader,
  LF,
  SUBFIELD_DELIMITER,
  survey,
} from "./bytes";

/** The next byte to read, and to write. */
export let at = 0;
export let to = 0;
/** The line ends passed. */
export let lines = 0;
let fields = 0;
let remarks = 0;
let hasLeader = false;

export function begin(start: i32): void {
  at = start;
  to = DATA;
  lines = fields = remarks = 0;
  hasLeader = false;
}

/** Stores the results, and returns the record's end; or -1 if it has no leader. */
export function finish(): i32 {
  return hasLeader ? finishWith(survey(DATA, to)) : -1;
}

/** The same for a kernel that has made its own survey, and needs no leader. */
export function finishWith(found: i32): i32 {
  if (remarks > MOST_REMARKS) return -1;
  store<i32>(REMARK_COUNT, remarks);
  store<i32>(FIELD_COUNT, fields);
  store<i32>(DATA_START, DATA);
  store<i32>(DATA_END, to);
  store<i32>(LINE_COUNT, lines);
  store<i32>(FOUND, found);
  return at;
}

/** Tells the caller of something to report or to finish in the current field. Each kernel has its own kinds. */
export function remark(kind: i32, start: i32, end: i32): void {
  if (remarks++ >= MOST_REMARKS) return;
  v128.store(REMARKS + 16 * (remarks - 1), i32x4(kind, fields, start, end));
}

export function skip(count: i32): void {
  at += count;
}

/** Goes on writing at `address`. */
export function writeAt(address: i32): void {
  to = address;
}

export function addLines(count: i32): void {
  lines += count;
}

export function next(): i32 {
  return byteAt(at++);
}

/** Skips white space, and returns the byte after it, unread. A CR without an LF is none. */
export function peek(): i32 {
  let here = at;
  let byte = byteAt(here);
  while (byte <= BLANK) {
    if (byte == BLANK) here += ctz(~i8x16.bitmask(equals(v128.load(here), BLANK)));
    else if (byte == LF || byte == 0x09 || (byte == CR && byteAt(here + 1) == LF)) {
      if (byte == LF) lines++;
      here++;
    } else break;
    byte = byteAt(here);
  }
  at = here;
  return byte;
}

/** Skips white space, and then `byte` if it is next. */
export function take(byte: i32): bool {
  if (byteAt(at) != byte && peek() != byte) return false;
  at++;
  return true;
}

/** Skips ASCII `text` if it is next. For what is met only a few times in a record. */
export function takeText(text: string): bool {
  for (let i = 0; i < text.length; i++) if (byteAt(at + i) != text.charCodeAt(i)) return false;
  at += text.length;
  return true;
}

/** Skips an LF or a CRLF. */
export function takeLineEnd(): bool {
  if (byteAt(at) == CR) at++;
  lines++;
  return next() == LF;
}

/** Copies up to `a`, `b` or a control character, and returns that byte, unread. */
export function copyUntil(a: i32, b: i32): i32 {
  let count = 0;
  let stops: i32;
  do {
    const bytes = v128.load(at + count);
    v128.store(to + count, bytes);
    stops = i8x16.bitmask(v128.or(below(bytes, 0x20), v128.or(equals(bytes, a), equals(bytes, b))));
    count += 16;
  } while (stops == 0);
  count += ctz(stops) - 16;
  at += count;
  to += count;
  return byteAt(at);
}

export function put(byte: i32): void {
  store<u8>(to++, byte);
}

export function putCode(code: i32): void {
  store<u16>(to, SUBFIELD_DELIMITER | (code << 8));
  to += 2;
}

/** Writes a code point as UTF-8. False for what is none, and for a delimiter, which needs a stand-in. */
export function putCharacter(point: i32): bool {
  if (<u32>point > 0x10ffff || (point & ~0x7ff) == 0xd800 || (point >= 0x1d && point <= 0x1f))
    return false;
  let rest = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  put(rest == 0 ? point : (0xff80 >> rest) | (point >> (6 * rest)));
  while (rest-- > 0) put(0x80 | ((point >> (6 * rest)) & 0x3f));
  return true;
}

export function endField(key: i32): void {
  put(FIELD_TERMINATOR);
  store<i32>(INDEX + 8 * fields, key);
  store<i32>(INDEX + 8 * fields++ + 4, to - DATA);
}

/** Turns the text written since `from` into the record's one leader. */
export function endLeader(from: i32): bool {
  if (hasLeader || to - from != 24 || !isLeader(from)) return false;
  v128.store(LEADER, v128.load(from));
  v128.store(LEADER + 16, v128.load(from + 16));
  to = from;
  return (hasLeader = true);
}

/** The value of a hexadecimal digit, or 16. */
export function digitOf(byte: i32): i32 {
  if (<u32>(byte - 0x30) < 10) return byte - 0x30;
  return <u32>((byte | 0x20) - 0x61) < 6 ? (byte | 0x20) - 0x57 : 16;
}

// Writes a packed record's fields between pieces of markup. src/bytes/stencil.ts makes the pieces
// and the tables from a format's layout.
import { DATA, INDEX, LEADER, OUTPUT } from "../src/bytes/kernel-memory";
import {
  AFTER_LEADER,
  BETWEEN,
  CODE_BEFORE_WORD,
  CODE_WORD,
  CODES,
  CONTROL_CLOSE,
  CONTROL_ESCAPES,
  CONTROL_OPEN,
  DATA_CLOSE,
  DATA_OPEN,
  FIELDS_BEFORE,
  GOES_ON,
  HAS_LEADER,
  IND1_WORD,
  IND2_WORD,
  INDICATORS,
  LEADER_NAMES,
  LEFT_OUT,
  NAMES,
  NEEDS_QUOTES,
  NEVER_FIRST,
  NUMBER_WORD,
  OUTPUT_END,
  QUOTE_MARK,
  RECORD_OPEN,
  REFUSED,
  SEPARATOR,
  STOPS,
  TAG_WORD,
  UNFINISHED,
  VALUE_ESCAPES,
  WORD_FLAGS,
  WORD_LENGTH,
} from "../src/bytes/stencil-memory";
import { BLANK, byteAt, CONTROL, FIELD_TERMINATOR, SUBFIELD_DELIMITER, survey } from "./bytes";

/** Set by whatever the tables have no way to write. */
let hasFailed = false;
/** The flags of the characters escaped in the current value. */
let flags = 0;
/** Whether some field in memory holds what is refused. */
let hasRefused = false;

/**
 * Writes the fields from `field` up to `count`, of `size` bytes in all. Field -1 is the record's
 * opening. Returns the first that it did not write.
 */
export function stencil(field: i32, count: i32, size: i32): i32 {
  const refused = load<i32>(REFUSED);
  if (field <= 0) hasRefused = refused != 0 && (survey(DATA, DATA + size) & refused) != 0;
  hasFailed = false;
  let to = OUTPUT;
  for (; field < count; field++) {
    const end = field < 0 ? opening(to) : putField(field, to);
    if (hasFailed) break;
    to = end;
  }
  store<i32>(OUTPUT_END, to);
  return field;
}

function opening(to: i32): i32 {
  to = putPiece(RECORD_OPEN, to);
  for (let i = load<i32>(HAS_LEADER) ? 0 : 24; i < 24; i++) {
    const written = byteAt(LEADER_NAMES + byteAt(LEADER + i));
    if (written == 0) return fail();
    store<u8>(to++, written);
  }
  return putPiece(AFTER_LEADER, to);
}

function putField(field: i32, to: i32): i32 {
  const key = load<i32>(INDEX + 8 * field);
  const from = DATA + (field == 0 ? 0 : load<i32>(INDEX + 8 * field - 4));
  const end = DATA + load<i32>(INDEX + 8 * field + 4);
  if (key & LEFT_OUT || (hasRefused && survey(from, end) & load<i32>(REFUSED))) return fail();
  const number = load<i32>(FIELDS_BEFORE) + field;
  if (number > 0 && !(key & GOES_ON) && load<i32>(SEPARATOR) != 0) to = putPiece(SEPARATOR, to);
  if (byteAt(NUMBER_WORD + WORD_LENGTH) != 0) setNumber(number + 1);
  const first = byteAt(NAMES + (key & 0xff));
  const second = byteAt(NAMES + ((key >> 8) & 0xff));
  const third = byteAt(NAMES + ((key >> 16) & 0xff));
  if (first * second * third == 0) return fail();
  const tag = first | (second << 8) | (third << 16);
  v128.store(TAG_WORD, i32x4(tag, 0, 0, 3 << 24));
  return key & CONTROL ? controlField(from, end - 1, to) : dataField(from, to, key);
}

function controlField(start: i32, end: i32, to: i32): i32 {
  const value = (to = putPiece(CONTROL_OPEN, to));
  flags = 0;
  for (let from = start; from < end; from++) {
    const byte = byteAt(from);
    if (byte < 0x80) to = inline.always(putEscaped(to, CONTROL_ESCAPES, byte));
    else store<u8>(to++, byte);
  }
  if (load<i32>(QUOTE_MARK)) to = enclose(start, end, value, to);
  return putPiece(CONTROL_CLOSE, to);
}

function dataField(from: i32, to: i32, key: i32): i32 {
  if (byteAt(from + 2) != SUBFIELD_DELIMITER) return fail();
  inline.always(setWord(IND1_WORD, INDICATORS, byteAt(from)));
  inline.always(setWord(IND2_WORD, INDICATORS, byteAt(from + 1)));
  v128.store(CODE_BEFORE_WORD, v128.load(CODE_WORD));
  inline.always(setWord(CODE_WORD, CODES, byteAt(from + 3)));
  let start = (from += 4);
  let value = (to = inline.always(putPiece(key & GOES_ON ? BETWEEN : DATA_OPEN, to)));
  flags = 0;

  // A character stops the run if the bit for its high half is set in the entry for its low half.
  const byLowHalf = v128.load(STOPS);
  const byHighHalf = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  const half = i8x16.splat(0x0f);
  while (true) {
    const bytes = v128.load(from);
    v128.store(to, bytes);
    const low = i8x16.swizzle(byLowHalf, v128.and(bytes, half));
    const high = i8x16.swizzle(byHighHalf, v128.and(i16x8.shr_u(bytes, 4), half));
    const count = ctz(~i8x16.bitmask(i8x16.eq(v128.and(low, high), i8x16.splat(0))));
    from += count;
    to += count;
    if (count == 16) continue;
    const stop = byteAt(from++);
    if (stop != FIELD_TERMINATOR && stop != SUBFIELD_DELIMITER) {
      to = putEscaped(to, VALUE_ESCAPES, stop);
      continue;
    }
    if (load<i32>(QUOTE_MARK)) to = enclose(start, from - 1, value, to);
    if (stop == FIELD_TERMINATOR)
      return key & UNFINISHED ? to : inline.always(putPiece(DATA_CLOSE, to));
    v128.store(CODE_BEFORE_WORD, v128.load(CODE_WORD));
    inline.always(setWord(CODE_WORD, CODES, byteAt(from++)));
    start = from;
    value = to = inline.always(putPiece(BETWEEN, to));
  }
}

/** Puts quotes round the value from `start` to `end`, written from `value` to `to`, if it needs them. */
function enclose(start: i32, end: i32, value: i32, to: i32): i32 {
  if (start == end) return to;
  const first = byteAt(start);
  if (first < 0x80 && byteAt(VALUE_ESCAPES + 16 * first + WORD_FLAGS) & NEVER_FIRST) fail();
  if (mayBeSpace(start) || mayBeSpace(end - 2) || mayBeSpace(end - 3)) fail();
  if (!(flags & NEEDS_QUOTES) && first != BLANK && byteAt(end - 1) != BLANK) return to;
  flags = 0;
  memory.copy(value + 1, value, to - value);
  store<u8>(value, load<i32>(QUOTE_MARK));
  store<u8>(to + 1, load<i32>(QUOTE_MARK));
  return to + 2;
}

/** Whether the two bytes start as some white space beyond ASCII does. */
function mayBeSpace(at: i32): bool {
  const pair = load<u16>(at);
  if ((pair & 0x8080) != 0x8080) return false;
  return (
    pair == 0xa0c2 ||
    pair == 0x9ae1 ||
    (pair & 0xfeff) == 0x80e2 ||
    pair == 0x80e3 ||
    pair == 0xbbef
  );
}

/** Writes a piece, and up to 16 bytes past it. Returns its end. */
function putPiece(piece: i32, to: i32): i32 {
  while (true) {
    const length = <i32>load<u16>(piece);
    const word = <i32>load<u16>(piece, 2);
    v128.store(to, v128.load(piece, 4));
    for (let done = 16; done < length; done += 16)
      v128.store(to + done, v128.load(piece + done, 4));
    to += length;
    if (word == 0) return to;
    to = inline.always(putWord(to, word));
    piece += 4 + length;
  }
}

function putWord(to: i32, word: i32): i32 {
  v128.store(to, v128.load(word));
  return to + byteAt(word + WORD_LENGTH);
}

function putEscaped(to: i32, table: i32, byte: i32): i32 {
  const word = inline.always(wordFor(table, byte));
  flags |= byteAt(word + WORD_FLAGS);
  return putWord(to, word);
}

function setWord(word: i32, table: i32, byte: i32): void {
  v128.store(word, v128.load(inline.always(wordFor(table, byte))));
}

function wordFor(table: i32, byte: i32): i32 {
  const word = table + 16 * (byte & 0x7f);
  if (byte >= 0x80 || byteAt(word + WORD_LENGTH) == 0) hasFailed = true;
  return word;
}

function setNumber(number: i32): void {
  let length = 0;
  for (let rest = number; rest > 0; rest /= 10) length++;
  store<u8>(NUMBER_WORD + WORD_LENGTH, length);
  for (; length > 0; number /= 10) store<u8>(NUMBER_WORD + --length, 0x30 + (number % 10));
}

function fail(): i32 {
  hasFailed = true;
  return 0;
}

// Writes a packed record between fixed pieces of markup. src/bytes/stencil.ts makes the
// pieces and the tables from a format's layout.
import {
  BETWEEN,
  CONTROL_CLOSE,
  CONTROL_ESCAPES,
  CONTROL_OPEN,
  DATA,
  DATA_CLOSE,
  DATA_OPEN,
  INDEX,
  INDICATORS,
  LEADER,
  NAMES,
  OUTPUT,
  PIECE_TEXT,
  RECORD_CLOSE,
  RECORD_OPEN,
  SEPARATOR,
  STOPS,
  VALUE_ESCAPES,
} from "../src/bytes/kernel-memory";
import { byteAt, CONTROL, FIELD_TERMINATOR, SUBFIELD_DELIMITER, survey } from "./bytes";

// Where a piece has the places of its holes.
const LEADER_AT = 4;
const TAG_AT = 8;
const IND1_AT = 12;
const IND2_AT = 16;
const CODE_AT = 20;

/** Set by whatever the tables have no way to write. */
let hasFailed = false;

/** Gives up if the data holds any of `refused`. Returns the output's end, or -1 to give up. */
export function stencil(fields: i32, size: i32, refused: i32): i32 {
  if (refused != 0 && (survey(DATA, DATA + size) & refused) != 0) return -1;
  hasFailed = false;
  let to = putPiece(RECORD_OPEN, OUTPUT);
  const leader = OUTPUT + load<i32>(RECORD_OPEN + LEADER_AT);
  for (let i = 0; i < 24; i++) putName(leader + i, NAMES, byteAt(LEADER + i));

  for (let field = 0, from = DATA; field < fields && !hasFailed; field++) {
    const key = load<i32>(INDEX + 8 * field);
    const end = DATA + load<i32>(INDEX + 8 * field + 4);
    if (field > 0) to = putPiece(SEPARATOR, to);
    const open = key & CONTROL ? CONTROL_OPEN : DATA_OPEN;
    const tag = to + load<i32>(open + TAG_AT);
    to = key & CONTROL ? controlField(from, end - 1, to) : dataField(from, to);
    putName(tag, NAMES, key & 0xff);
    putName(tag + 1, NAMES, (key >> 8) & 0xff);
    putName(tag + 2, NAMES, (key >> 16) & 0xff);
    from = end;
  }
  return hasFailed ? -1 : putPiece(RECORD_CLOSE, to);
}

function controlField(from: i32, end: i32, to: i32): i32 {
  to = putPiece(CONTROL_OPEN, to);
  for (; from < end; from++) to = putEscaped(to, CONTROL_ESCAPES, byteAt(from));
  return putPiece(CONTROL_CLOSE, to);
}

function dataField(from: i32, start: i32): i32 {
  if (byteAt(from + 2) != SUBFIELD_DELIMITER) {
    hasFailed = true;
    return start;
  }
  let to = putPiece(DATA_OPEN, start);
  putName(start + load<i32>(DATA_OPEN + IND1_AT), INDICATORS, byteAt(from));
  putName(start + load<i32>(DATA_OPEN + IND2_AT), INDICATORS, byteAt(from + 1));
  putName(start + load<i32>(DATA_OPEN + CODE_AT), NAMES, byteAt(from + 3));
  from += 4;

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
    if (stop == FIELD_TERMINATOR) return putPiece(DATA_CLOSE, to);
    if (stop == SUBFIELD_DELIMITER) {
      const code = to + load<i32>(BETWEEN + CODE_AT);
      to = putPiece(BETWEEN, to);
      putName(code, NAMES, byteAt(from++));
    } else to = putEscaped(to, VALUE_ESCAPES, stop);
  }
}

/** Writes a piece, and up to 16 bytes past it. Returns its end. */
function putPiece(piece: i32, to: i32): i32 {
  const length = load<i32>(piece);
  v128.store(to, v128.load(piece + PIECE_TEXT));
  for (let done = 16; done < length; done += 16)
    v128.store(to + done, v128.load(piece + PIECE_TEXT + done));
  return to + length;
}

function putName(at: i32, table: i32, byte: i32): void {
  const written = byteAt(table + byte);
  store<u8>(at, written);
  if (written == 0) hasFailed = true;
}

function putEscaped(to: i32, table: i32, byte: i32): i32 {
  const length = byteAt(table + 16 * byte + 8);
  store<i64>(to, load<i64>(table + 16 * byte));
  if (length == 0) hasFailed = true;
  return to + length;
}

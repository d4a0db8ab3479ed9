// Takes MARC-in-JSON and marc-hash with any white space and key order, and nothing extra.
import { BACKSLASH, byteAt, CONTROL, CR, isPrintable, LF, QUOTE } from "./bytes";
import {
  at,
  begin,
  copyUntil,
  digitOf,
  endField,
  endLeader,
  finish,
  next,
  put,
  putCharacter,
  putCode,
  skip,
  take,
  takeText,
  to,
} from "./cursor";

const COMMA = 0x2c;
const COLON = 0x3a;
const OPEN_LIST = 0x5b;
const CLOSE_LIST = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;

// A bit for each key, so that none is missed or repeated.
const LEADER = 1;
const FIELDS = 2;
const TYPE = 4;
const VERSION = 8;
const IND1 = 1;
const IND2 = 2;
const SUBFIELDS = 4;

/** Both return the record's end, or -1 to give up. */
export function scanMarcInJson(start: i32): i32 {
  return record(start, false);
}

export function scanMarcHash(start: i32): i32 {
  return record(start, true);
}

function record(start: i32, isHash: bool): i32 {
  begin(start);
  let seen = 0;
  if (!take(OPEN_OBJECT)) return -1;
  do {
    const key = take(QUOTE) ? recordKey() : 0;
    if (key == 0 || (seen & key) != 0 || !take(COLON) || !member(key, isHash)) return -1;
    seen |= key;
  } while (take(COMMA));
  return seen == (isHash ? LEADER | FIELDS | TYPE | VERSION : LEADER | FIELDS) && take(CLOSE_OBJECT)
    ? finish()
    : -1;
}

function recordKey(): i32 {
  if (takeText('leader"')) return LEADER;
  if (takeText('fields"')) return FIELDS;
  if (takeText('type"')) return TYPE;
  return takeText('version"') ? VERSION : 0;
}

function member(key: i32, isHash: bool): bool {
  const from = to;
  if (key == LEADER) return text() && endLeader(from);
  if (key == TYPE) return take(QUOTE) && takeText('marc-hash"');
  if (!take(OPEN_LIST)) return false;
  if (key == VERSION) return take(0x31) && take(COMMA) && take(0x30) && take(CLOSE_LIST);
  do if (!(isHash ? listedField() : keyedField())) return false;
  while (take(COMMA));
  return take(CLOSE_LIST);
}

/** `{"001": "…"}` or `{"245": {…}}`. */
function keyedField(): bool {
  const key = take(OPEN_OBJECT) ? tag() : 0;
  if (key == 0 || !take(COLON)) return false;
  const isData = take(OPEN_OBJECT);
  if (!(isData ? dataObject() : text())) return false;
  endField(isData ? key : key | CONTROL);
  return take(CLOSE_OBJECT);
}

function dataObject(): bool {
  // The indicators go first, wherever their keys stand.
  const indicators = to;
  put(0);
  put(0);
  let seen = 0;
  do {
    const key = take(QUOTE) ? dataKey() : 0;
    if (key == 0 || (seen & key) != 0 || !take(COLON)) return false;
    seen |= key;
    if (key == SUBFIELDS) {
      if (!subfields(OPEN_OBJECT, COLON, CLOSE_OBJECT)) return false;
    } else {
      const indicator = character();
      if (indicator == 0) return false;
      store<u8>(key == IND1 ? indicators : indicators + 1, indicator);
    }
  } while (take(COMMA));
  return seen == (IND1 | IND2 | SUBFIELDS) && take(CLOSE_OBJECT);
}

function dataKey(): i32 {
  // The keys and their closing quote, as little-endian numbers: ind1", ind2" and subfields".
  const start = load<i64>(at);
  const short = start & 0xffffffffff;
  if (short == 0x2231646e69 || short == 0x2232646e69) {
    skip(5);
    return short == 0x2231646e69 ? IND1 : IND2;
  }
  skip(10);
  return start == (((<i64>0x646c6569) << 32) | 0x66627573) && load<u16>(at - 2) == 0x2273
    ? SUBFIELDS
    : 0;
}

/** `["001", "…"]` or `["245", "1", "0", […]]`. */
function listedField(): bool {
  const key = take(OPEN_LIST) ? tag() : 0;
  const from = to;
  // The second item is a control field's value or the first indicator; what follows tells which.
  if (key == 0 || !take(COMMA) || !text()) return false;
  const isData = take(COMMA);
  if (isData) {
    const ind2 = character();
    if (to != from + 1 || ind2 == 0 || !take(COMMA)) return false;
    put(ind2);
    if (!subfields(OPEN_LIST, COMMA, CLOSE_LIST)) return false;
  }
  endField(isData ? key : key | CONTROL);
  return take(CLOSE_LIST);
}

/** A list of subfields, each `open` code `between` value `close`. */
function subfields(open: i32, between: i32, close: i32): bool {
  if (!take(OPEN_LIST)) return false;
  do {
    const code = take(open) ? character() : 0;
    putCode(code);
    if (code == 0 || !take(between) || !text() || !take(close)) return false;
  } while (take(COMMA));
  return take(CLOSE_LIST);
}

function isPlain(byte: i32): bool {
  return isPrintable(byte) && byte != QUOTE && byte != BACKSLASH;
}

/** A string of one plain ASCII character, as its byte; or 0. */
function character(): i32 {
  const byte = take(QUOTE) ? next() : 0;
  return isPlain(byte) && next() == QUOTE ? byte : 0;
}

/** A string of three plain ASCII characters, as a field's key; or 0. */
function tag(): i32 {
  const isTag =
    take(QUOTE) && isPlain(next()) && isPlain(next()) && isPlain(next()) && next() == QUOTE;
  return isTag ? load<i32>(at - 4) & 0xffffff : 0;
}

/** Copies a string's value. */
function text(): bool {
  if (!take(QUOTE)) return false;
  while (inline.always(copyUntil(QUOTE, BACKSLASH)) != QUOTE) {
    if (next() != BACKSLASH || !putCharacter(escaped())) return false;
  }
  skip(1);
  return true;
}

/** Reads an escape from after its backslash, and returns its code point or -1. */
function escaped(): i32 {
  const letter = next();
  if (letter == QUOTE || letter == BACKSLASH || letter == 0x2f) return letter;
  if (letter != 0x75) return letter == 0x6e ? LF : letter == 0x72 ? CR : letter == 0x74 ? 0x09 : -1;
  const unit = hexUnit();
  if ((unit & ~0x3ff) != 0xd800) return unit;
  const low = takeText("\\u") ? hexUnit() : -1;
  return (low & ~0x3ff) == 0xdc00 ? 0x10000 + ((unit & 0x3ff) << 10) + (low & 0x3ff) : -1;
}

function hexUnit(): i32 {
  let unit = 0;
  for (let i = 0; i < 4; i++) {
    if (digitOf(byteAt(at)) == 16) return -1;
    unit = 16 * unit + digitOf(next());
  }
  return unit;
}

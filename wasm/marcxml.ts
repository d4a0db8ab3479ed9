// Takes the plain MARCXML that exporters write, with any prefix, indentation, quotes and attribute
// order. Comments, CDATA and all else are left to sax.
import { PIECE_SIZE, PIECE_TEXT, XML_TAGS } from "../src/bytes/kernel-memory";
import { AMPERSAND, byteAt, CONTROL, CR, isPrintable, LF, QUOTE } from "./bytes";
import {
  at,
  begin,
  copyUntil,
  digitOf,
  endField,
  endLeader,
  finish,
  next,
  peek,
  put,
  putCharacter,
  putCode,
  skip,
  take,
  takeLineEnd,
  takeText,
  to,
} from "./cursor";

const APOSTROPHE = 0x27;
const SLASH = 0x2f;
const LESS_THAN = 0x3c;
const GREATER_THAN = 0x3e;

// The tags, with the document's prefix, in the order in which src/formats/marcxml/scan.ts stores them.
const LEADER_OPEN = XML_TAGS;
const LEADER_CLOSE = XML_TAGS + PIECE_SIZE;
const CONTROL_OPEN = XML_TAGS + 2 * PIECE_SIZE;
const CONTROL_CLOSE = XML_TAGS + 3 * PIECE_SIZE;
const DATA_OPEN = XML_TAGS + 4 * PIECE_SIZE;
const DATA_CLOSE = XML_TAGS + 5 * PIECE_SIZE;
const SUBFIELD_OPEN = XML_TAGS + 6 * PIECE_SIZE;
const SUBFIELD_CLOSE = XML_TAGS + 7 * PIECE_SIZE;
const RECORD_CLOSE = XML_TAGS + 8 * PIECE_SIZE;
// Start tags as most exporters write them, with a zero for each byte of a value.
const USUAL_DATA = XML_TAGS + 9 * PIECE_SIZE;
const USUAL_SUBFIELD = XML_TAGS + 10 * PIECE_SIZE;

// A bit for each attribute that is known, and the values in the latest tag.
const TAG = 1;
const IND1 = 2;
const IND2 = 4;
const CODE = 8;
const ID = 16;
let tag = 0;
let ind1 = 0;
let ind2 = 0;
let code = 0;

/** Reads from the end of the record's start tag. Returns the record's end, or -1 to give up. */
export function scanMarcXml(start: i32): i32 {
  begin(start);
  while (peek() == LESS_THAN) {
    if (takeUsualData()) {
      if (!dataField()) break;
    } else if (takePiece(DATA_OPEN)) {
      if (!attributes(TAG | IND1 | IND2) || next() != GREATER_THAN || !dataField()) break;
    } else if (takePiece(CONTROL_OPEN)) {
      if (!attributes(TAG) || !element(CONTROL_CLOSE)) break;
      endField(tag | CONTROL);
    } else if (takePiece(LEADER_OPEN)) {
      const from = to;
      if (!content(LEADER_CLOSE) || !endLeader(from)) break;
    } else return takePiece(RECORD_CLOSE) ? finish() : -1;
  }
  return -1;
}

/** Skips a piece of markup if it is next. Its zeros match anything. */
function takePiece(piece: i32): bool {
  const length = load<i32>(piece);
  for (let done = 0; done < length; done += 16) {
    const text = v128.load(piece + PIECE_TEXT + done);
    const fits = v128.or(i8x16.eq(text, v128.load(at + done)), i8x16.eq(text, i8x16.splat(0)));
    if (!i8x16.all_true(fits)) return false;
  }
  skip(length);
  return true;
}

/** A character that an attribute's value holds as it is, in either kind of quotes. */
function isPlain(byte: i32): bool {
  return (
    isPrintable(byte) &&
    (byte > LESS_THAN ||
      (byte != QUOTE && byte != AMPERSAND && byte != APOSTROPHE && byte != LESS_THAN))
  );
}

/** Reads `<datafield tag="245" ind1="1" ind2="0">`. */
function takeUsualData(): bool {
  const end = at + load<i32>(USUAL_DATA);
  tag = load<i32>(end - 23) & 0xffffff;
  ind1 = byteAt(end - 12);
  ind2 = byteAt(end - 3);
  const isPlainTag = isPlain(tag & 0xff) && isPlain((tag >> 8) & 0xff) && isPlain(tag >> 16);
  return isPlainTag && isPlain(ind1) && isPlain(ind2) && takePiece(USUAL_DATA);
}

function dataField(): bool {
  put(ind1);
  put(ind2);
  while (byteAt(at) == LESS_THAN || peek() == LESS_THAN) {
    if (byteAt(at + 1) == SLASH) {
      endField(tag);
      return takePiece(DATA_CLOSE);
    }
    if (inline.always(takePiece(USUAL_SUBFIELD))) {
      putCode(byteAt(at - 3));
      if (!isPlain(byteAt(at - 3)) || !inline.always(content(SUBFIELD_CLOSE))) break;
    } else {
      if (!takePiece(SUBFIELD_OPEN) || !attributes(CODE)) break;
      putCode(code);
      if (!element(SUBFIELD_CLOSE)) break;
    }
  }
  return false;
}

/** Reads attributes in any order up to the end of the tag. They must be those `wanted`, and perhaps an id. */
function attributes(wanted: i32): bool {
  let seen = 0;
  while (true) {
    const before = at;
    const first = peek();
    if (first == GREATER_THAN || first == SLASH) return (seen & ~ID) == wanted;
    const name = at == before ? 0 : attributeName();
    if ((name & (wanted | ID) & ~seen) == 0) return false;
    seen |= name;
    const quote = take(0x3d) ? peek() : 0;
    if (quote != QUOTE && quote != APOSTROPHE) return false;
    skip(1);
    const start = at;
    while (isPlain(byteAt(at))) skip(1);
    if (name != ID && at - start != (name == TAG ? 3 : 1)) return false;
    if (next() != quote) return false;
    if (name == TAG) tag = load<i32>(start) & 0xffffff;
    else if (name == IND1) ind1 = byteAt(start);
    else if (name == IND2) ind2 = byteAt(start);
    else if (name == CODE) code = byteAt(start);
  }
}

function attributeName(): i32 {
  if (takeText("tag")) return TAG;
  if (takeText("code")) return CODE;
  if (takeText("ind1")) return IND1;
  if (takeText("ind2")) return IND2;
  return takeText("id") ? ID : 0;
}

/** Reads from the end of a start tag's attributes to the end of the element. */
function element(close: i32): bool {
  return next() == GREATER_THAN ? content(close) : next() == GREATER_THAN;
}

function content(close: i32): bool {
  while (inline.always(copyUntil(LESS_THAN, AMPERSAND)) != LESS_THAN) if (!special()) return false;
  return inline.always(takePiece(close));
}

/** Copies a reference, a tab or a line end. */
function special(): bool {
  const byte = byteAt(at);
  if (byte == LF || byte == CR) return takeLineEnd() && putCharacter(LF);
  skip(1);
  if (byte != AMPERSAND) return byte == 0x09 && putCharacter(byte);
  const point = reference();
  return (point >= 0x20 || point == 0x09 || point == LF || point == CR) && putCharacter(point);
}

/** Reads a reference from after its ampersand, and returns its code point or -1. */
function reference(): i32 {
  if (takeText("amp;")) return AMPERSAND;
  if (takeText("lt;")) return LESS_THAN;
  if (takeText("gt;")) return GREATER_THAN;
  if (takeText("quot;")) return QUOTE;
  if (takeText("apos;")) return APOSTROPHE;
  const base = takeText("#x") ? 16 : takeText("#") ? 10 : 0;
  let point = 0;
  for (let count = 0; count < 7 && digitOf(byteAt(at)) < base; count++)
    point = point * base + digitOf(next());
  return next() == 0x3b ? point : -1;
}

// Takes an ISO 2709 record whose directory lists its fields, and whose fields are stored in directory order.
// Its data is then already in packed form, but for the charset, and stays where it is.
import {
  C0_CONTROL,
  DATA_END,
  DATA_START,
  FIELD_COUNT,
  FOUND,
  INDEX,
  LEADER,
  ODD_DELIMITER,
  ODD_SHAPE,
  REFERENCE,
  WRONG_DIRECTORY,
  WRONG_NUMBER,
} from "../src/bytes/kernel-memory";
import {
  atLeast,
  below,
  byteAt,
  CONTROL,
  equals,
  FIELD_TERMINATOR,
  isLeader,
  isTagKey,
  padAfter,
  RECORD_TERMINATOR,
  SUBFIELD_DELIMITER,
  survey,
} from "./bytes";

/** Flags from reading the latest directory. */
let shapes = 0;

/** Returns the record's end, or -1 to give up. The directory says where that is, and not the leader. */
export function scanIso2709(start: i32, limit: i32): i32 {
  if (start + 24 > limit || !isLeader(start)) return -1;
  let data = start + 24;
  while (data < limit && byteAt(data) != FIELD_TERMINATOR) data += 12;
  const fields = (data++ - start - 24) / 12;
  const end = fields > 0 && data < limit ? readDirectory(start + 24, data, limit) : -1;
  if (end < 0 || end >= limit || byteAt(end) != RECORD_TERMINATOR) return -1;
  const isAsStated = fiveDigits(start) == end + 1 - start && fiveDigits(start + 12) == data - start;
  const found = surveyIso2709(data, end, fields) | shapes;
  const isUsual = load<u16>(start + 20) == 0x3534 && <u32>(byteAt(start + 22) - 0x31) > 8;
  // Line ends among wrong numbers may be those of a folded file.
  const isPlain = isUsual && (found & (ODD_DELIMITER | C0_CONTROL)) == 0 && end - start < 99999;
  if (found & WRONG_DIRECTORY && !isPlain) return -1;
  // With a stray terminator or a leader of another kind, wrong numbers are for the plain path to judge.
  if (!isAsStated && ((found & ODD_DELIMITER) != 0 || fourDigits(load<i32>(start + 5)) >= 0))
    return -1;
  v128.store(LEADER, v128.load(start));
  v128.store(LEADER + 16, v128.load(start + 16));
  store<i32>(FIELD_COUNT, fields);
  store<i32>(DATA_START, data);
  store<i32>(DATA_END, end);
  store<i32>(FOUND, isAsStated ? found : found | WRONG_NUMBER);
  return end + 1;
}

/** The flags for this many fields' data. */
export function surveyIso2709(start: i32, end: i32, fields: i32): i32 {
  return checkDelimiters(start, end, fields) | survey(start, end);
}

/** Makes the index and returns the data's end, if the entries follow each other. A field's shape gives its kind. */
function readDirectory(entry: i32, data: i32, limit: i32): i32 {
  let first = data;
  shapes = 0;
  for (let index = INDEX; entry < data - 1; entry += 12, index += 8) {
    let key = load<i32>(entry) & 0xffffff;
    let length = fourDigits(load<i32>(entry + 3));
    const offset = fiveDigits(entry + 7);
    if (length < 1 || !isTagKey(key)) return -1;
    if (
      offset != first - data ||
      first + length > limit ||
      byteAt(first + length - 1) != FIELD_TERMINATOR
    ) {
      // The numbers must still be in order, and as near as a count of characters would be.
      const actual = nextTerminator(first, limit) + 1 - first;
      if (actual < 1 || actual > 9999 || 4 * length < actual || length > 4 * actual) return -1;
      if (first == data ? offset != 0 : offset <= fiveDigits(entry - 5)) return -1;
      length = actual;
      shapes |= WRONG_DIRECTORY;
    }
    const last = first + length - 1;
    const head = load<i32>(first);
    if (length >= 5 && ((head >> 16) & 0xff) == SUBFIELD_DELIMITER) {
      // Two indicators. Flipping a bit makes the delimiter printable too.
      if (!isTagKey((head ^ 0x200000) & 0xffffff)) shapes |= ODD_SHAPE;
    } else if (hasDelimiter(first, last)) shapes |= ODD_SHAPE;
    else key |= CONTROL;
    first = last + 1;
    store<i32>(index, key);
    store<i32>(index + 4, first - data);
  }
  return first;
}

/** Or -1. */
function nextTerminator(at: i32, limit: i32): i32 {
  for (; at < limit; at += 16) {
    const found = i8x16.bitmask(equals(v128.load(at), FIELD_TERMINATOR));
    if (found != 0) return at + ctz(found);
  }
  return -1;
}

function hasDelimiter(at: i32, end: i32): bool {
  for (; at < end; at += 16) {
    const found = i8x16.bitmask(equals(v128.load(at), SUBFIELD_DELIMITER));
    if (found != 0) return at + ctz(found) < end;
  }
  return false;
}

/** Flags: whether the only terminators are the fields' own, and an ASCII code follows each delimiter. */
function checkDelimiters(start: i32, end: i32, terminators: i32): i32 {
  const saved = padAfter(end);
  let bad = i8x16.splat(0);
  let controls = bad;
  let braces = bad;
  for (let at = start; at < end; at += 16) {
    const bytes = v128.load(at);
    const after = v128.load(at + 1);
    terminators -= popcnt(i8x16.bitmask(equals(bytes, FIELD_TERMINATOR)));
    const noCode = v128.and(
      equals(bytes, SUBFIELD_DELIMITER),
      v128.or(below(after, 0x20), atLeast(after, 0x7f)),
    );
    bad = v128.or(bad, v128.or(noCode, equals(bytes, RECORD_TERMINATOR)));
    // Sierra's {u05F3}.
    braces = v128.or(braces, v128.and(equals(bytes, 0x7b), equals(after, 0x75)));
    controls = v128.or(controls, below(bytes, RECORD_TERMINATOR));
  }
  v128.store(end, saved);
  const isOdd = terminators != 0 || v128.any_true(bad);
  return (
    (isOdd ? ODD_DELIMITER : 0) |
    (v128.any_true(controls) ? C0_CONTROL : 0) |
    (v128.any_true(braces) ? REFERENCE : 0)
  );
}

/** The number in four ASCII digits, or -1. */
function fourDigits(word: i32): i32 {
  if ((((word + 0x46464646) | (word - 0x30303030)) & 0x80808080) != 0) return -1;
  const digits = word & 0x0f0f0f0f;
  const pairs = (digits * 10 + (digits >>> 8)) & 0x00ff00ff;
  return (pairs * 100 + (pairs >>> 16)) & 0xffff;
}

/** The number in five ASCII digits, or a negative one. */
function fiveDigits(at: i32): i32 {
  const last = byteAt(at + 4) - 0x30;
  return <u32>last > 9 ? -1 : fourDigits(load<i32>(at)) * 10 + last;
}

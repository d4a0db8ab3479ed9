// Takes an ISO 2709 record whose structure is sound and whose fields are stored in directory order.
// Its data is then already in packed form, but for the charset, and stays where it is.
import {
  C0_CONTROL,
  DATA_END,
  DATA_START,
  FIELD_COUNT,
  FOUND,
  INDEX,
  LEADER,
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

/** Returns the record's end, or -1 to give up. */
export function scanIso2709(start: i32, limit: i32): i32 {
  const end = start + fiveDigits(start);
  const data = start + fiveDigits(start + 12);
  const entries = data - 1 - (start + 24);
  if (end > limit || data >= end || entries < 12 || entries % 12 != 0) return -1;
  if (byteAt(end - 1) != RECORD_TERMINATOR || byteAt(data - 1) != FIELD_TERMINATOR) return -1;
  // The plain path has rules for a leader that claims no indicators, or longer codes.
  if (!isLeader(start) || byteAt(start + 10) == 0x30 || byteAt(start + 11) > 0x32) return -1;
  if (!readDirectory(start + 24, data, end - 1)) return -1;
  const found = checkDelimiters(data, end - 1, entries / 12);
  if (found < 0) return -1;
  v128.store(LEADER, v128.load(start));
  v128.store(LEADER + 16, v128.load(start + 16));
  store<i32>(FIELD_COUNT, entries / 12);
  store<i32>(DATA_START, data);
  store<i32>(DATA_END, end - 1);
  store<i32>(FOUND, found | survey(data, end - 1));
  return end;
}

/** Makes the index, if the entries follow each other through the data. A field's shape gives its kind. */
function readDirectory(entry: i32, data: i32, end: i32): bool {
  let first = data;
  for (let index = INDEX; entry < data - 1; entry += 12, index += 8) {
    let key = load<i32>(entry) & 0xffffff;
    const length = fourDigits(load<i32>(entry + 3));
    const last = first + length - 1;
    if (length < 1 || fiveDigits(entry + 7) != first - data || !isTagKey(key)) return false;
    if (last >= end || byteAt(last) != FIELD_TERMINATOR) return false;
    const head = load<i32>(first);
    if (length >= 5 && ((head >> 16) & 0xff) == SUBFIELD_DELIMITER) {
      // Two indicators. Flipping a bit makes the delimiter printable too.
      if (!isTagKey((head ^ 0x200000) & 0xffffff)) return false;
    } else if (hasDelimiter(first, last)) return false;
    else key |= CONTROL;
    first = last + 1;
    store<i32>(index, key);
    store<i32>(index + 4, first - data);
  }
  return first == end;
}

function hasDelimiter(at: i32, end: i32): bool {
  for (; at < end; at += 16) {
    const found = i8x16.bitmask(equals(v128.load(at), SUBFIELD_DELIMITER));
    if (found != 0) return at + ctz(found) < end;
  }
  return false;
}

/** -1 unless the only terminators are the fields' own, and an ASCII code follows each delimiter. Else flags. */
function checkDelimiters(start: i32, end: i32, terminators: i32): i32 {
  const saved = padAfter(end);
  let bad = i8x16.splat(0);
  let controls = bad;
  for (let at = start; at < end; at += 16) {
    const bytes = v128.load(at);
    const after = v128.load(at + 1);
    terminators -= popcnt(i8x16.bitmask(equals(bytes, FIELD_TERMINATOR)));
    const noCode = v128.and(
      equals(bytes, SUBFIELD_DELIMITER),
      v128.or(below(after, 0x20), atLeast(after, 0x7f)),
    );
    bad = v128.or(bad, v128.or(noCode, equals(bytes, RECORD_TERMINATOR)));
    controls = v128.or(controls, below(bytes, RECORD_TERMINATOR));
  }
  v128.store(end, saved);
  if (terminators != 0 || v128.any_true(bad)) return -1;
  return v128.any_true(controls) ? C0_CONTROL : 0;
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

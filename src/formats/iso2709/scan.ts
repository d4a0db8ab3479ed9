/**
 * The fast path: takes a record whose structure is sound and whose fields are stored in directory
 * order. Its data is then already in packed form, but for the charset. Any other record is left to
 * the plain path, and test/formats/fast-paths.test.ts holds the two equal.
 */
import { type Charset, marc8, utf8 } from "../../charsets/index.js";
import { utf8Sequence } from "../../model/bytes.js";
import { unimarcCodedData } from "../../model/flavour.js";
import { LEADER_LENGTH } from "../../model/leader.js";
import {
  CONTROL,
  FIELD_TERMINATOR,
  isTagKey,
  pack,
  type Packed,
  Packer,
  RECORD_TERMINATOR,
  SUBFIELD_DELIMITER,
  TAG_MASK,
  tagOf,
} from "../../model/packed.js";
import { fromPacked } from "../../model/record.js";
import type { DecodeContext, Frame, Input } from "../format.js";
import { isPrintable, leaderAt } from "../shared/words.js";
import { charsetLabel, markUnicode } from "./labels.js";
import { BASE_ADDRESS, ENTRY_LENGTH } from "./structure.js";

/** What `survey` finds in a record's data. */
const BEYOND_ASCII = 1;
const OTHER_CONTROLS = 2;
const BAD_CODE = 4;

const packer = new Packer();

export function scanRecord(input: Input, context: DecodeContext): Frame | undefined {
  const { bytes, view, start } = input;
  const end = start + fiveDigits(view, start);
  const data = start + fiveDigits(view, start + BASE_ADDRESS);
  const count = (data - 1 - start - LEADER_LENGTH) / ENTRY_LENGTH;
  if (end > bytes.length || data >= end || count < 1 || !Number.isInteger(count)) return undefined;
  if (bytes[end - 1] !== RECORD_TERMINATOR || bytes[data - 1] !== FIELD_TERMINATOR)
    return undefined;
  const leader = leaderAt(view, start);
  if (
    leader === undefined ||
    view.getUint8(start + 10) === 0x30 ||
    view.getUint8(start + 11) > 0x32
  )
    return undefined;

  const index = readDirectory(view, start + LEADER_LENGTH, count, data, end - 1, context);
  if (!index) return undefined;
  const found = survey(view, data, end - 1, count);
  if (
    found & BAD_CODE ||
    (found & OTHER_CONTROLS && !hasOnlyItsTerminators(bytes, data, end - 1, count))
  ) {
    return undefined;
  }

  const raw: Packed = { bytes, view, start: data, end: end - 1, index, hasStandIns: false };
  const coded = unimarcCodedData(leader, raw);
  const label = charsetLabel(leader, coded);
  const content = bytes.subarray(data, end - 1);
  const unicodeLeader = markUnicode(leader, coded);
  let isReady: boolean;
  if (found === 0) {
    // Plain ASCII is the same in every charset, but for MARC-8's references.
    if (context.options.charset === undefined && label) context.charset = label;
    isReady = context.charset !== marc8 || !hasAmpersand(view, data, end - 1);
  } else {
    const isClaimed = found === BEYOND_ASCII && label === utf8 && context.expectsUtf8;
    isReady = isClaimed && isUtf8Words(bytes, view, data, end - 1);
  }
  if (isReady) return { end, record: fromPacked(unicodeLeader, pack(content, index, false)) };
  const record = () => {
    const charset = found === 0 ? marc8 : context.charsetOf(content, label);
    return fromPacked(unicodeLeader, transcode(raw, charset, context));
  };
  return { end, record };
}

/** HOT. The index of a directory whose entries follow each other through the data; or undefined. */
function readDirectory(
  view: DataView,
  at: number,
  count: number,
  data: number,
  end: number,
  context: DecodeContext,
): number[] | undefined {
  const index = new Array<number>(2 * count);
  let offset = 0;
  for (let field = 0; field < count; field++, at += ENTRY_LENGTH) {
    let key = view.getInt32(at, true) & TAG_MASK;
    const length = fourDigits(view.getInt32(at + 3, true));
    if (length < 1 || fiveDigits(view, at + 7) !== offset || !isTagKey(key)) return undefined;
    const first = data + offset;
    const last = first + length - 1;
    if (last >= end || view.getUint8(last) !== FIELD_TERMINATOR) return undefined;
    if (context.isControlKey(key)) {
      key |= CONTROL;
      for (let i = first; i < last; i++)
        if (view.getUint8(i) === SUBFIELD_DELIMITER) return undefined;
    } else {
      // Two indicators and a delimiter. Flipping one bit makes the delimiter printable too.
      const head = view.getInt32(first, true);
      if (((head >> 16) & 0xff) !== SUBFIELD_DELIMITER || !isPrintable(head ^ 0x200000))
        return undefined;
      if (length < 5) return undefined;
    }
    offset += length;
    index[2 * field] = key;
    index[2 * field + 1] = offset;
  }
  return data + offset === end ? index : undefined;
}

/** The number in four ASCII digits, or -1. */
function fourDigits(word: number): number {
  if ((((word + 0x46464646) | (word - 0x30303030)) & 0x80808080) !== 0) return -1;
  const digits = word & 0x0f0f0f0f;
  const pairs = (Math.imul(digits, 10) + (digits >>> 8)) & 0x00ff00ff;
  return (Math.imul(pairs, 100) + (pairs >>> 16)) & 0xffff;
}

/** The number in five ASCII digits, or a negative one. */
function fiveDigits(view: DataView, at: number): number {
  const last = view.getUint8(at + 4) - 0x30;
  return last < 0 || last > 9 ? -1 : fourDigits(view.getInt32(at, true)) * 10 + last;
}

/**
 * HOT. Looks at all the data without a branch, a word at a time. In each mask, a byte's top bit
 * answers for that byte. `terminators` is how many the directory has accounted for.
 */
function survey(view: DataView, start: number, end: number, terminators: number): number {
  let all = 0;
  let badCodes = 0;
  let controls = 0;
  let delimiters = 0;
  let at = start;
  while (at + 8 <= end) {
    // Each byte of `others` counts for its own place in the word, and is summed before it can overflow.
    let others = 0;
    const from = at;
    for (const last = Math.min(at + 8 * 30, end - 8); at <= last; at += 8) {
      const a = view.getInt32(at, true);
      const b = view.getInt32(at + 4, true);
      all |= a | b;
      const lowA = a & 0x7f7f7f7f;
      const lowB = b & 0x7f7f7f7f;
      const from1fA = (lowA + 0x61616161) | a;
      const from1fB = (lowB + 0x61616161) | b;
      const from20A = (lowA + 0x60606060) | a;
      const from20B = (lowB + 0x60606060) | b;
      const inA = from1fA ^ from20A;
      badCodes |= ((inA << 8) | (delimiters >>> 24)) & ~from20A;
      delimiters = from1fB ^ from20B;
      badCodes |= ((delimiters << 8) | (inA >>> 24)) & ~from20B;
      others = (others + ((from1fA >>> 7) & 0x01010101) + ((from1fB >>> 7) & 0x01010101)) | 0;
    }
    controls += at - from - (Math.imul(others, 0x01010101) >>> 24);
  }
  for (; at < end; at++) {
    const byte = view.getUint8(at);
    all |= byte;
    if (byte < SUBFIELD_DELIMITER) controls++;
    if (byte < 0x20 && view.getUint8(at - 1) === SUBFIELD_DELIMITER) badCodes = -1;
  }
  return (
    (all & 0x80808080 ? BEYOND_ASCII : 0) |
    (controls === terminators ? 0 : OTHER_CONTROLS) |
    (badCodes & 0x80808080 ? BAD_CODE : 0)
  );
}

function hasOnlyItsTerminators(
  bytes: Uint8Array,
  start: number,
  end: number,
  count: number,
): boolean {
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte === FIELD_TERMINATOR || byte === RECORD_TERMINATOR) count--;
  }
  return count === 0;
}

/** `isUtf8`, skipping ASCII a word at a time. */
function isUtf8Words(bytes: Uint8Array, view: DataView, start: number, end: number): boolean {
  for (let at = start; at < end;) {
    const word = view.getInt32(at, true);
    if ((word & 0x80808080) === 0) at += 4;
    else if ((word & 0x80) === 0) at++;
    else {
      const length = utf8Sequence(bytes, at, end);
      if (length === 0) return false;
      at += length;
    }
  }
  return true;
}

/** May also see up to three bytes past the end, which costs only time. */
function hasAmpersand(view: DataView, start: number, end: number): boolean {
  let found = 0;
  for (let at = start; at < end; at += 4) {
    const word = view.getInt32(at, true) ^ 0x26262626;
    found |= (word - 0x01010101) & ~word;
  }
  return (found & 0x80808080) !== 0;
}

function transcode(raw: Packed, charset: Charset, context: DecodeContext): Packed {
  const { bytes, index } = raw;
  packer.reset();
  for (let entry = 0, start = raw.start; entry < index.length; entry += 2) {
    const key = index[entry]!;
    const end = raw.start + index[entry + 1]!;
    // The first field is kept for now in any case: it is usually the 001 that diagnostics name.
    if (entry === 0 || context.wants(key & TAG_MASK)) {
      const lostAt = charset.decode(bytes, start, end - 1, packer);
      if (lostAt >= 0) context.undecodable(charset, bytes[lostAt]!, tagOf(key));
      packer.endField(key);
    }
    start = end;
  }
  return packer.finish();
}

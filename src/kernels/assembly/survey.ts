// Finds out what a stretch of text holds, as flags of ../shared/block.ts.
import { BEYOND_ASCII, NONCHARACTER, NOT_UTF8, REFERENCE } from "../shared/block";
import { AMPERSAND, atLeast, below, equals, HASH, padAfter } from "./bytes";

/** Its last byte is ASCII. */
export function survey(start: i32, end: i32): i32 {
  const saved = padAfter(end);
  let all = i8x16.splat(0);
  let references = all;
  for (let at = start; at < end; at += 16) {
    const bytes = v128.load(at);
    all = v128.or(all, bytes);
    references = v128.or(
      references,
      v128.and(equals(bytes, AMPERSAND), equals(v128.load(at, 1), HASH)),
    );
  }
  const found =
    (v128.any_true(references) ? REFERENCE : 0) |
    (i8x16.bitmask(all) != 0 ? surveyUtf8(start, end) : 0);
  v128.store(end, saved);
  return found;
}

/**
 * For text that is not all ASCII, and that `padAfter` has padded. Judges each byte by the three
 * before it, after table 3-7 of the Unicode Standard.
 */
export function surveyUtf8(start: i32, end: i32): i32 {
  const saved = load<i32>(start - 4);
  store<i32>(start - 4, 0);
  let bad = i8x16.splat(0);
  let noncharacters = bad;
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
    bad = v128.or(
      bad,
      v128.bitselect(equals(first, 0xe0), equals(first, 0xed), below(bytes, 0xa0)),
    );
    bad = v128.or(
      bad,
      v128.bitselect(equals(first, 0xf0), equals(first, 0xf4), below(bytes, 0x90)),
    );
    const afterEfBf = v128.and(equals(second, 0xef), equals(first, 0xbf));
    noncharacters = v128.or(noncharacters, v128.and(afterEfBf, atLeast(bytes, 0xbe)));
  }
  store<i32>(start - 4, saved);
  return (
    BEYOND_ASCII |
    (v128.any_true(bad) ? NOT_UTF8 : 0) |
    (v128.any_true(noncharacters) ? NONCHARACTER : 0)
  );
}

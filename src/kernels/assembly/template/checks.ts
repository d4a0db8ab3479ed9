// What keeps a field from being simply copied, or from being written by the kernel at all.
import {
  HIGH_HALF_BITS,
  LOW_HALVES,
  OPTIONS,
  REFUSES_C1_CONTROL,
  REFUSES_LINE_SEPARATOR,
  REFUSES_NONCHARACTER,
  REFUSES_REFERENCE,
  TAG_BYTES,
} from "../../shared/template";
import { AMPERSAND, byteAt, equals, HASH } from "../bytes";
import { CONTROL, isControlTag, LDR, TAG_MASK, ZEROS } from "../tags";

/**
 * HOT. Where the first character stands in packed fields that the template refuses, or that is in
 * the set at `escapes`; or `end`.
 */
export function findSpecial(start: i32, end: i32, escapes: i32): i32 {
  const options = load<i32>(OPTIONS);
  const set = v128.load(escapes);
  // This adds & (0x26, so bit 2 of byte 6) to the set, since the template may refuse &#.
  const suspects = v128.or(set, i8x16(0, 0, 0, 0, 0, 0, 4, 0, 0, 0, 0, 0, 0, 0, 0, 0));
  const bits = v128.load(HIGH_HALF_BITS);
  const half = v128.load(LOW_HALVES);
  for (; start < end; start += 16) {
    const bytes = v128.load(start);
    const others = i8x16.bitmask(bytes) ^ inline.always(outside(bytes, suspects, bits, half));
    if (others == 0xffff) continue;
    let found = inline.always(outside(bytes, set, bits, half)) ^ 0xffff;
    const some = v128.or(equals(bytes, AMPERSAND), equals(bytes, 0xef));
    // C2 and E2 differ in one bit.
    const firsts = v128.or(some, equals(v128.or(bytes, i8x16.splat(0x20)), 0xe2));
    for (let rest = i8x16.bitmask(firsts); rest != 0; rest &= rest - 1)
      if (inline.always(refusalOf(start + ctz(rest))) & options) found |= rest & -rest;
    if (found != 0) return min(start + ctz(found), end);
  }
  return end;
}

/** A bit for each byte that is not in a set of ASCII characters. `bits` and `half` are the two constants beside the sets. */
export function outside(bytes: v128, set: v128, bits: v128, half: v128): i32 {
  const low = i8x16.swizzle(set, v128.and(bytes, half));
  const high = i8x16.swizzle(bits, v128.and(i16x8.shr_u(bytes, 4), half));
  return i8x16.bitmask(i8x16.eq(v128.and(low, high), i8x16.splat(0)));
}

/** The option that refuses the character at `at`, or 0. */
function refusalOf(at: i32): i32 {
  const three = (byteAt(at) << 16) | (byteAt(at + 1) << 8) | byteAt(at + 2);
  if (three >> 8 == ((AMPERSAND << 8) | HASH)) return REFUSES_REFERENCE;
  if (three >> 16 == 0xc2) return three < 0xc2a000 ? REFUSES_C1_CONTROL : 0;
  if ((three | 1) == 0xefbfbf) return REFUSES_NONCHARACTER;
  return (three | 1) == 0xe280a9 || three == 0xefbbbf ? REFUSES_LINE_SEPARATOR : 0;
}

/** Whether a reader of lines might take the field from `start` to `end` for one of the other kind, or for a record's start. */
export function isMisleading(key: i32, start: i32, end: i32): bool {
  const tag = key & TAG_MASK;
  if (tag == LDR || tag == ZEROS || inline.always(mayEndInLeader(start, end))) return true;
  return inline.always(isControlTag(tag)) != ((key & CONTROL) != 0);
}

/** A leader has "45" four from its end. Before that it has "22", or in mnemonic text an equals sign. */
function mayEndInLeader(start: i32, end: i32): bool {
  if (load<u16>(end - 4) != 0x3534) return false;
  for (let at = max(start, end - 48); at < end - 6; at++)
    if (byteAt(at) == 0x3d || load<u16>(at) == 0x3232) return true;
  return false;
}

/** The three bytes that a tag is written as, or 0. */
export function tagBytes(key: i32): i32 {
  const first = <i32>load<u8>(key & 0xff, TAG_BYTES);
  const second = <i32>load<u8>((key >> 8) & 0xff, TAG_BYTES);
  const third = <i32>load<u8>((key >> 16) & 0xff, TAG_BYTES);
  return first * second * third == 0 ? 0 : first | (second << 8) | (third << 16);
}

// The kernel that turns other charsets into UTF-8: UTF-16, and code pages by tables that ../recode.ts fills as it goes.
import { BYTE_POINTS, OUTPUT_END, PAIR_POINTS } from "../shared/memory";
import { byteAt } from "./bytes";
import { putCharacter, to, writeAt } from "./text";

/** Stops at `end` or at a character that the tables lack, and returns that place. */
export function recode(from: i32, end: i32, target: i32): i32 {
  while (from < end) {
    const byte = byteAt(from);
    if (byte < 0x80) {
      // A loop of its own runs ahead without waiting to learn how far each step goes.
      for (; from + 16 < end && i8x16.bitmask(v128.load(from)) == 0; from += 16, target += 16)
        v128.store(target, v128.load(from));
      const bytes = v128.load(from);
      v128.store(target, bytes);
      const count = min(ctz(i8x16.bitmask(bytes) | 0x10000), end - from);
      from += count;
      target += count;
      continue;
    }
    let point = <i32>load<u16>(BYTE_POINTS + 2 * (byte & 0x7f));
    if (point == 0) {
      if (from + 1 == end) break;
      point = load<u16>(PAIR_POINTS + 2 * (((byte & 0x7f) << 8) | byteAt(from + 1)));
      if (point == 0) break;
      from++;
    }
    from++;
    writeAt(target);
    inline.always(putCharacter(point));
    target = to;
  }
  store<i32>(OUTPUT_END, target);
  return from;
}

/** Stops at `end` or at half of a surrogate pair, and returns that place. Zeros follow `end`. */
export function fromUtf16(from: i32, end: i32, target: i32, isBigEndian: bool): i32 {
  if (isBigEndian)
    for (let at = from; at < end; at += 16)
      v128.store(at, v128.or(i16x8.shl(v128.load(at), 8), i16x8.shr_u(v128.load(at), 8)));
  while (from < end) {
    const low = v128.load(from);
    const high = v128.load(from, 16);
    if (from + 32 <= end && !v128.any_true(i16x8.shr_u(v128.or(low, high), 7))) {
      v128.store(target, i8x16.narrow_i16x8_u(low, high));
      from += 32;
      target += 16;
      continue;
    }
    let point = <i32>load<u16>(from);
    const isPair = point >> 10 == 0x36 && load<u16>(from, 2) >> 10 == 0x37;
    if (isPair) point = 0x10000 + ((point & 0x3ff) << 10) + (load<u16>(from, 2) & 0x3ff);
    if (point < 0x80) store<u8>(target++, point);
    else {
      writeAt(target);
      if (!inline.always(putCharacter(point))) break;
      target = to;
    }
    from += isPair ? 4 : 2;
  }
  store<i32>(OUTPUT_END, target);
  return from;
}

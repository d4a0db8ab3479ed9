// Turns text in a code page into UTF-8, by tables that ../recode.ts fills as it goes.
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

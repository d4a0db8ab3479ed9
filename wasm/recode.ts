// Turns text in a code page into UTF-8, by tables that src/formats/recode.ts fills as it goes.
import { BYTE_POINTS, DATA_END, PAIR_POINTS } from "../src/bytes/kernel-memory";
import { byteAt } from "./bytes";
import { putCharacter, to, writeAt } from "./cursor";

/** Stops at `end` or at a character that the tables lack, and returns that place. `DATA_END` is the output's end. */
export function recode(from: i32, end: i32, target: i32): i32 {
  writeAt(target);
  while (from < end) {
    const byte = byteAt(from);
    if (byte < 0x80) {
      const bytes = v128.load(from);
      v128.store(to, bytes);
      const count = min(ctz(i8x16.bitmask(bytes) | 0x10000), end - from);
      from += count;
      writeAt(to + count);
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
    inline.always(putCharacter(point));
  }
  store<i32>(DATA_END, to);
  return from;
}

// Tags as keys: three bytes in one number, the first lowest, as in src/model/tag-key.ts.
import { CONTROL_TAGS } from "../shared/memory";

/** As in src/model/packed/layout.ts. */
export const CONTROL = 1 << 24;
export const TAG_MASK = CONTROL - 1;

export const LDR = 0x52444c;
export const ZEROS = 0x303030;

/** Whether the low three bytes of a number are printable ASCII. */
export function isTagKey(key: i32): bool {
  return ((key | (key - 0x202020) | (key + 0x010101)) & 0x808080) == 0;
}

/** Whether they are digits. Those have 3 for their high half, and adding 6 leaves it so. */
export function isNumericTag(key: i32): bool {
  return (((key ^ ZEROS) | ((key + 0x060606) ^ ZEROS)) & 0xf0f0f0) == 0;
}

/** 00X, and the tags that the caller has named. */
export function isControlTag(key: i32): bool {
  for (let at = 4 * load<i32>(CONTROL_TAGS); at > 0; at -= 4)
    if (load<i32>(at, CONTROL_TAGS) == key) return true;
  return (key & 0xffff) == 0x3030;
}

import { CONTROL, digitSlot, fieldStart, type Packed, SUBFIELD_DELIMITER } from "./packed.js";

// What a byte may be: an indicator or a code, a part of a value, a part of a fixed field.
const [INDICATOR, CODE, VALUE, FIXED] = [1, 2, 4, 8];

const USES = Uint8Array.from({ length: 0x100 }, (_, byte) => {
  const character = String.fromCharCode(byte);
  return (
    (/[\da-z ]/.test(character) ? INDICATOR : 0) |
    (/[\da-z]/.test(character) ? CODE : 0) |
    (/[ -~]/.test(character) ? VALUE : 0) |
    (/[\w |.()]/.test(character) ? FIXED : 0)
  );
});

/** HOT. Whether a field is so usual that `checkRecord` need not make it. It only ever says yes early. */
export function isPlainField(packed: Packed, field: number): boolean {
  const { bytes } = packed;
  const key = packed.index[2 * field]!;
  const end = fieldStart(packed, field + 1) - 1;
  let at = fieldStart(packed, field);
  if (digitSlot(key) <= 0 || at === end) return false;
  for (let shift = 0; shift < 24; shift += 8) if (((key >> shift) & 0xf) > 9) return false;
  if (((key & 0xffff) === 0x3030) !== key >= CONTROL) return false;
  if (key >= CONTROL) {
    const use = ((key >> 16) & 0xf) >= 6 ? FIXED : VALUE;
    while (at < end && USES[bytes[at]!]! & use) at++;
    return at === end;
  }
  if (!(USES[bytes[at]!]! & USES[bytes[at + 1]!]! & INDICATOR) || at + 2 === end) return false;
  for (at += 2; at < end;) {
    if (bytes[at] !== SUBFIELD_DELIMITER || !(USES[bytes[at + 1]!]! & CODE)) return false;
    const start = (at += 2);
    while (USES[bytes[at]!]! & VALUE) at++;
    if (at === start) return false;
  }
  return true;
}

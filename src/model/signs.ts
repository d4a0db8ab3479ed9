/**
 * The one place that tells the flavours of MARC apart. No one sign does: both write `4500` and `450 `,
 * Sudoc's UNIMARC has an 008, and 245 is a heading in UNIMARC authorities. So the signs are weighed.
 * Only ASCII is looked at, so the fields may still be in their original charset.
 */
import { fieldStart, type Packed, SUBFIELD_DELIMITER, TAG_MASK, tagKey } from "./packed.js";

export type Flavour = "marc21" | "unimarc" | "danmarc";

/** A stretch of `packed.bytes`. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

// Keys, as `tagKey` makes them. Constants keep the loop below quick.
const [T001, T004, T008, T040] = [0x313030, 0x343030, 0x383030, 0x303430];
const [T100, T101, T200, T245, T801] = [0x303031, 0x313031, 0x303032, 0x353432, 0x313038];

/** HOT: asked of every record that is read or written as ISO 2709. */
export function flavourOfPacked(leader: string, packed: Packed): Flavour {
  const { index, bytes } = packed;
  // Above zero for UNIMARC. A tie is MARC 21.
  let balance = leader.charCodeAt(23) !== 0x20 ? -1 : leader.startsWith("45", 20) ? 1 : 0;
  let danmarc = 0;
  for (let entry = 0, previous = 0; entry < index.length; entry += 2) {
    const key = index[entry]! & TAG_MASK;
    if (key === previous) continue;
    previous = key;
    if (key === T001 || key === T004 || key === T008) {
      const start = fieldStart(packed, entry / 2);
      const size = fieldStart(packed, entry / 2 + 1) - 1 - start;
      // Some old files have three indicators.
      const at = start + (bytes[start + 2] === SUBFIELD_DELIMITER ? 2 : 3);
      if (size > 3 && bytes[at] === SUBFIELD_DELIMITER)
        danmarc += key === T001 && bytes[start] === 0x30 ? 2 : 1;
      else if (key === T008 && size >= 32) balance -= 2;
    } else if (key === T100) balance += weightOf100(packed, entry / 2);
    else if (key === T200) balance += 2;
    else if (key === T101 || key === T801) balance++;
    else if (key === T040) balance--;
    // What may follow the title cannot outweigh this.
    else if (key === T245 && --balance <= -5 && danmarc === 0) break;
  }
  return danmarc >= 2 ? "danmarc" : balance > 0 ? "unimarc" : "marc21";
}

/** Only a name speaks for MARC 21. A 100 that is cut short, or in COMARC's subfields, says nothing. */
function weightOf100(packed: Packed, field: number): number {
  if (codedDataIn(packed, field)) return 4;
  const value = subfieldIn(packed, field, "a");
  return value && packed.bytes[value.start]! > 0x39 ? -2 : 0;
}

/** The number of the first field with this tag, or -1. */
export function firstField({ index }: Packed, tag: string): number {
  const key = tagKey(tag);
  for (let entry = 0; entry < index.length; entry += 2)
    if ((index[entry]! & TAG_MASK) === key) return entry / 2;
  return -1;
}

/** The value of a field's first subfield with this ASCII code. */
export function subfieldIn(packed: Packed, field: number, code: string): Stretch | undefined {
  if (field < 0) return undefined;
  const { bytes } = packed;
  const last = fieldStart(packed, field + 1) - 1;
  for (let at = fieldStart(packed, field); at < last; at++) {
    if (bytes[at] !== SUBFIELD_DELIMITER || bytes[at + 1] !== code.charCodeAt(0)) continue;
    let end = at + 2;
    while (end < last && bytes[end] !== SUBFIELD_DELIMITER) end++;
    return { start: at + 2, end };
  }
  return undefined;
}

/** UNIMARC's 100 $a opens with the date of entry, where MARC 21 has a person's name. */
function codedDataIn(packed: Packed, field: number): Stretch | undefined {
  // Most records have a name there, which its first letter gives away.
  const head = field < 0 ? 0 : fieldStart(packed, field);
  if (
    packed.bytes[head + 3] === 0x61 &&
    packed.bytes[head + 4]! >> 5 === 2 &&
    packed.bytes[head + 4] !== 0x5e
  )
    return undefined;
  const value = subfieldIn(packed, field, "a");
  if (!value || value.end - value.start < 16) return undefined;
  for (let at = value.start; at < value.start + 8; at++)
    if (!"0123456789 |-^#".includes(String.fromCharCode(packed.bytes[at]!))) return undefined;
  return value;
}

/** Where a UNIMARC record's 100 $a has the four characters that name its charsets; or -1 if it is too short. */
export function charsetsAt(leader: string, packed: Packed): number {
  const { bytes } = packed;
  const coded = codedDataIn(packed, firstField(packed, "100"));
  if (!coded) return -1;
  // They start at 26 in a bibliographic record, 13 in an authority record and 12 in holdings.
  const isHoldings = bytes[coded.start + 12]! >= 0x30 && bytes[coded.start + 12]! <= 0x39;
  const at = coded.start + (!"uvxyz".includes(leader.charAt(6)) ? 26 : isHoldings ? 12 : 13);
  const isAscii = bytes.subarray(coded.start, at + 4).every((byte) => byte < 0x80);
  return at + 4 <= coded.end && isAscii ? at : -1;
}

/** `charsetsAt` from the start of the record's data; or -1, as for any other flavour. */
export function labelOffset(leader: string, packed: Packed): number {
  const at = flavourOfPacked(leader, packed) === "unimarc" ? charsetsAt(leader, packed) : -1;
  return at < 0 ? -1 : at - packed.start;
}

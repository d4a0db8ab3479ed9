/** Tells UNIMARC from MARC 21. The leader alone does not: both write `4500` and `450 `. */
import { utf8Text } from "./bytes.js";
import { fieldStart, type Packed, TAG_MASK, tagKey } from "./packed.js";
import { assertRecord, type MarcRecord, packedOf } from "./record.js";

export type Flavour = "marc21" | "unimarc" | "danmarc";

const [FIXED_DATA, TITLE, CODED_DATA, UNIMARC_TITLE] = ["008", "245", "100", "200"].map(tagKey);

/**
 * Undefined for MARC 21. For UNIMARC its coded data, 100 $a, or "" if it has none.
 * Looks only at ASCII, so the fields may still be in their original charset.
 */
export function unimarcCodedData(leader: string, packed: Packed): string | undefined {
  const { index, bytes } = packed;
  let coded = -1;
  let isLikely = leader.charCodeAt(23) === 0x20 && leader.startsWith("45", 20);
  for (let at = 0; at < index.length; at += 2) {
    const key = index[at]! & TAG_MASK;
    if (key === FIXED_DATA || key === TITLE) return undefined;
    if (key === CODED_DATA && coded < 0) coded = at / 2;
    isLikely ||= key === UNIMARC_TITLE;
  }
  if (coded >= 0) {
    const field = utf8Text(bytes, fieldStart(packed, coded), fieldStart(packed, coded + 1) - 1);
    // It opens with the date of entry, where MARC 21 has a person's name.
    const value = /\x1fa([\d |-]{8}[^\x1f]{8,})/.exec(field)?.[1];
    if (value !== undefined) return value;
  }
  return isLikely ? "" : undefined;
}

/** Which family of MARC a record belongs to. */
export function flavourOf(record: MarcRecord): Flavour {
  const coded = unimarcCodedData(assertRecord(record).leader, packedOf(record));
  return coded === undefined ? "marc21" : "unimarc";
}

/** Where a record names its charset: leader/09 in MARC 21, and 100 $a in UNIMARC. */
import { type Charset, iso5426, marc8, utf8 } from "../../charsets/index.js";

/** `coded` is what `unimarcCodedData` gives. Undefined if the label names nothing that we can read. */
export function charsetLabel(leader: string, coded: string | undefined): Charset | undefined {
  if (coded === undefined) return leader.charCodeAt(9) === 0x61 ? utf8 : marc8;
  const sets = unimarcSets(leader, coded);
  if (sets.startsWith("50")) return utf8;
  return /^(01|03)(03|[ #|]{2})/.test(sets) ? iso5426 : undefined;
}

/** Whether UNIMARC names a set other than ASCII for bytes below 80, such as basic Cyrillic. */
export function replacesAscii(leader: string, coded: string | undefined): boolean {
  return coded !== undefined && /^(0[24-9]|11)/.test(unimarcSets(leader, coded));
}

/** The four characters of 100 $a that name the G0 and G1 sets. */
export function unimarcSets(leader: string, coded: string): string {
  // They start at 26 in a bibliographic record, 13 in an authority record and 12 in holdings.
  const at = !"uvxyz".includes(leader.charAt(6)) ? 26 : /\d/.test(coded.charAt(12)) ? 12 : 13;
  return coded.slice(at, at + 4).padEnd(4);
}

/** The leader of a MARC 21 record whose text is now Unicode. */
export function markUnicode(leader: string, coded: string | undefined): string {
  if (coded !== undefined || leader.charCodeAt(9) === 0x61) return leader;
  return `${leader.slice(0, 9)}a${leader.slice(10)}`;
}

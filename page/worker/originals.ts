/** What a record's own bytes tell, for the formats in which each record stands alone. */
import { isAscii, byteText } from "../../src/model/bytes.js";
import { flavourOf } from "../../src/model/flavour.js";
import type { Origin } from "../../src/model/origin.js";
import { dataOf } from "../../src/model/packed/index.js";
import { type MarcRecord, packedOf } from "../../src/model/record.js";

/** Nothing can write these, so a changed record could not match the others. */
const UNWRITABLE = /^(danmarc|utf-16)/;

export function canBeCopied({ formatName, charset }: Origin): boolean {
  return (formatName === "iso2709" || formatName === "mnemonic") && !UNWRITABLE.test(charset);
}

/** Such a record reads the same in every charset. */
export function isPlainAscii(record: MarcRecord): boolean {
  return isAscii(dataOf(packedOf(record)));
}

/** Mnemonic text in MARC-8 is ASCII with names such as `{acute}`, which its reader calls UTF-8. */
export function charsetOf(record: MarcRecord, origin: Origin, original?: Uint8Array): string {
  const hasNames =
    origin.formatName === "mnemonic" &&
    original !== undefined &&
    /^=LDR {2}.{9}[ \\]/.test(byteText(original, 0, Math.min(16, original.length))) &&
    isAscii(original) &&
    flavourOf(record) === "marc21";
  return hasNames ? "marc-8" : origin.charset;
}

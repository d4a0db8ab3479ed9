/** The plain path: reads any record that can be read, and reports what it repairs. */
import { type Charset, decodeText } from "../../charsets/index.js";
import { quote } from "../../model/diagnostic.js";
import { isTag } from "../../model/field.js";
import { unimarcCodedData } from "../../model/flavour.js";
import { Packer, SUBFIELD_DELIMITER, tagKey } from "../../model/packed.js";
import type { MarcRecord } from "../../model/record.js";
import type { ReadContext } from "../codec.js";
import type { DraftField } from "../format.js";
import { repairLeader, splitDataField } from "../repair.js";
import { locateFields, type RawField } from "./directory.js";
import { charsetLabel, markUnicode, replacesAscii } from "./labels.js";

const undecoded = new Packer();

export function decodeRecord(bytes: Uint8Array, context: ReadContext): MarcRecord {
  const raw = locateFields(bytes, context);
  const leader = repairLeader(raw.leader, context);
  const coded = codedData(bytes, leader, raw.fields);
  const charset = context.charsets.choose(
    bytes.subarray(raw.data.start, raw.data.end),
    charsetLabel(leader, coded),
  );
  if (
    replacesAscii(leader, coded) &&
    !context.charsets.isNamed &&
    bytes.every((byte) => byte < 0x80)
  ) {
    const message = "100 $a names a 7-bit set that is not known, and the record is read as ASCII";
    context.warn("CHARSET_GUESSED", `${message}; --charset us-ascii confirms that`);
  }
  if (/[3-9]/.test(leader.charAt(11))) {
    context.warn(
      "BAD_LEADER",
      "leader/11 gives subfield codes more than one character; they are read as one",
    );
  }
  const fields: DraftField[] = [];
  for (const field of raw.fields) {
    const tag = repairTag(field.tag, context);
    if (!context.wants(tagKey(tag)) && tag !== "001") continue;
    const pieces = decodePieces(bytes.subarray(field.start, field.end), charset, tag, context);
    fields.push(toField(tag, pieces, leader.charAt(10), context));
  }
  return context.record(markUnicode(leader, coded), fields);
}

function codedData(
  bytes: Uint8Array,
  leader: string,
  fields: readonly RawField[],
): string | undefined {
  undecoded.reset();
  for (const { tag, start, end } of fields) {
    if (tag === "100") undecoded.append(bytes.subarray(start, end));
    undecoded.endField(tagKey(tag));
  }
  return unimarcCodedData(leader, undecoded.finish());
}

function repairTag(tag: string, context: ReadContext): string {
  const repaired = tag.replace(/[^ -~]/g, "?");
  if (!isTag(tag))
    context.warn(
      "BAD_TAG",
      `the tag ${quote(tag)} is not ASCII, and is read as ${repaired}`,
      repaired,
    );
  return repaired;
}

/** The text between a field's subfield delimiters. */
function decodePieces(
  field: Uint8Array,
  charset: Charset,
  tag: string,
  context: ReadContext,
): string[] {
  let isWhole = true;
  const decode = (start: number, end: number): string => {
    const { text, lostAt } = decodeText(field.subarray(start, end), charset);
    if (lostAt >= 0 && isWhole) context.charsets.undecodable(charset, field[start + lostAt]!, tag);
    isWhole &&= lostAt < 0;
    return text;
  };
  const pieces: string[] = [];
  for (let start = 0; start <= field.length;) {
    const delimiter = field.indexOf(SUBFIELD_DELIMITER, start);
    const end = delimiter < 0 ? field.length : delimiter;
    // An ASCII code is never part of what follows it, such as the & of a reference.
    const hasCode = start > 0 && start < end && field[start]! >= 0x20 && field[start]! < 0x7f;
    pieces.push(
      hasCode ? String.fromCharCode(field[start]!) + decode(start + 1, end) : decode(start, end),
    );
    start = end + 1;
  }
  if (
    pieces.some((piece) => /[\x1d\x1e]/.test(piece)) &&
    (field.includes(0x1d) || field.includes(0x1e))
  ) {
    context.warn(
      "STRAY_DELIMITER",
      "a terminator stands inside the field, and is kept as a character",
      tag,
    );
  }
  return pieces;
}

function toField(
  tag: string,
  pieces: string[],
  indicatorCount: string,
  context: ReadContext,
): DraftField {
  const head = pieces[0]!;
  if (context.isControlTag(tag)) {
    if (pieces.length === 1) return { tag, value: head };
    // danMARC has indicators and subfields in 00X too.
    const hasIndicators = [...head].length === 2 || String(head.length) === indicatorCount;
    if (!hasIndicators || pieces[1] === "") {
      context.warn(
        "STRAY_DELIMITER",
        "a subfield delimiter stands in a control field, and is kept as a character",
        tag,
      );
      return { tag, value: pieces.join("\x1f") };
    }
  } else if (indicatorCount === "0" && pieces.length === 1 && head !== "") {
    return { tag, ind1: " ", ind2: " ", subfields: [{ code: "", value: head }] };
  }
  return splitDataField(tag, pieces, context);
}

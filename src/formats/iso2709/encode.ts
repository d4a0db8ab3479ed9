import { type Charset, charsetIn, utf8 } from "../../charsets/index.js";
import type { Iso2709Writer } from "../../kernels/iso2709-writer.js";
import { type ByteWriter, isAscii } from "../../model/bytes.js";
import {
  FIELD_TERMINATOR,
  isEscapedDelimiter,
  RECORD_TERMINATOR,
  unescapeDelimiter,
} from "../../model/delimiters.js";
import { MarcError, quote } from "../../model/diagnostic.js";
import { isDataField } from "../../model/field.js";
import {
  charsetLabelOf,
  flavourOfPacked,
  withCharsetLabel,
} from "../../model/flavour-detection.js";
import { LEADER_LENGTH } from "../../model/leader.js";
import {
  dataOf,
  fieldAt,
  FieldCursor,
  firstField,
  pack,
  type Packed,
  type Packer,
} from "../../model/packed/index.js";
import { type MarcRecord, packedOf } from "../../model/record.js";
import { errorWithRemedy, remedy } from "../../model/remedy.js";
import { tagKey, tagOf } from "../../model/tag-key.js";
import type { CodecEncoder, WriteContext } from "../codec.js";
import { BASE_ADDRESS, ENTRY_LENGTH, MAX_FIELD_LENGTH, MAX_RECORD_LENGTH } from "./structure.js";

const UNICODE_SETS = "50  ";

export function iso2709Encoder(context: WriteContext, writer?: Iso2709Writer): CodecEncoder {
  const { toCharset = "utf-8" } = context.options;
  const { marc8 } = context.charsets;
  const charset = charsetIn(context.charsets, toCharset);
  if (charset !== utf8 && charset !== marc8) {
    throw new MarcError(
      "BAD_OPTION",
      `ISO 2709 is written as utf-8 or marc-8, not ${quote(toCharset)}`,
    );
  }
  charset.refuse?.();
  return {
    encodeRun: charset === utf8 ? writer?.writeRun : undefined,
    encode(record, out) {
      let packed = packedOf(record);
      const { leader } = record;
      const isUnimarc = flavourOfPacked(leader, packed) === "unimarc";
      if (isUnimarc && (charset === marc8 || !charsetLabelOf(leader, packed)))
        noteUnlabelled(packed, charset.name, context);
      if (charset === marc8) packed = toMarc8(record, packed, marc8);
      else if (packed.hasEscapedDelimiters) packed = withoutDelimiters(packed, context);
      if (isUnimarc && charset === utf8) packed = labelledAsUnicode(leader, packed);
      const start = out.length;
      if (!writer?.write(leader, packed, out)) writeRecord(leader, packed, out, context);
      if (!isUnimarc) out.bytes[start + 9] = charset === utf8 ? 0x61 : 0x20;
    },
  };
}

/** Whether a record says already that it is in Unicode. */
export function isLabelled(leader: string, packed: Packed): boolean {
  if (flavourOfPacked(leader, packed) !== "unimarc") return leader[9] === "a";
  return charsetLabelOf(leader, packed)?.text.startsWith("50") ?? false;
}

/** Sets the charsets in 100 $a of a UNIMARC record. */
function labelledAsUnicode(leader: string, packed: Packed): Packed {
  const label = charsetLabelOf(leader, packed);
  if (!label || label.text.startsWith("50")) return packed;
  return withCharsetLabel(packed, label, UNICODE_SETS);
}

function noteUnlabelled(packed: Packed, charset: string, context: WriteContext): void {
  if (!firstField(packed, tagKey("100")) || isAscii(dataOf(packed))) return;
  const message = `the record is written in ${charset}, which its 100 $a has no place or no code to say`;
  context.note("STALE_CHARSET_LABEL", message, "100");
}

/** The plain path. Packed data is ISO 2709 data, so this adds only the leader and directory. */
export function writeRecord(
  leader: string,
  packed: Packed,
  out: ByteWriter,
  context: WriteContext,
): void {
  const base = LEADER_LENGTH + packed.count * ENTRY_LENGTH + 1;
  const length = base + packed.size + 1;
  out.reserve(length);
  const { bytes, view, length: start } = out;

  for (let at = 0; at < LEADER_LENGTH; at++) bytes[start + at] = leader.charCodeAt(at);
  putNumber(bytes, start, 5, length);
  view.setUint16(start + 10, 0x3232); // Two indicators, and two bytes for a delimiter and its code.
  putNumber(bytes, start + BASE_ADDRESS, 5, base);
  view.setUint16(start + 20, 0x3435); // Four digits for a length, and five for an offset.

  let at = start + LEADER_LENGTH;
  let offset = 0;
  for (const cursor = new FieldCursor(packed); cursor.next(); at += ENTRY_LENGTH) {
    const { key } = cursor;
    const size = cursor.end + 1 - cursor.start;
    if (size > MAX_FIELD_LENGTH) oversize("field", size, MAX_FIELD_LENGTH, context, tagOf(key));
    if (context.isControlKey(key) !== cursor.isControl)
      checkKind(fieldAt(packed, cursor.number), context);
    view.setInt32(at, key, true);
    putNumber(bytes, at + 3, 4, Math.min(size, MAX_FIELD_LENGTH));
    putNumber(bytes, at + 7, 5, offset);
    offset += size;
  }
  if (length > MAX_RECORD_LENGTH) oversize("record", length, MAX_RECORD_LENGTH, context);
  bytes[at] = FIELD_TERMINATOR;
  bytes.set(dataOf(packed), at + 1);
  bytes[start + length - 1] = RECORD_TERMINATOR;
  out.length += length;
}

/** A number that does not fit is written as nines, which forgiving readers know. */
function putNumber(bytes: Uint8Array, start: number, digits: number, value: number): void {
  let rest = Math.min(value, MAX_RECORD_LENGTH);
  for (let at = start + digits - 1; at >= start; at--, rest = (rest / 10) | 0)
    bytes[at] = 0x30 + (rest % 10);
}

function oversize(
  part: string,
  size: number,
  most: number,
  context: WriteContext,
  tag?: string,
): void {
  const fault = `the ${part} takes ${size} bytes, and ISO 2709 allows ${most}`;
  if (context.options.allowOversize)
    return context.note("OVERSIZE", `${fault}; only forgiving readers will take it`, tag);
  const way = remedy("write another format, or pass {option}", "allowOversize", true);
  throw errorWithRemedy("OVERSIZE", fault, way, tag === undefined ? {} : { tag });
}

/** ISO 2709 does not mark a field's kind: readers go by its tag, and at best by its delimiters. */
function checkKind(field: FieldCursor, context: WriteContext): void {
  const { tag } = field;
  if (field.isControl) {
    const advice =
      "readers will take this control field for a data field, unless told with {option}";
    context.warn("FIELD_KIND", "", tag, { remedies: [remedy(advice, "controlTags", tag)] });
  } else if (!field.nextSubfield()) {
    context.warn(
      "FIELD_KIND",
      "readers will take this data field without subfields for a control field",
      tag,
    );
  }
}

function withoutDelimiters(packed: Packed, context: WriteContext): Packed {
  return rewrite(packed, ({ bytes, start, end, tag }, packer) => {
    for (const byte of bytes.subarray(start, end)) {
      if (!isEscapedDelimiter(byte)) packer.byte(byte);
      else {
        const character = `U+00${unescapeDelimiter(byte).toString(16).toUpperCase()}`;
        context.warn(
          "BAD_CHARACTER",
          `${character} is a delimiter in ISO 2709, and becomes U+FFFD`,
          tag,
        );
        packer.text("\ufffd");
      }
    }
  });
}

function toMarc8(record: MarcRecord, packed: Packed, marc8: Charset): Packed {
  const isName = (byte: number) => byte >= 0x20 && byte < 0x7f;
  return rewrite(packed, (field, packer) => {
    if (!field.isControl) {
      let fits = isName(field.ind1) && isName(field.ind2);
      while (fits && field.nextSubfield()) fits = isName(field.code);
      if (!fits) throw unwritableName(record, field.tag);
    }
    marc8.encode!(field.bytes, field.start, field.end, packer);
  });
}

function unwritableName(record: MarcRecord, tag: string): MarcError {
  const names = record
    .getAll(tag)
    .filter(isDataField)
    .flatMap(({ ind1, ind2, subfields }) => [ind1, ind2, ...subfields.map(({ code }) => code)]);
  const name = quote(names.find((character) => !/[ -~]/.test(character)) ?? "");
  return new MarcError(
    "BAD_CHARACTER",
    `MARC-8 has only ASCII indicators and codes, not ${name}; write UTF-8`,
    { tag },
  );
}

/** The record with each field's data as `write` puts it into the packer. */
export function rewrite(
  packed: Packed,
  write: (field: FieldCursor, packer: Packer) => void,
): Packed {
  return pack((packer) => {
    for (const cursor = new FieldCursor(packed); cursor.next();) {
      write(cursor, packer);
      packer.endField(cursor.key, cursor.isControl);
    }
  });
}

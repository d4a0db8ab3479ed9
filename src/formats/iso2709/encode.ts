import { encodeMarc8, findCharset, marc8, utf8 } from "../../charsets/index.js";
import { type ByteWriter, utf8Bytes } from "../../model/bytes.js";
import { MarcError, quote } from "../../model/diagnostic.js";
import { isDataField } from "../../model/field.js";
import { LEADER_LENGTH } from "../../model/leader.js";
import {
  CONTROL,
  FIELD_TERMINATOR,
  fieldStart,
  type Packed,
  Packer,
  RECORD_TERMINATOR,
  STAND_IN,
  TAG_MASK,
  tagOf,
} from "../../model/packed.js";
import { type MarcRecord, packedOf } from "../../model/record.js";
import { charsetsAt, firstField, flavourOfPacked } from "../../model/signs.js";
import type { CodecEncoder, WriteContext } from "../codec.js";
import { standsAt } from "../text/lines.js";
import { BASE_ADDRESS, ENTRY_LENGTH, MAX_FIELD_LENGTH, MAX_RECORD_LENGTH } from "./structure.js";

const UNICODE_SETS = utf8Bytes("50  ");

const packer = new Packer();

/** The four ASCII digits of 0000 to 9999, each as one word; made on first use. */
let digitWords: Int32Array | undefined;

function makeDigitWords(): Int32Array {
  const pairs = Array.from({ length: 100 }, (_, n) => 0x3030 | (n / 10) | ((n % 10) << 8));
  const words = new Int32Array(10_000);
  for (let n = 0; n < words.length; n++) words[n] = pairs[(n / 100) | 0]! | (pairs[n % 100]! << 16);
  return words;
}

export function iso2709Encoder(context: WriteContext): CodecEncoder {
  const { toCharset = "utf-8" } = context.options;
  const charset = findCharset(toCharset);
  if (charset !== utf8 && charset !== marc8) {
    throw new MarcError(
      "BAD_OPTION",
      `ISO 2709 is written as utf-8 or marc-8, not ${quote(toCharset)}`,
    );
  }
  return {
    encode(record, out) {
      let packed = packedOf(record);
      const { leader } = record;
      const isUnimarc = flavourOfPacked(leader, packed) === "unimarc";
      if (isUnimarc && (charset === marc8 || charsetsAt(leader, packed) < 0))
        noteUnlabelled(packed, charset.name, context);
      if (charset === marc8) packed = toMarc8(record, packed);
      else if (packed.hasStandIns) packed = withoutDelimiters(packed, context);
      const start = out.length;
      writeRecord(leader, packed, out, context);
      if (!isUnimarc) out.bytes[start + 9] = charset === utf8 ? 0x61 : 0x20;
      else if (charset === utf8) labelAsUnicode(leader, packed, out);
    },
  };
}

/** Sets the charsets in 100 $a of the UNIMARC record that `out` ends with. */
function labelAsUnicode(leader: string, packed: Packed, out: ByteWriter): void {
  const at = charsetsAt(leader, packed);
  if (at >= 0 && !standsAt(packed.bytes, at, "50"))
    out.bytes.set(UNICODE_SETS, out.length - 1 - (packed.end - at));
}

function noteUnlabelled(packed: Packed, charset: string, context: WriteContext): void {
  if (firstField(packed, "100") < 0 || isAscii(packed, packed.start, packed.end)) return;
  const message = `the record is written in ${charset}, which its 100 $a has no place or no code to say`;
  context.note("STALE_CHARSET_LABEL", message, "100");
}

/** HOT. Packed data is ISO 2709 data, so only the leader and the directory have to be made. */
function writeRecord(leader: string, packed: Packed, out: ByteWriter, context: WriteContext): void {
  const { index } = packed;
  const base = LEADER_LENGTH + (index.length / 2) * ENTRY_LENGTH + 1;
  const length = base + packed.end - packed.start + 1;
  out.reserve(length);
  const { bytes, view, length: start } = out;
  const digits = (digitWords ??= makeDigitWords());

  for (let at = 0; at < LEADER_LENGTH; at++) bytes[start + at] = leader.charCodeAt(at);
  putFiveDigits(view, start, length, digits);
  view.setUint16(start + 10, 0x3232); // Two indicators, and two bytes for a delimiter and its code.
  putFiveDigits(view, start + BASE_ADDRESS, base, digits);
  view.setUint16(start + 20, 0x3435); // Four digits for a length, and five for an offset.

  let at = start + LEADER_LENGTH;
  for (let entry = 0, offset = 0; entry < index.length; entry += 2, at += ENTRY_LENGTH) {
    const key = index[entry]!;
    const size = index[entry + 1]! - offset;
    if (size > MAX_FIELD_LENGTH) oversize("field", size, MAX_FIELD_LENGTH, context, tagOf(key));
    if (context.isControlKey(key & TAG_MASK) !== key >= CONTROL)
      checkKind(packed, entry / 2, context);
    view.setInt32(at, key, true);
    view.setInt32(at + 3, digits[Math.min(size, MAX_FIELD_LENGTH)]!, true);
    putFiveDigits(view, at + 7, offset, digits);
    offset += size;
  }
  if (length > MAX_RECORD_LENGTH) oversize("record", length, MAX_RECORD_LENGTH, context);
  bytes[at] = FIELD_TERMINATOR;
  bytes.set(packed.bytes.subarray(packed.start, packed.end), at + 1);
  bytes[start + length - 1] = RECORD_TERMINATOR;
  out.length += length;
}

/** A number that does not fit is written as nines, which forgiving readers know. */
function putFiveDigits(view: DataView, at: number, value: number, digits: Int32Array): void {
  const fitting = Math.min(value, MAX_RECORD_LENGTH);
  const first = (fitting / 10_000) | 0;
  view.setUint8(at, 0x30 + first);
  view.setInt32(at + 1, digits[fitting - first * 10_000]!, true);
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
  const message = `${fault}; write another format, or pass --allow-oversize`;
  throw new MarcError("OVERSIZE", message, tag === undefined ? {} : { tag });
}

/** ISO 2709 does not mark a field's kind: readers go by its tag, and at best by its delimiters. */
function checkKind(packed: Packed, field: number, context: WriteContext): void {
  const key = packed.index[2 * field]!;
  const tag = tagOf(key);
  if (key & CONTROL) {
    const message = `readers will take this control field for a data field, unless told with --control-tags ${tag}`;
    context.warn("FIELD_KIND", message, tag);
  } else if (
    !packed.bytes.subarray(fieldStart(packed, field), fieldStart(packed, field + 1)).includes(0x1f)
  ) {
    context.warn(
      "FIELD_KIND",
      "readers will take this data field without subfields for a control field",
      tag,
    );
  }
}

function isAscii({ bytes }: Packed, start: number, end: number): boolean {
  while (start < end && bytes[start]! < 0x80) start++;
  return start === end;
}

function withoutDelimiters(packed: Packed, context: WriteContext): Packed {
  return rewrite(packed, (start, end, key) => {
    for (const byte of packed.bytes.subarray(start, end)) {
      if (byte < STAND_IN) packer.byte(byte);
      else {
        const character = `U+00${(byte & 0x1f).toString(16).toUpperCase()}`;
        context.warn(
          "BAD_CHARACTER",
          `${character} is a delimiter in ISO 2709, and becomes U+FFFD`,
          tagOf(key),
        );
        packer.text("\ufffd");
      }
    }
  });
}

function toMarc8(record: MarcRecord, packed: Packed): Packed {
  const { bytes } = packed;
  const isName = (at: number) => bytes[at]! >= 0x20 && bytes[at]! < 0x7f;
  return rewrite(packed, (start, end, key) => {
    if ((key & CONTROL) === 0) {
      let fits = isName(start) && isName(start + 1);
      for (let at = start + 2; at < end; at++) if (bytes[at] === 0x1f) fits &&= isName(at + 1);
      if (!fits) throw unwritableName(record, tagOf(key));
    }
    encodeMarc8(bytes, start, end, packer);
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
function rewrite(packed: Packed, write: (start: number, end: number, key: number) => void): Packed {
  packer.reset();
  for (let field = 0; 2 * field < packed.index.length; field++) {
    const key = packed.index[2 * field]!;
    write(fieldStart(packed, field), fieldStart(packed, field + 1) - 1, key);
    packer.endField(key);
  }
  return packer.finish();
}

/** Writes a changed record in the format and the charset that it was read in. */
import { findCharset, marc8, mnemonicName } from "../../../src/charsets/index.js";
import { type CharsetEncoder, textEncoder } from "../../../src/charsets/text-encoder.js";
import type { WriteContext } from "../../../src/formats/codec.js";
import { iso2709Encoder, rewrite, writeRecord } from "../../../src/formats/iso2709/encode.js";
import { mnemonicEncoder } from "../../../src/formats/mnemonic/encode.js";
import { byteText, ByteWriter, utf8Bytes, utf8Text } from "../../../src/model/bytes.js";
import { quote, spell } from "../../../src/model/diagnostic.js";
import { fieldLine, leaderLine } from "../../../src/model/display.js";
import { type Field, isDataField } from "../../../src/model/field.js";
import { flavourOf } from "../../../src/model/flavour.js";
import { type MarcRecord, packedOf } from "../../../src/model/record.js";

/** `original` is the record's bytes before the change. */
export type RecordEncoder = (record: MarcRecord, original: Uint8Array, out: ByteWriter) => void;

export function iso2709In(charset: string, context: WriteContext): RecordEncoder {
  if (charset === "utf-8" || charset === "marc-8") {
    const options = { ...context.options, toCharset: charset };
    const encoder = iso2709Encoder(
      Object.assign(Object.create(context) as WriteContext, { options }),
    );
    return (record, _, out) => encoder.encode(record, out);
  }
  const encode = lossyEncoder(charset, context);
  return (record, original, out) => {
    const packed = rewrite(packedOf(record), ({ bytes, start, end, tag }, packer) =>
      packer.append(encode(utf8Text(bytes, start, end), tag)),
    );
    // No value of leader/09 names a code page, so the input's stays.
    const label = flavourOf(record) === "unimarc" ? record.leader[9]! : byteText(original, 9, 10);
    writeRecord(withLabel(record, label), packed, out, context);
  };
}

export function mnemonicIn(charset: string, context: WriteContext): RecordEncoder {
  const encoder = mnemonicEncoder(context);
  const encode =
    charset === "utf-8" || charset === "marc-8" ? utf8Bytes : lossyEncoder(charset, context);
  const text = new ByteWriter();
  return (record, original, out) => {
    text.length = 0;
    if (charset === "marc-8") text.text(withMarc8Names(record));
    else encoder.encode(record, text);
    out.append(encode(utf8Text(text.written()).replaceAll("\n", lineEndOf(original))));
  };
}

export function lineEndOf(original: Uint8Array): string {
  return /\r\n?|\n/.exec(byteText(original, 0, Math.min(80, original.length)))?.[0] ?? "\n";
}

function withLabel({ leader }: MarcRecord, label: string): string {
  return leader.slice(0, 9) + label + leader.slice(10);
}

/** A code table takes some time to make, and a worker may write many downloads. */
const encoders = new Map<string, CharsetEncoder>();

function lossyEncoder(charset: string, context: WriteContext) {
  if (!encoders.has(charset)) encoders.set(charset, textEncoder(findCharset(charset)!));
  return (text: string, tag?: string) =>
    encoders.get(charset)!(text, (character) => {
      const problem = `${quote(character)} ${spell(character)} cannot be written in ${charset}, and becomes "?"`;
      context.warn("BAD_CHARACTER", `${problem}; an output in UTF-8 keeps it`, tag);
    });
}

/** The record as MARCMaker text: MARC-8, with a name for each byte that is not printable ASCII. */
function withMarc8Names(record: MarcRecord): string {
  const out = new ByteWriter();
  const toMarc8 = <Holder extends { value: string }>(holder: Holder): Holder => {
    const bytes = utf8Bytes(holder.value);
    out.length = 0;
    marc8.encode!(bytes, 0, bytes.length, out);
    return { ...holder, value: byteText(out.bytes, 0, out.length) };
  };
  const lineOf = (field: Field) =>
    fieldLine(
      isDataField(field) ? { ...field, subfields: field.subfields.map(toMarc8) } : toMarc8(field),
    )
      // The line has spelled out the bytes that are control characters.
      .replace(/[\xa0-\xff]|\{U\+00(1B|[89].)\}/g, (found, hex?: string) => {
        return `{${mnemonicName(hex ? parseInt(hex, 16) : found.charCodeAt(0))}}`;
      });
  return (
    leaderLine(withLabel(record, " ")) + record.fields.map((field) => `${lineOf(field)}\n`).join("")
  );
}

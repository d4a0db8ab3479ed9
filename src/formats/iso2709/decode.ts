/** From a record's located fields, still in their charset, to the record. Both paths end here. */
import {
  BEYOND_ASCII,
  C0_CONTROL,
  NOT_UTF8,
  ODD_DELIMITER,
  ODD_SHAPE,
  REFERENCE,
} from "../../bytes/kernel-memory.js";
import { type Charset, danmarc, marc8, utf8 } from "../../charsets/index.js";
import { quote } from "../../model/diagnostic.js";
import {
  CONTROL,
  digitSlot,
  fieldStart,
  type Packed,
  Packer,
  TAG_MASK,
  tagKey,
  tagOf,
} from "../../model/packed.js";
import { fromPacked, type MarcRecord } from "../../model/record.js";
import { mendBlanks, NO_BREAK_SPACE } from "../blanks.js";
import type { ReadContext } from "../codec.js";
import { repairLeader, warnOfOddNames } from "../repair.js";
import {
  hasSoundDelimiters,
  hasTwoIndicators,
  putAnyField,
  putText,
  putUsualField,
  type Stored,
} from "./fields.js";
import { type Label, labelOf, languageOf, markUnicode } from "./labels.js";

/** What has to be assumed of data that no kernel has surveyed. */
export const UNSURVEYED = ~0;

const ID = tagKey("001");
const packer = new Packer();

/** `found` holds the flags of kernel-memory.ts. Without ODD_SHAPE, the index has each field's kind. */
export function decodeFields(
  stated: string,
  raw: Packed,
  found: number,
  context: ReadContext,
  given?: Label,
): MarcRecord {
  const leader = repairLeader(stated, context);
  const label = given ?? labelOf(leader, raw);
  const { bytes, index } = raw;
  const verbatim = verbatimCharset(label, found, context);
  const charset = verbatim ?? chooseCharset(raw, label, found, context);
  context.charsets.current = charset;
  if (/[3-9]/.test(leader.charAt(11))) {
    const message = "leader/11 gives subfield codes more than one character; they are read as one";
    context.warn("BAD_LEADER", message);
  }
  const isVerbatim = verbatim !== undefined || (charset === utf8 && (found & NOT_UTF8) === 0);
  const indicatorCount = leader.charAt(10);
  const stored: Stored = { bytes, charset, isVerbatim, indicatorCount, context, packer };
  const isRegular = (found & (ODD_SHAPE | ODD_DELIMITER)) === 0;
  if (isRegular && isVerbatim) return fromPacked(markUnicode(leader, label), raw);

  const copiesRuns = isVerbatim && (found & ODD_DELIMITER) === 0;
  let mayHaveOddNames = false;
  let copied = 0;
  packer.reset();
  for (let field = 0; 2 * field < index.length; field++) {
    const start = fieldStart(raw, field);
    const end = raw.start + index[2 * field + 1]! - 1;
    let key = index[2 * field]!;
    if (copiesRuns && digitSlot(key) >= 0 && key < CONTROL && hasTwoIndicators(bytes, start, end))
      continue;
    packer.copyFields(raw, copied, field);
    copied = field + 1;
    if (found & ODD_SHAPE) key = repairTag(key & TAG_MASK, context);
    // The 001 is kept for now in any case, since diagnostics name it.
    if (!context.wants(key & TAG_MASK) && (key & TAG_MASK) !== ID) continue;
    if (isRegular) {
      putText(stored, start, end, key);
      packer.endField(key);
    } else if (
      !context.fast ||
      (found & ODD_DELIMITER && !hasSoundDelimiters(bytes, start, end)) ||
      !putUsualField(stored, start, end, key & TAG_MASK)
    ) {
      putAnyField(stored, start, end, tagOf(key));
      mayHaveOddNames = true;
    }
  }
  packer.copyFields(raw, copied, index.length / 2);
  const record = fromPacked(markUnicode(leader, label), packer.finish());
  if (mayHaveOddNames) warnOfOddNames(record, context);
  return stated.includes(NO_BREAK_SPACE) ? mendBlanks(record, context, NO_BREAK_SPACE) : record;
}

/** The charset of data that can be taken as it is, with nothing to report; or undefined. */
export function verbatimCharset(
  label: Label,
  found: number,
  { charsets }: ReadContext,
): Charset | undefined {
  if (found & (BEYOND_ASCII | C0_CONTROL)) {
    const isUtf8 = (found & (NOT_UTF8 | C0_CONTROL)) === 0;
    return isUtf8 && label.charset === utf8 && charsets.expectsUtf8 ? utf8 : undefined;
  }
  // Plain ASCII is the same in every charset, but for MARC-8's references and danMARC's escapes.
  const charset = charsets.isNamed ? charsets.usual : (label.charset ?? charsets.usual);
  const hasEscapes = charset === marc8 ? found & REFERENCE : charset === danmarc;
  return hasEscapes || label.replacesAscii ? undefined : charset;
}

function chooseCharset(raw: Packed, label: Label, found: number, context: ReadContext): Charset {
  const data = raw.bytes.subarray(raw.start, raw.end);
  const charset = context.charsets.choose(data, label.charset, {
    flavour: label.flavour,
    language: () => languageOf(raw, label.flavour),
    isUtf8: found === UNSURVEYED ? undefined : (found & NOT_UTF8) === 0,
  });
  if (label.replacesAscii && !context.charsets.isNamed && data.every((byte) => byte < 0x80)) {
    const message = "100 $a names a 7-bit set that is not known, and the record is read as ASCII";
    context.warn("CHARSET_GUESSED", `${message}; --charset us-ascii confirms that`);
  }
  return charset;
}

function repairTag(key: number, context: ReadContext): number {
  if ((key & 0xf0f0f0) === 0x303030) return key;
  const tag = tagOf(key);
  const repaired = tag.replace(/[^ -~]/g, "?");
  if (repaired === tag) return key;
  const message = `the tag ${quote(tag)} is not ASCII, and is read as ${repaired}`;
  context.warn("BAD_TAG", message, repaired);
  return tagKey(repaired);
}

/** The fast path: decides which scanned records can be used as they stand, and finishes the others. */
import type { Judge, ScannedIso2709 } from "../../kernels/iso2709-scanner.js";
import type { MarcRecord } from "../../model/record.js";
import type { ReadContext } from "../codec.js";
import { utf8 } from "../../charsets/index.js";
import { decodeFields, verbatimCharset } from "./decode.js";
import { MISMATCH } from "./directory.js";
import { labelOf, marc21Label } from "./labels.js";
import { checkLeader } from "./leader.js";

/** A record can be part of a run if its bytes are UTF-8 already, and there is nothing to say of its charset. */
export function judgeFor(context: ReadContext): Judge {
  return (record, isFirst) => {
    const label = record.isSurelyMarc21
      ? marc21Label(record.saysUnicode)
      : labelOf(record.leader, record.fields);
    const charset = verbatimCharset(label, record.survey, context);
    if (!charset) return false;
    if (label.flavour !== "unimarc") record.markUnicode();
    if (label.flavour !== "unimarc" || label.charset === utf8) record.noteLabelled();
    if (isFirst) context.charsets.current = charset;
    return true;
  };
}

/** Reports what is wrong with a scanned record, whose own bytes are `source`, and decodes it. */
export function finishScanned(
  { leader, fields, plainFields, survey, isSurelyMarc21, wrongNumbers }: ScannedIso2709,
  source: Uint8Array,
  context: ReadContext,
): MarcRecord {
  if (wrongNumbers === "directory") context.warn("BAD_DIRECTORY", MISMATCH);
  else if (wrongNumbers === "leader") {
    const end = source.length - 1;
    checkLeader(source, { start: end - fields.size, end }, true, context);
  }
  const label = isSurelyMarc21 ? marc21Label(leader[9] === "a") : labelOf(leader, fields);
  return decodeFields(leader, fields, survey, context, label, plainFields);
}

import type { Codec, CodecDecoder, ReadContext } from "../codec.js";
import { scannerFor } from "../../bytes/scanner.js";
import { decodeFields } from "./decode.js";
import { type Located, locateFields } from "./directory.js";
import { iso2709Encoder } from "./encode.js";
import { fromIsis, unfold } from "./folded.js";
import { boundary, frameRecord, skipToRecord } from "./frame.js";
import type { Label } from "./labels.js";
import { scanApart, scanRecord, survey } from "./scan.js";

/** ISIS names no charset, whatever its leader holds. */
const UNLABELLED: Label = { flavour: "marc21", charset: undefined };

function iso2709Decoder(context: ReadContext): CodecDecoder {
  const scanner = scannerFor(context);
  const read = ({ leader, raw }: Located, label?: Label) =>
    decodeFields(leader, raw, survey(scanner, raw), context, label);
  const decode = (bytes: Uint8Array) => read(locateFields(bytes, context));
  return {
    find(input) {
      if (!skipToRecord(input, context)) return undefined;
      const scanned = scanner && scanRecord(scanner, input, context);
      if (scanned) return scanned;
      const unfolded = unfold(input);
      if (unfolded === "wait") return undefined;
      if (!unfolded) return frameRecord(input, context);
      const { end, bytes, isIsis } = unfolded;
      if (isIsis) return { end, record: () => read(fromIsis(bytes, context), UNLABELLED) };
      return {
        end,
        record: (scanner && scanApart(scanner, bytes, context)) ?? (() => decode(bytes)),
      };
    },
    decode,
  };
}

/** A leader's two numbers, and then a directory entry. */
const SOUND_START = /^[\s\0\x1a\x1d]*\d{5}[^\n\r]{7}\d{5}[^\n\r]{7}(?:[^\n\r]{3}\d{9}|\x1e)/;
/** The end of a directory, wherever it stands; or a leader and nothing more, as in a cut-off file. */
const ANY_TRACE = /\d{9}\x1e|[ -~]{6}\x1e\x1d|^\d{5}[a-z ]{2}[^\n\r]{3}22[^\n\r]*$/;

export const iso2709 = {
  name: "iso2709",
  aliases: ["marc", "mrc", "usmarc"],
  extensions: [".mrc", ".marc", ".iso", ".usmarc"],
  mediaType: "application/marc",
  description: "Binary MARC, in UTF-8 or an older charset",
  lossless: true,
  binary: true,
  detect: (head: string, complete: boolean): boolean =>
    SOUND_START.test(head) || (complete && ANY_TRACE.test(head)),
  decoder: iso2709Decoder,
  encoder: iso2709Encoder,
  writesAlike: true,
  boundary,
} as const satisfies Codec;

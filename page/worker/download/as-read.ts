/** The output that copies each unchanged record's bytes, and writes a changed one to match them. */
import type { OutputFormat } from "../../../src/formats/codec.js";
import { CR, LF } from "../../../src/formats/shared/text/lines.js";
import { RECORD_TERMINATOR } from "../../../src/model/delimiters.js";
import type { FileFacts } from "../../messages.js";
import { isPlainAscii } from "../originals.js";
import type { EntryOrigin } from "./entry-origin.js";
import { iso2709In, lineEndOf, mnemonicIn, type RecordEncoder } from "./record-encoder.js";

export interface AsReadFormat extends OutputFormat {
  /** Whether the latest record was copied. */
  isCopy: boolean;
}

/** All `files` are in one format, and can be copied. `origin` tells which record is being written. */
export function asRead(files: readonly FileFacts[], origin: EntryOrigin): AsReadFormat {
  const [{ format: name, hasByteOrderMark, endsWithBlankLine }] = files as [FileFacts];
  const isText = name === "mnemonic";
  const format: AsReadFormat = {
    name,
    binary: !isText,
    isCopy: false,
    encoder(context) {
      const encoders = new Map<string, RecordEncoder>();
      const encoderFor = (charset: string) => {
        if (!encoders.has(charset))
          encoders.set(charset, (isText ? mnemonicIn : iso2709In)(charset, context));
        return encoders.get(charset)!;
      };
      return {
        header: isText && hasByteOrderMark ? "\ufeff" : "",
        encode(record, out) {
          const original = origin.original();
          const lineEnd = isText ? lineEndOf(original) : "";
          if (context.number > 1 && !endsWithBlankLine) out.text(lineEnd);
          // Without its terminator, a record could run into the next.
          format.isCopy =
            record === origin.entry.read && (isText || original.at(-1) === RECORD_TERMINATOR);
          if (format.isCopy) out.append(original);
          else encoderFor(charsetFor(origin, files, isText))(record, original, out);
          if (![LF, CR].includes(out.bytes[out.length - 1]!)) out.text(lineEnd);
          if (endsWithBlankLine) out.text(lineEnd);
        },
      };
    },
  };
  return format;
}

/**
 * A record of plain ASCII has only its label to go by, and many files are mislabelled. It gets the
 * charset that most other records proved to have: those of its file, unless it says UTF-8; in text,
 * where one charset holds for all, those of the whole input.
 */
function charsetFor({ entry }: EntryOrigin, files: readonly FileFacts[], isText: boolean): string {
  if ((entry.charset === "utf-8" && !isText) || !isPlainAscii(entry.read!)) return entry.charset;
  const others = isText ? files : [files.findLast(({ first }) => first <= entry.number)!];
  const [usual, count] = others
    .flatMap(({ charsets }) => Object.entries(charsets))
    .reduce((a, b) => (b[1] > a[1] ? b : a));
  return count > 0 ? usual : entry.charset;
}

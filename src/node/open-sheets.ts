/** Opens the sheets of `marchub build` as inputs whose decoder makes a record of each row. */
import type { ReadContext } from "../formats/codec.js";
import { CsvSyntax } from "../formats/sheet/csv-syntax.js";
import { sheetFormat } from "../formats/sheet/decoder.js";
import type { RowMapping } from "../formats/sheet/mapping.js";
import { readSettings } from "../hub/settings.js";
import { byteText } from "../model/bytes.js";
import { MarcError } from "../model/diagnostic.js";
import { optionError } from "../model/remedy.js";
import { CONTAINER_HEAD, containerOf } from "../pipeline/archives/detect.js";
import { limited } from "../pipeline/archives/walk.js";
import type { OpenInput } from "../pipeline/input.js";
import { peek } from "../pipeline/peek.js";
import type { HttpOptions } from "../remote/options.js";
import { gunzip } from "./files/gunzip.js";
import { type FileSource, openSource } from "./files/input.js";
import { nodePlatform, seekableFile } from "./files/platform.js";
import { formats } from "./formats.js";

export interface SheetOptions extends HttpOptions {
  /** The name or the number of a workbook's sheet. */
  readonly sheet?: string | undefined;
  readonly charset?: string | undefined;
  readonly maxRecordSize?: number | undefined;
  /** Whether `'=1` in CSV stands for `=1`. */
  readonly isGuarded: boolean;
}

export async function* openSheets(
  sources: readonly FileSource[],
  mapping: RowMapping,
  options: SheetOptions,
): AsyncGenerator<OpenInput, void> {
  const isEnough = (head: Uint8Array) => head.length >= CONTAINER_HEAD;
  for (const source of sources) {
    const open = openSource(source, options);
    const { name = "the sheet", file } = open;
    const place = { file: name };
    const stored = await peek(open.chunks(), isEnough);
    try {
      const isGzip = containerOf(stored.head, formats) === "gzip";
      const { head, chunks } = isGzip ? await peek(gunzip(stored.chunks), isEnough) : stored;
      const other = otherKind(head);
      if (other) throw new MarcError("BAD_SHEET", other, place);
      const refuse = (option: "charset" | "sheet", why: string) => optionError(option, why, place);
      if (containerOf(head, formats) === "zip") {
        if (options.charset !== undefined)
          throw refuse("charset", "xlsx is always Unicode; {option} is for CSV and TSV");
        const { readWorkbook } = await import("./xlsx/read.js");
        const { framing } = readSettings(formats, { maxRecordSize: options.maxRecordSize });
        const [{ sheet }, { maxRecordSize }] = [options, framing];
        let bytes = chunks as AsyncIterable<Uint8Array>;
        if (isGzip) bytes = limited(bytes, "zip", { name }, framing);
        // A zip archive is read from its end, so a stream has to become a file first.
        const zip = file && !isGzip ? seekableFile(file.path) : await nodePlatform.save(bytes);
        try {
          yield* readWorkbook(zip.path!, mapping, { file: name, sheet, maxRecordSize });
        } finally {
          zip.dispose?.();
        }
        continue;
      }
      if (options.sheet !== undefined)
        throw refuse("sheet", "{option} is for xlsx, and this is CSV or TSV");
      const syntax = (context: ReadContext) => new CsvSyntax(mapping, options.isGuarded, context);
      const size = isGzip ? undefined : file?.size;
      yield { name, chunks, size, isBytes: false, format: sheetFormat(mapping, syntax) };
    } finally {
      await stored.chunks.return();
      file?.close();
    }
  }
}

/** What is wrong with a file that is sure to be no CSV, TSV or xlsx. */
function otherKind(head: Uint8Array): string | undefined {
  const text = byteText(head, 0, CONTAINER_HEAD);
  const container = containerOf(head, formats);
  const save = "save it as xlsx or CSV";
  if (text.startsWith("\xd0\xcf\x11\xe0"))
    return `this is an old or an encrypted Office file; ${save}`;
  if (/^PK[^]{28}mimetype/.test(text)) return `this is an OpenDocument file; ${save}`;
  if (container === "zip") return undefined;
  const format = ["iso2709", "marcxml", "mnemonic", "marc-in-json"].find((name) =>
    formats[name]!.detect(text, false),
  );
  if (format) return `this is ${format}, and no spreadsheet; marchub edit changes records`;
  return container || /^%PDF|^\s*<[?!]|^\x89PNG/.test(text)
    ? `this is no spreadsheet; ${save}`
    : undefined;
}

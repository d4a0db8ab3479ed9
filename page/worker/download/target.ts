/** What a download of records or of their columns is written as. */
import type { OutputFormat } from "../../../src/formats/codec.js";
import type { WriteOptions } from "../../../src/formats/options.js";
import { recordsAsRows } from "../../../src/formats/shared/columns.js";
import { formats } from "../../../src/hub/full.js";
import { parseColumns } from "../../../src/marcspec/columns.js";
import { compileSpec } from "../../../src/marcspec/index.js";
import type { Diagnostic } from "../../../src/model/diagnostic.js";
import type { MarcRecord } from "../../../src/model/record.js";
import { AS_READ, tableOf, type WriteRequest } from "../../messages.js";
import { asRead } from "./as-read.js";
import type { EntryOrigin } from "./entry-origin.js";
import { outputs } from "./formats.js";
import { lossesOfReading } from "./losses.js";
import { LAYOUT, tableFormatOf } from "./tables.js";

export interface Target {
  readonly format: OutputFormat & { readonly isCopy?: boolean };
  readonly extension: string;
  readonly options?: WriteOptions;
  /** The losses of reading that show in this output, for the record that has just been written. */
  lossesOf(record: MarcRecord): Diagnostic[];
}

export function targetOf({ output, columns, files }: WriteRequest, origin: EntryOrigin): Target {
  const lossesOf = (record: MarcRecord) => lossesOfReading(origin.entry, record);
  if (tableOf(output)) return columnsTarget(output, columns, lossesOf);
  if (output !== AS_READ) return { ...outputs.find(({ value }) => value === output)!, lossesOf };
  const format = asRead(files, origin);
  const extension = formats[format.name]!.extensions[0]!;
  return { format, extension, lossesOf: (record) => (format.isCopy ? [] : lossesOf(record)) };
}

/** A table is not meant to hold the whole record, so only a lost character in a cell counts. */
function columnsTarget(output: string, list: string, lossesOf: Target["lossesOf"]): Target {
  const { format, extension } = tableFormatOf(output);
  const columns = parseColumns(
    list
      .trim()
      .replace(/,$/, "")
      .replace(/,?\s*\n\s*/g, ","),
  );
  const specs = columns.map(({ spec }) => compileSpec(spec));
  const hasLostCharacter = (record: MarcRecord) =>
    specs.some((values) => values(record).join().includes("\ufffd"));
  return {
    format: recordsAsRows(format, { ...LAYOUT, columns, join: undefined }),
    extension,
    lossesOf: (record) =>
      lossesOf(record).filter(({ code }) => code === "BAD_CHARACTER" && hasLostCharacter(record)),
  };
}
